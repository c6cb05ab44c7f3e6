package jextant.agent.control;

import java.lang.reflect.InvocationTargetException;

/**
 * Loads the agent into another JVM. {@code jextant attach} runs this in a JVM of its own.
 *
 * <p>{@code jcmd JVMTI.agent_load} would save the class, but on JDK 17 it ignores a target's {@code
 * -XX:-EnableDynamicAgentLoading}. The attach API is not part of release 8, hence the reflection.
 */
public final class Attacher {
  private Attacher() {}

  /** Takes the process id, the agent's jar and its argument. Prints why it fails. */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    try {
      Class<?> api = Class.forName("com.sun.tools.attach.VirtualMachine");
      Object target = api.getMethod("attach", String.class).invoke(null, arguments[0]);
      api.getMethod("loadAgent", String.class, String.class)
          .invoke(target, arguments[1], arguments[2]);
      api.getMethod("detach").invoke(target);
    } catch (InvocationTargetException | ClassNotFoundException failure) {
      System.out.println(failure.getCause() == null ? failure : failure.getCause());
      System.exit(1);
    }
  }
}
