package jextant.agent.runtime;

/** The callbacks of the probes, which are set before the first probe runs. */
public final class Settings {
  static volatile Observer observer;
  static volatile TransformListener transformListener;

  private Settings() {}

  public static void observeWith(Observer newObserver) {
    observer = newObserver;
    SampleGaps.reset();
  }

  /** Takes null for none. */
  public static void reportTransformsTo(TransformListener listener) {
    transformListener = listener;
  }
}
