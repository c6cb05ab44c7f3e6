package jextant.agent.instrument;

import jextant.agent.profile.ReachKind;

/** Recognizes the methods of the JDK through which a program reaches code that it does not name. */
final class Indirection {
  private static final String GIVES_CLASS = ")Ljava/lang/Class;";
  private static final String GIVES_HANDLE = ")Ljava/lang/invoke/MethodHandle;";

  private Indirection() {}

  /** Returns null for any other call. {@code caller} is the name of the method that makes it. */
  static ReachKind of(Call call, String caller) {
    switch (call.name) {
      case "invoke":
        return call.owner.equals("java/lang/reflect/Method") ? ReachKind.CALL : null;
      case "newInstance":
        boolean creates =
            call.owner.equals("java/lang/reflect/Constructor")
                || call.owner.equals("java/lang/Class");
        return creates ? ReachKind.INSTANCE : null;
      case "newProxyInstance":
        return call.owner.equals("java/lang/reflect/Proxy") ? ReachKind.PROXY : null;
      case "forName":
      case "loadClass":
      case "findClass":
        // A loader that asks its parent is passing on the JVM's request, or one that is counted.
        boolean delegates = caller.equals("loadClass") || caller.equals("findClass");
        return !delegates && call.descriptor.endsWith(GIVES_CLASS) ? ReachKind.CLASS : null;
      case "findVirtual":
      case "findStatic":
      case "findSpecial":
      case "findConstructor":
      case "unreflect":
      case "unreflectSpecial":
      case "unreflectConstructor":
        return call.descriptor.endsWith(GIVES_HANDLE) ? ReachKind.HANDLE : null;
      default:
        return null;
    }
  }

  /** Tells whether the call's receiver is what is reached. Otherwise its result is. */
  static boolean isByReceiver(ReachKind way) {
    return way == ReachKind.CALL || way == ReachKind.INSTANCE;
  }
}
