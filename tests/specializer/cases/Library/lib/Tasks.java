package lib;

public class Tasks {
  public interface Task {
    int run();
  }

  public static int run(Task task) {
    return task.run(); // guard learned plain
  }
}
