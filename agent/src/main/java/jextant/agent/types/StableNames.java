package jextant.agent.types;

import java.lang.reflect.Method;
import java.util.StringJoiner;

/** Names classes without the serial numbers and addresses that differ from run to run. */
public final class StableNames {
  static final String LAMBDA = "$$Lambda";

  private StableNames() {}

  /** Names the lambda that the call at {@code index} of a method creates. */
  public static String ofLambda(String className, String method, int index) {
    return className + LAMBDA + "$" + method + "#" + index;
  }

  /** Names a lambda of {@code className} after the method that it calls. */
  public static String ofLambda(String className, String owner, String body) {
    return className + LAMBDA + "(" + (owner.equals(className) ? "" : owner + "::") + body + ")";
  }

  public static String ofProxy(String... interfaces) {
    return "$Proxy(" + String.join(",", interfaces) + ")";
  }

  public static String of(Class<?> type) {
    return of(type, Kind.of(type));
  }

  /** Runs none of the program's code, which may override {@code getName}. */
  static String ofLoader(ClassLoader loader) {
    String type = of(loader.getClass());
    try {
      Method name = ClassLoader.class.getDeclaredMethod("name");
      name.setAccessible(true);
      Object own = name.invoke(loader);
      return own == null ? type : type + " '" + own + "'";
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      return type;
    }
  }

  static String of(Class<?> type, Kind kind) {
    String name = type.getName();
    switch (kind) {
      case ARRAY:
        Class<?> element = type.getComponentType();
        if (element.isPrimitive()) {
          return name;
        }
        String inner = of(element, Kind.of(element));
        return element.isArray() ? "[" + inner : "[L" + inner + ";";
      case LAMBDA:
        return byBody(type, name.substring(0, name.lastIndexOf(LAMBDA)));
      case PROXY:
        return ofProxy(interfaces(type));
      case HIDDEN:
        return name.substring(0, name.indexOf('/'));
      default:
        return name;
    }
  }

  /**
   * Tells apart the lambdas of a class that has no probes, such as one of the JDK, by the method
   * that each one calls. That is in the constant pool, which only the JDK's internals can read.
   */
  private static String byBody(Class<?> lambda, String host) {
    try {
      Method getPool = Class.class.getDeclaredMethod("getConstantPool");
      getPool.setAccessible(true);
      Object pool = getPool.invoke(lambda);
      Method tagAt = pool.getClass().getMethod("getTagAt", int.class);
      Method memberAt = pool.getClass().getMethod("getMemberRefInfoAt", int.class);
      int size = (Integer) pool.getClass().getMethod("getSize").invoke(pool);
      for (int i = 1; i < size; i++) {
        if (tagAt.invoke(pool, i).toString().endsWith("METHODREF")) {
          String[] member = (String[]) memberAt.invoke(pool, i);
          if (!isGlue(member[0], member[1])) {
            return ofLambda(host, member[0].replace('/', '.'), member[1]);
          }
        }
      }
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      // The interfaces are the next best thing.
    }
    return host + LAMBDA + "(" + interfaces(lambda) + ")";
  }

  /** Tells whether a lambda's class calls this method to construct itself or to convert a value. */
  private static boolean isGlue(String owner, String method) {
    boolean converts = method.equals("valueOf") || method.endsWith("Value");
    return owner.contains(LAMBDA)
        || owner.startsWith("java/lang/") && (converts || method.equals("<init>"));
  }

  private static String interfaces(Class<?> type) {
    StringJoiner names = new StringJoiner(",");
    for (Class<?> implemented : type.getInterfaces()) {
      names.add(implemented.getName());
    }
    return names.toString();
  }
}
