import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.stream.Collectors;

/** Objects that pass through native code, or through JDK classes that use it. */
public class Main {
  interface Item {
    void touch();
  }

  static class Copied implements Item {
    public void touch() {}
  }

  static class Cloned implements Item, Cloneable {
    public void touch() {}

    Item copy() throws Exception {
      return (Item) super.clone();
    }
  }

  static class Reflected implements Item {
    public void touch() {}
  }

  static class Hashed implements Item {
    public void touch() {}
  }

  static class Atomic implements Item {
    public void touch() {}
  }

  static class Updated implements Item {
    public void touch() {}
  }

  static class Handled implements Item {
    public void touch() {}
  }

  static class Static implements Item {
    public void touch() {}
  }

  static class Queued implements Item {
    public void touch() {}
  }

  static class Promised implements Item {
    public void touch() {}
  }

  static class Streamed implements Item {
    public void touch() {}
  }

  static class Local implements Item {
    public void touch() {}
  }

  static class Weak implements Item {
    public void touch() {}
  }

  static class Listed implements Item {
    public void touch() {}
  }

  volatile Item updated, handled;
  static volatile Item global;

  static void arrays() throws Exception {
    Item[] target = new Item[1];
    System.arraycopy(new Item[] {new Copied()}, 0, target, 0, 1);
    // touch: vta points-to = Copied
    Arrays.copyOf(target.clone(), 2)[0].touch();
    // touch: vta points-to = Cloned
    new Cloned().copy().touch();
    Object made = Array.newInstance(Item.class, 1);
    Array.set(made, 0, new Reflected());
    // touch: vta points-to = Reflected
    ((Item[]) made)[0].touch();
    // touch: all = + Listed
    new ArrayList<>(List.of(new Listed())).toArray(new Item[0])[0].touch();
  }

  static void atomics() throws Exception {
    Map<String, Item> map = new ConcurrentHashMap<>();
    map.computeIfAbsent("key", key -> new Hashed());
    // touch: all = + Hashed
    map.get("key").touch();
    AtomicReference<Item> atomic = new AtomicReference<>();
    atomic.compareAndSet(null, new Atomic());
    // touch: all = + Atomic
    atomic.get().touch();
    Main main = new Main();
    AtomicReferenceFieldUpdater.newUpdater(Main.class, Item.class, "updated")
        .set(main, new Updated());
    // touch: all = + Updated
    main.updated.touch();
    VarHandle field = MethodHandles.lookup().findVarHandle(Main.class, "handled", Item.class);
    field.setRelease(main, new Handled());
    // touch: all = + Handled
    main.handled.touch();
    MethodHandles.lookup().findStaticVarHandle(Main.class, "global", Item.class).set(new Static());
    // touch: all = + Static
    global.touch();
  }

  static void library() throws Exception {
    Queue<Item> queue = new ConcurrentLinkedQueue<>();
    queue.add(new Queued());
    // touch: all = + Queued
    queue.remove().touch();
    // touch: all = + Promised
    CompletableFuture.<Item>supplyAsync(Promised::new).get().touch();
    List<Item> items =
        List.of(1, 2).parallelStream().map(n -> new Streamed()).collect(Collectors.toList());
    // touch: all = + Streamed
    items.get(0).touch();
    // touch: all = + Local
    ThreadLocal.<Item>withInitial(Local::new).get().touch();
    Item strong = new Weak();
    // touch: all = + Weak
    new WeakReference<>(strong).get().touch();
    strong.touch();
    // paint: all = Color 1
    EnumSet.allOf(Color.class).iterator().next().paint();
    System.out.println("done");
    System.err.flush();
  }

  enum Color {
    RED {
      void paint() {}
    },
    GREEN;

    void paint() {}
  }

  static class Worker extends Thread {
    // work: all = Worker
    public void run() {
      ((Worker) Thread.currentThread()).work();
    }

    void work() {
      throw new IllegalStateException();
    }
  }

  static class Finalized {
    static final CountDownLatch DONE = new CountDownLatch(1);

    protected void finalize() {
      DONE.countDown();
    }
  }

  static class Loader extends ClassLoader {
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      throw new ClassNotFoundException(name);
    }
  }

  static void callbacks() throws Exception {
    Worker worker = new Worker();
    worker.setUncaughtExceptionHandler((thread, error) -> error.getMessage());
    worker.start();
    worker.join();
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.submit(() -> 1).get();
    pool.shutdown();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.flush()));
    new Finalized();
    do System.gc();
    while (!Finalized.DONE.await(20, TimeUnit.MILLISECONDS));
    StackWalker.getInstance().walk(frames -> frames.count());
    try {
      Class.forName("Main$Absent".trim(), false, new Loader());
    } catch (ClassNotFoundException expected) {
    }
  }

  public static void main(String[] args) throws Exception {
    arrays();
    atomics();
    library();
    callbacks();
  }
}
