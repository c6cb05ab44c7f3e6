package jextant.agent.sampling;

import jextant.agent.runtime.Gear;

/**
 * Decides when the hottest probes rest. One thread at a time may use it.
 *
 * <p>Each shift makes the JIT compile the program's hot code again, so the larger the program, the
 * longer a rest must last.
 */
public final class Governor {
  /** About twenty times what compiling the code around a warm probe costs. */
  private static final long REST_NANOS_PER_PROBE = 40_000_000;

  private static final long MIN_REST_NANOS = 500_000_000;

  /** A change that only resting probes would show is found by waking after so many short rests. */
  private static final int LONG_REST = 4;

  /** Rests grow up to this many times as long while waking finds the mix as it was. */
  private static final int MAX_PATIENCE = 16;

  private static final double ALIKE = 0.8;

  private Watch watch;
  private Rest rest;
  private Mix lastUsual;
  private int patience = 1;
  private long restStart;
  private long shortRest;

  /** Has every probe count from now on, until the mix is steady. */
  public void wake() {
    stop();
    Gear.awake();
    watch = new Watch(Mix.soFar(), System.nanoTime());
  }

  /** Leaves the gear to the caller. */
  public void stop() {
    settle();
    if (rest != null) {
      rest.end();
    }
    rest = null;
    watch = null;
  }

  public boolean isResting() {
    return rest != null;
  }

  /** Brings the estimates up to date. */
  public void settle() {
    if (rest != null) {
      rest.estimate(Mix.soFar());
    }
  }

  /** To be called several times a second. */
  public void tick() {
    long nanos = System.nanoTime();
    if (rest != null) {
      settle();
      if (nanos - restStart > shortRest * (rest.hasDrifted() ? 1 : LONG_REST * patience)) {
        wake();
      }
    } else if (watch != null) {
      Mix now = Mix.soFar();
      Mix usual = watch.steadyMix(now, nanos);
      if (usual != null) {
        boolean wokeInVain = lastUsual != null && usual.overlap(lastUsual) >= ALIKE;
        patience = wokeInVain ? Math.min(2 * patience, MAX_PATIENCE) : 1;
        lastUsual = usual;
        shortRest = Math.max(MIN_REST_NANOS, usual.runs.size() * REST_NANOS_PER_PROBE);
        restStart = nanos;
        rest = new Rest(usual, now);
        Gear.resting();
      }
    }
  }
}
