package jextant.agent.observer;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Iterator;
import java.util.function.Function;
import java.util.stream.Stream;
import jextant.agent.host.Host;
import jextant.agent.profile.Caller;
import jextant.agent.profile.ProbedMethod;
import jextant.agent.profile.Registry;
import jextant.agent.types.Loader;
import jextant.agent.types.StableNames;

/**
 * Finds the caller of the method whose probe is running. It uses {@code StackWalker} by reflection,
 * to be loadable on Java 8, where callers stay unknown.
 */
final class Callers implements Function<Stream<?>, Caller> {
  /** Reflection generates a class after 15 calls, which must not happen inside a probe. */
  private static final int WARM_UP_WALKS = 20;

  private final Registry registry;
  private Object walker;
  private Method walk;
  private Method declaringClass;
  private Method methodName;
  private Method descriptor;
  private Field rawType;
  private Method offset;
  private Method line;

  private Callers(Registry registry) {
    this.registry = registry;
  }

  static Callers create(Registry registry) {
    Callers callers = new Callers(registry);
    try {
      callers.link();
    } catch (ReflectiveOperationException | SecurityException unavailable) {
      callers.walker = null;
    }
    for (int i = 0; i < WARM_UP_WALKS; i++) {
      callers.find();
    }
    return callers;
  }

  /** Returns null if there is no caller, or it cannot be found. */
  Caller find() {
    try {
      return walker == null ? null : (Caller) walk.invoke(walker, this);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** The stack has the agent's frames, then the probes', the probed method's, and its caller's. */
  @Override
  public Caller apply(Stream<?> stack) {
    try {
      boolean inProbes = false;
      Object frame = null;
      for (Iterator<?> frames = stack.iterator(); frames.hasNext(); ) {
        frame = frames.next();
        String name = classOf(frame).getName();
        boolean isProbe = name.startsWith("java.lang.") && name.contains(".Jextant");
        if (inProbes && !isProbe) {
          Caller caller = frames.hasNext() ? describe(frames.next()) : null;
          boolean skips = caller != null && caller.isHandover();
          return !skips ? caller : frames.hasNext() ? describe(frames.next()) : null;
        }
        inProbes = isProbe;
      }
      // Only while warming up.
      return describe(frame);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private Caller describe(Object frame) throws ReflectiveOperationException {
    Class<?> type = classOf(frame);
    String className = StableNames.of(type);
    String name = (String) methodName.invoke(frame);
    Object raw = rawType == null ? null : rawType.get(frame);
    String signature = (String) (raw instanceof String ? raw : descriptor.invoke(frame));
    int number = Math.max(-1, (Integer) line.invoke(frame));
    int position = (Integer) offset.invoke(frame);
    ProbedMethod probed =
        registry.find(Loader.of(type.getClassLoader()), className, name, signature);
    return new Caller(className, name, signature, number, position, probed);
  }

  private Class<?> classOf(Object frame) throws ReflectiveOperationException {
    return (Class<?>) declaringClass.invoke(frame);
  }

  private void link() throws ReflectiveOperationException {
    Class<?> type = Class.forName("java.lang.StackWalker");
    Class<?> option = Class.forName("java.lang.StackWalker$Option");
    Class<?> frame = Class.forName("java.lang.StackWalker$StackFrame");
    Object withClasses = option.getField("RETAIN_CLASS_REFERENCE").get(null);
    walker = type.getMethod("getInstance", option).invoke(null, withClasses);
    walk = type.getMethod("walk", Function.class);
    declaringClass = frame.getMethod("getDeclaringClass");
    methodName = frame.getMethod("getMethodName");
    descriptor = frame.getMethod("getDescriptor");
    offset = frame.getMethod("getByteCodeIndex");
    line = frame.getMethod("getLineNumber");
    if (Host.javaRelease() >= 22) {
      // There, getDescriptor has the program's loader load each class that the descriptor names.
      rawType = Class.forName("java.lang.StackFrameInfo").getDeclaredField("type");
      rawType.setAccessible(true);
    }
  }
}
