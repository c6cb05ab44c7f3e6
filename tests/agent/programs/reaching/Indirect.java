package reaching;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ServiceLoader;

/** Each method reaches code in one way that names none of it in an instruction. */
public class Indirect {
  public static class Found {
    public Found() {}

    public Found(int number) {}

    public void greet(String name) {}
  }

  public static class Provider implements Runnable {
    @Override
    public void run() {}
  }

  static void byName() throws ReflectiveOperationException {
    Class.forName("reaching.Indirect$Found");
    ClassLoader.getSystemClassLoader().loadClass("java.util.BitSet");
  }

  @SuppressWarnings("deprecation")
  static void instances() throws ReflectiveOperationException {
    Found.class.newInstance();
    Found.class.getConstructor(int.class).newInstance(1);
  }

  static void calls() throws ReflectiveOperationException {
    Method kept = Found.class.getMethod("greet", String.class);
    for (int i = 0; i < 5000; i++) {
      Method method = i % 5 == 0 ? Object.class.getMethod("equals", Object.class) : kept;
      method.invoke(new Found(), "you");
    }
  }

  static void handles() throws ReflectiveOperationException {
    MethodType type = MethodType.methodType(void.class, String.class);
    MethodHandles.lookup().findVirtual(Found.class, "greet", type);
    MethodHandles.lookup().unreflectConstructor(Found.class.getConstructor());
  }

  static void services() {
    ServiceLoader.load(Runnable.class).forEach(Runnable::run);
    ServiceLoader.load(Runnable.class).stream().findFirst().orElseThrow().get();
  }

  static void proxies() {
    Class<?>[] interfaces = {Runnable.class};
    Proxy.newProxyInstance(Indirect.class.getClassLoader(), interfaces, (p, m, a) -> null);
  }

  static void failures() {
    try {
      Class.forName("reaching.Absent");
    } catch (ClassNotFoundException expected) {
      System.out.println(expected);
    }
    try {
      Method none = null;
      none.invoke(null);
    } catch (NullPointerException | ReflectiveOperationException expected) {
      System.out.println(expected);
    }
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    byName();
    instances();
    calls();
    handles();
    services();
    proxies();
    failures();
  }
}
