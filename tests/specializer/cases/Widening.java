// specialize: c2 stress whole-program
import java.util.function.Consumer;

/** A child loader has its own Base, of which the parent's Small is no subclass. */
public class Widening {
  public interface Task {
    int run();
  }

  public static class Base {
    public int size = 3;

    public static int sizeOf(Base base) {
      return base.size;
    }
  }

  public static class Small extends Base implements Task {
    public int run() {
      return Base.sizeOf(this);
    }
  }

  public static class Runner implements Consumer<Task> {
    public void accept(Task task) {
      System.out.println(one(task) + two(task) + three(task) + four(task));
    }

    static int one(Task task) {
      return task.run();
    }

    static int two(Task task) {
      return task.run() + task.run();
    }

    static int three(Task task) {
      return -task.run();
    }

    static int four(Task task) {
      return 4 * task.run();
    }
  }

  @SuppressWarnings("unchecked")
  public static void main(String[] args) throws Exception {
    new Runner().accept(new Small());
    ClassLoader child = new ChildLoader(".*\\$(Runner|Base)");
    Object runner = child.loadClass("Widening$Runner").getConstructor().newInstance();
    ((Consumer<Task>) runner).accept(new Small());
  }
}
