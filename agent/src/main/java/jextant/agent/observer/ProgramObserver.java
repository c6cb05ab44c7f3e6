package jextant.agent.observer;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.security.PrivilegedAction;
import java.util.Arrays;
import java.util.function.Function;
import jextant.agent.host.Host;
import jextant.agent.host.Privileged;
import jextant.agent.host.RuntimeClasses;
import jextant.agent.profile.Caller;
import jextant.agent.profile.Context;
import jextant.agent.profile.Registry;
import jextant.agent.profile.Target;
import jextant.agent.runtime.Observer;
import jextant.agent.runtime.Probes;
import jextant.agent.runtime.Slots;
import jextant.agent.types.StableNames;
import jextant.agent.types.TypeInfo;
import jextant.agent.types.Types;
import org.objectweb.asm.Type;

/**
 * Describes classes and callers for the probes, on the program's threads. It runs none of the
 * program's code.
 */
public final class ProgramObserver implements Observer {
  private static final boolean MAY_BE_CHECKED = Host.javaRelease() < 24;

  private final Types types = new Types();
  private final ThreadLocal<Boolean> asking = new ThreadLocal<>();
  private volatile Callers callers;

  /**
   * Takes the probes' slow paths once. A class that is first used on a nearly full stack fails to
   * initialize, and stays broken.
   */
  public void warmUp() throws ReflectiveOperationException {
    // This also shows that the JDK has what the probes rely on, before any class depends on it.
    Class<?> gate = Class.forName(RuntimeClasses.GATE.replace('/', '.'));
    Method call = gate.getMethod("call", Object.class, Object.class, int.class);
    int site = Slots.reserve();
    int reach = Slots.reserve();
    for (Object receiver : new Object[] {this, new String[0], Function.identity()}) {
      call.invoke(null, receiver, this, site);
      Probes.reachClassOf(receiver, reach);
    }
    target(Object.class.getConstructors()[0]);
    new Context(null, null, null).hashCode();
    Slots.release(site);
    Slots.release(reach);
  }

  /** Contexts are sampled from now on. Walking a stack takes long to set up. */
  public void findCallersIn(Registry registry) {
    Callers finder = Callers.create(registry);
    // On a nearly full stack, loading a class makes the JVM print an error. The registry's keys
    // are lists, whose comparison loads some.
    Arrays.asList(this).equals(Arrays.asList(this));
    contextFrom(finder, String.class, String.class);
    callers = finder;
  }

  @Override
  public TypeInfo describe(Class<?> type) {
    return ask(() -> types.get(type));
  }

  @Override
  public boolean isPermanent(Object description) {
    return ((TypeInfo) description).isPermanent();
  }

  @Override
  public Context context(Class<?> receiver, Class<?> self) {
    Callers finder = callers;
    return finder == null ? null : contextFrom(finder, receiver, self);
  }

  private Context contextFrom(Callers finder, Class<?> receiver, Class<?> self) {
    Caller caller = ask(finder::find);
    return new Context(self == null ? null : describe(self), caller, describe(receiver));
  }

  @Override
  public Target target(Object subject) {
    return ask(() -> targetOf(subject));
  }

  /**
   * A security manager is the one part of the program that an answer can run. Its own probes get no
   * answer meanwhile, or they would recurse until the stack overflowed.
   */
  private <T> T ask(PrivilegedAction<T> question) {
    if (!MAY_BE_CHECKED || System.getSecurityManager() == null) {
      return Privileged.call(question);
    }
    if (asking.get() != null) {
      throw new IllegalStateException("asked while answering");
    }
    asking.set(Boolean.TRUE);
    try {
      return Privileged.call(question);
    } finally {
      asking.remove();
    }
  }

  private static Target targetOf(Object subject) {
    if (subject instanceof Method) {
      Method method = (Method) subject;
      return member(method.getDeclaringClass(), method.getName(), Type.getMethodDescriptor(method));
    }
    if (subject instanceof Constructor) {
      Constructor<?> maker = (Constructor<?>) subject;
      return member(maker.getDeclaringClass(), "<init>", Type.getConstructorDescriptor(maker));
    }
    if (subject instanceof MethodHandle) {
      return behind((MethodHandle) subject);
    }
    return subject instanceof Class ? member((Class<?>) subject, null, null) : null;
  }

  private static Target behind(MethodHandle handle) {
    try {
      Field trusted = Lookup.class.getDeclaredField("IMPL_LOOKUP");
      trusted.setAccessible(true);
      MethodHandleInfo info = ((Lookup) trusted.get(null)).revealDirect(handle);
      String descriptor = info.getMethodType().toMethodDescriptorString();
      return member(info.getDeclaringClass(), info.getName(), descriptor);
    } catch (ReflectiveOperationException | IllegalArgumentException notDirect) {
      return null;
    }
  }

  private static Target member(Class<?> owner, String name, String descriptor) {
    return new Target(StableNames.of(owner), name, descriptor);
  }
}
