import static lib.Check.show;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** An {@code ExecutorService} is {@code AutoCloseable} from Java 19 on. */
public class Supertypes {
  static final class Pool implements ExecutorService {
    public void execute(Runnable task) {}

    public void shutdown() {}

    public List<Runnable> shutdownNow() {
      return null;
    }

    public boolean isShutdown() {
      return true;
    }

    public boolean isTerminated() {
      return true;
    }

    public boolean awaitTermination(long time, TimeUnit unit) {
      return true;
    }

    public <T> Future<T> submit(Callable<T> task) {
      return null;
    }

    public <T> Future<T> submit(Runnable task, T result) {
      return null;
    }

    public Future<?> submit(Runnable task) {
      return null;
    }

    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) {
      return null;
    }

    public <T> List<Future<T>> invokeAll(
        Collection<? extends Callable<T>> tasks, long time, TimeUnit unit) {
      return null;
    }

    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) {
      return null;
    }

    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long time, TimeUnit unit) {
      return null;
    }
  }

  static final class Plain {}

  static Pool shared = new Pool();

  static boolean closes(Object resource) {
    return resource instanceof AutoCloseable;
  }

  static boolean executes(Object resource) {
    return resource instanceof ExecutorService;
  }

  static boolean casts(Object resource) {
    return (AutoCloseable) resource != null;
  }

  public static void main(String[] args) {
    show(() -> closes(new Pool())); // allocated
    show(() -> casts(new Pool())); // allocated
    show(() -> executes(new Pool())); // replaced
    show(() -> closes(new Plain())); // replaced
    show(() -> closes(shared)); // inlined closes
    show(() -> casts(shared)); // inlined casts
  }
}
