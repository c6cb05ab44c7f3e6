package post;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** An executor that does nothing. It extends Object, so scalar replacement can remove it. */
class Van implements ExecutorService {
  public void execute(Runnable task) {}

  public void shutdown() {}

  public boolean isShutdown() {
    return false;
  }

  public boolean isTerminated() {
    return false;
  }

  public boolean awaitTermination(long time, TimeUnit unit) {
    return false;
  }

  public List<Runnable> shutdownNow() {
    throw new UnsupportedOperationException();
  }

  public Future<?> submit(Runnable task) {
    throw new UnsupportedOperationException();
  }

  public <T> Future<T> submit(Runnable task, T result) {
    throw new UnsupportedOperationException();
  }

  public <T> Future<T> submit(Callable<T> task) {
    throw new UnsupportedOperationException();
  }

  public <T> T invokeAny(Collection<? extends Callable<T>> tasks) {
    throw new UnsupportedOperationException();
  }

  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long time, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }

  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) {
    throw new UnsupportedOperationException();
  }

  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long time, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }
}
