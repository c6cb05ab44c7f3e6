package jextant.agent.host;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** What the agent needs from inside {@code java.base}. Reflection keeps it loadable on Java 8. */
public final class JavaBase {
  /** The JDK has ten shutdown slots. It uses the first three, and runs the program's hooks in 1. */
  private static final int SHUTDOWN_SLOT = 7;

  private JavaBase() {}

  /** Tells whether an agent has already defined the runtime classes in this JVM. */
  public static boolean hasRuntime() {
    try {
      Class.forName(RuntimeClasses.PREFIX + RuntimeClasses.NAMES[0], false, null);
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  /** Opens four packages to the agent's own loader, and to no other. */
  public static void open(Instrumentation instrumentation) throws ReflectiveOperationException {
    if (Host.javaRelease() < 9) {
      return;
    }
    Method getModule = Class.class.getMethod("getModule");
    Set<Object> agent = Collections.singleton(getModule.invoke(JavaBase.class));
    Map<String, Set<Object>> opens = new HashMap<>();
    opens.put("java.lang", agent);
    opens.put("java.lang.invoke", agent);
    opens.put("jdk.internal.misc", agent);
    opens.put("jdk.internal.reflect", agent);
    Class<?> module = getModule.getReturnType();
    Set<?> none = Collections.emptySet();
    Map<?, ?> nothing = Collections.emptyMap();
    Instrumentation.class
        .getMethod("redefineModule", module, Set.class, Map.class, Map.class, Set.class, Map.class)
        .invoke(
            instrumentation, getModule.invoke(Object.class), none, nothing, opens, none, nothing);
  }

  /** Defines the runtime classes in {@code java.lang}. */
  public static void defineRuntime() throws IOException, ReflectiveOperationException {
    RuntimeClasses.define();
  }

  /** Reads a class from the agent's jar. */
  public static byte[] ownClassFile(String name) throws IOException {
    String resource = name.replace('.', '/') + ".class";
    return Streams.read(JavaBase.class.getClassLoader().getResourceAsStream(resource));
  }

  /** Runs a task at exit, if possible after the program's own hooks, so that it sees their work. */
  public static void atExit(Runnable task) {
    try {
      Method add =
          Class.forName("java.lang.Shutdown")
              .getDeclaredMethod("add", int.class, boolean.class, Runnable.class);
      add.setAccessible(true);
      add.invoke(null, SHUTDOWN_SLOT, false, task);
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      Runtime.getRuntime().addShutdownHook(new Thread(task, "jextant-exit"));
    }
  }
}
