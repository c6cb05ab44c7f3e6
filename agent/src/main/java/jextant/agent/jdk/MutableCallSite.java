package jextant.agent.jdk;

/** The JDK's class, as its own package sees it. */
final class MutableCallSite {
  java.lang.invoke.MethodHandle target;

  private MutableCallSite() {}
}
