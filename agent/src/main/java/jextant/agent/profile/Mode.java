package jextant.agent.profile;

import java.util.Locale;

/** What is counted, and how well. Profiles store a bit for each, by ordinal. */
public enum Mode {
  SAMPLED,
  EXACT,
  GUARDS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
