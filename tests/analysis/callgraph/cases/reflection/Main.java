import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ServiceLoader;

/** Reflection on constants, and declared services: nothing here is unknown. */
public class Main {
  public interface Job {
    void run();
  }

  public static class Named implements Job {
    public void run() {}
  }

  public static class Literal implements Job {
    public void run() {}
  }

  public static class Left implements Job {
    public void run() {}
  }

  public static class Right implements Job {
    public void run() {}
  }

  public static class Given implements Job {
    public void run() {}
  }

  public static class Returned implements Job {
    public void run() {}
  }

  public static class Stored implements Job {
    public void run() {}
  }

  public static class Wrapper {
    public Wrapper() {}

    // run: points-to vta = Given
    public Wrapper(Job job) {
      job.run();
    }
  }

  static class Initialized {
    static {
      System.out.flush();
    }
  }

  public interface Service {
    void serve();
  }

  public static class Declared implements Service {
    public void serve() {}
  }

  public static class Undeclared implements Service {
    public void serve() {}
  }

  static final Method CREATE;
  Job field;

  static {
    try {
      CREATE = Main.class.getMethod("create");
    } catch (NoSuchMethodException e) {
      throw new AssertionError(e);
    }
  }

  public static Job create() {
    return new Returned();
  }

  public static void main(String[] args) throws Exception {
    Class<?> type = Class.forName("Main$Named");
    // run: vta points-to = Named
    ((Job) type.getDeclaredConstructor().newInstance()).run();
    // run: all = Literal
    Literal.class.newInstance().run();
    String either = args.length == 0 ? "Main$Left" : "Main$Right";
    Class<? extends Job> job = Main.class.getClassLoader().loadClass(either).asSubclass(Job.class);
    // run: vta points-to = Left Right
    job.getConstructor().newInstance().run();
    // newInstance: all = Wrapper
    Wrapper.class.getConstructor(Job.class).newInstance(new Given());
    // run: vta points-to = Returned
    ((Job) CREATE.invoke(null)).run();
    Class.forName(Initialized.class.getName());
    Main main = new Main();
    Field field = Main.class.getDeclaredField("field");
    field.set(main, new Stored());
    // run: vta points-to = Stored
    main.field.run();
    // run: vta points-to = Stored
    ((Job) field.get(main)).run();
    for (Service each : ServiceLoader.load(Service.class)) {
      // serve: cha = Declared Undeclared
      // serve: rta orta dta vta points-to = Declared
      each.serve();
    }
  }
}
