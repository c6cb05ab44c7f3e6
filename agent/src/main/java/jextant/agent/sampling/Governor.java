package jextant.agent.sampling;

import java.util.Set;
import jextant.agent.runtime.ProbeMode;

/**
 * Alternates on periods, in which every probe counts, with off periods, in which the hottest do
 * not. One thread at a time may use it.
 *
 * <p>Each switch makes the JIT compile the program's hot code again, so the larger the program, the
 * longer an off period must last.
 */
public final class Governor {
  /** About twenty times what compiling the code around a warm probe costs. */
  private static final long OFF_NANOS_PER_PROBE = 40_000_000;

  private static final long MIN_OFF_NANOS = 500_000_000;

  /**
   * A change that only switched-off probes would show is found by an on period after this many
   * short off periods.
   */
  private static final int LONG_PERIOD = 4;

  /** Off periods grow up to this many times as long while on periods find the mix unchanged. */
  private static final int MAX_BACKOFF = 16;

  /**
   * An off period grows no further than this part of the run, which bounds its effect on any share.
   */
  private static final int PERIODS_IN_A_RUN = 20;

  /** A deep off period is checked again before the run has grown by one part in this many. */
  private static final int TICKS_IN_A_RUN = 30;

  private static final double ALIKE = 0.8;

  private final long began = System.nanoTime();
  private SteadyStateDetector steadyState;
  private OffPeriod offPeriod;
  private Mix lastUsual;
  private int backoff = 1;
  private long offStart;
  private long shortPeriod;
  private long longPeriod;
  private boolean mayMissSubclass;

  // A deep off period ends as soon as the work changes. Light ones follow, more of them each time,
  // so that a program with many phases is not compiled again for each.
  private int lightPeriodsDue;
  private int lightPeriodsAfterDrift;

  /** Has every probe count from now on, until the mix is steady. */
  public void beginOnPeriod() {
    stop();
    ProbeMode.onPeriod();
    steadyState = new SteadyStateDetector(Mix.soFar(), System.nanoTime());
  }

  /** Ends the current period. The caller sets the next probe mode. */
  public void stop() {
    settle();
    if (offPeriod != null) {
      offPeriod.end();
    }
    offPeriod = null;
    steadyState = null;
  }

  public boolean isOffPeriod() {
    return offPeriod != null;
  }

  /** Returns how long the next tick may wait. Until then a deep off period keeps stale shares. */
  public long longestPause() {
    boolean isDeep = offPeriod != null && offPeriod.isDeep();
    return isDeep ? (System.nanoTime() - began) / TICKS_IN_A_RUN : Long.MAX_VALUE;
  }

  /** Brings the estimates up to date. */
  public void settle() {
    if (offPeriod != null) {
      offPeriod.estimate(Mix.soFar());
    }
  }

  /** To be called several times a second, with the superclasses of the classes loaded since. */
  public void tick(Set<String> newParents) {
    long nanos = System.nanoTime();
    if (offPeriod != null) {
      settle();
      // The JIT need not tell a class from another whose method it inherits.
      mayMissSubclass |= !newParents.isEmpty() && offPeriod.hasReceiverUnder(newParents);
      if (offPeriod.isDeep() && offPeriod.hasDrifted()) {
        lightPeriodsDue = lightPeriodsAfterDrift;
        lightPeriodsAfterDrift = Math.min(2 * lightPeriodsAfterDrift + 1, MAX_BACKOFF);
        beginOnPeriod();
      } else if (nanos - offStart
          > (offPeriod.hasDrifted() || mayMissSubclass ? shortPeriod : longPeriod)) {
        lightPeriodsAfterDrift = offPeriod.isDeep() ? 0 : lightPeriodsAfterDrift;
        beginOnPeriod();
      }
    } else if (steadyState != null) {
      Mix now = Mix.soFar();
      Mix usual = steadyState.steadyMix(now, nanos);
      if (usual != null) {
        beginOffPeriod(usual, now, nanos);
      }
    }
  }

  private void beginOffPeriod(Mix usual, Mix now, long nanos) {
    boolean isUnchanged = lastUsual != null && usual.overlap(lastUsual) >= ALIKE;
    backoff = isUnchanged ? Math.min(2 * backoff, MAX_BACKOFF) : 1;
    lastUsual = usual;
    shortPeriod = Math.max(MIN_OFF_NANOS, usual.runs.size() * OFF_NANOS_PER_PROBE);
    long affordable =
        Math.min(shortPeriod * LONG_PERIOD * backoff, (nanos - began) / PERIODS_IN_A_RUN);
    longPeriod = Math.max(shortPeriod * LONG_PERIOD, affordable);
    offStart = nanos;
    mayMissSubclass = false;
    offPeriod = new OffPeriod(usual, now, lightPeriodsDue == 0);
    lightPeriodsDue = Math.max(0, lightPeriodsDue - 1);
    ProbeMode.offPeriod();
  }
}
