import java.io.Closeable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Objects of unknown classes open the sites that they reach, and no others. */
public class Main {
  interface Plugin {
    Result run();
  }

  interface Result {
    void show();
  }

  static class Shown implements Result {
    public void show() {}
  }

  static class Known implements Plugin {
    public Result run() {
      return new Shown();
    }
  }

  interface Shape {
    int area();
  }

  static class Circle implements Shape {
    public int area() {
      return 3;
    }
  }

  static class Settings {
    Result result;
    Result first = new Shown();
    Result latest = new Shown();

    void neverCalled(Result other) {
      latest = other;
    }
  }

  static class Failure extends RuntimeException {
    Result detail() {
      return new Shown();
    }
  }

  sealed interface Token permits Word {
    int size();
  }

  record Word(int size) implements Token {}

  interface Absent {
    void serve();
  }

  interface Proxied {
    void call();
  }

  interface Native {
    void call();
  }

  static Object load(String name) throws Exception {
    // newInstance: all = !
    return Class.forName(name).getDeclaredConstructor().newInstance();
  }

  static native Native fromNative();

  static void handled(Shape shape) {
    // area: all = Circle
    shape.area();
  }

  static void unknown(String name) throws Throwable {
    Plugin plugin = (Plugin) load(name);
    List<Plugin> plugins = new ArrayList<>(List.of(plugin, new Known()));
    // run: all = Known !
    Result result = plugins.get(0).run();
    // show: all = Shown !
    result.show();
    if (plugin instanceof Closeable closeable) {
      // close: all = !
      closeable.close();
    }
    // show: vta points-to = !
    ((Settings) load(name)).result.show();
    Settings either = name.isEmpty() ? new Settings() : (Settings) load(name);
    // show: all = Shown
    either.first.show();
    // show: all = Shown !
    either.latest.show();
    try {
      // detail: all = Failure
      new Failure().detail();
      throw new Failure();
    } catch (Failure failure) {
      // detail: all = Failure !
      Result detail = failure.detail();
      // show: all = Shown !
      detail.show();
    }
    // size: cha = Word
    // size: vta = !
    ((Token) load(name)).size();
    for (Absent each : ServiceLoader.load(Absent.class)) {
      // serve: all = !
      each.serve();
    }
    Object proxy = Proxy.newProxyInstance(null, new Class<?>[] {Proxied.class}, (p, m, a) -> null);
    // call: all = !
    ((Proxied) proxy).call();
    // fromNative: all = Main !
    Native made = fromNative();
    // call: all = !
    made.call();
    MethodType type = MethodType.methodType(void.class, Shape.class);
    // invoke: all = !
    MethodHandles.lookup().findStatic(Main.class, "handled", type).invoke(new Circle());
  }

  public static void main(String[] args) throws Throwable {
    if (args.length > 0) {
      unknown(args[0]);
    }
    Plugin local = new Known();
    // show: all = Shown
    local.run().show();
    Shape circle = new Circle();
    // area: all = Circle
    circle.area();
  }
}
