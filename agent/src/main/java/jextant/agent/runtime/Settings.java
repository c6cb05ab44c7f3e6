package jextant.agent.runtime;

/** Set before the first probe runs. */
public final class Settings {
  static volatile Observer observer;

  private Settings() {}

  public static void observeWith(Observer newObserver) {
    observer = newObserver;
    Gaps.reset();
  }
}
