package jextant.agent.sampling;

import java.util.Set;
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

  /** They grow no further than this part of the run, which bounds what one can do to a share. */
  private static final int RESTS_IN_A_RUN = 20;

  /** A deep rest is looked at again before the run has grown by one part in so many. */
  private static final int TICKS_IN_A_RUN = 30;

  private static final double ALIKE = 0.8;

  private final long began = System.nanoTime();
  private Watch watch;
  private Rest rest;
  private Mix lastUsual;
  private int patience = 1;
  private long restStart;
  private long shortRest;
  private long longRest;
  private boolean mayMissHeir;

  // A deep rest ends as soon as the work changes. Light ones follow, more of them each time, so
  // that a program with many phases is not compiled again for each.
  private int lightRestsDue;
  private int lightRestsAfterDrift;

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

  /** Returns how long the next tick may wait. Until then a deep rest keeps stale shares. */
  public long longestPause() {
    boolean isDeep = rest != null && rest.isDeep();
    return isDeep ? (System.nanoTime() - began) / TICKS_IN_A_RUN : Long.MAX_VALUE;
  }

  /** Brings the estimates up to date. */
  public void settle() {
    if (rest != null) {
      rest.estimate(Mix.soFar());
    }
  }

  /** To be called several times a second, with the superclasses of the classes loaded since. */
  public void tick(Set<String> newParents) {
    long nanos = System.nanoTime();
    if (rest != null) {
      settle();
      // The JIT need not tell a class from another whose method it inherits.
      mayMissHeir |= !newParents.isEmpty() && rest.hasReceiverUnder(newParents);
      if (rest.isDeep() && rest.hasDrifted()) {
        lightRestsDue = lightRestsAfterDrift;
        lightRestsAfterDrift = Math.min(2 * lightRestsAfterDrift + 1, MAX_PATIENCE);
        wake();
      } else if (nanos - restStart > (rest.hasDrifted() || mayMissHeir ? shortRest : longRest)) {
        lightRestsAfterDrift = rest.isDeep() ? 0 : lightRestsAfterDrift;
        wake();
      }
    } else if (watch != null) {
      Mix now = Mix.soFar();
      Mix usual = watch.steadyMix(now, nanos);
      if (usual != null) {
        beginRest(usual, now, nanos);
      }
    }
  }

  private void beginRest(Mix usual, Mix now, long nanos) {
    boolean wokeInVain = lastUsual != null && usual.overlap(lastUsual) >= ALIKE;
    patience = wokeInVain ? Math.min(2 * patience, MAX_PATIENCE) : 1;
    lastUsual = usual;
    shortRest = Math.max(MIN_REST_NANOS, usual.runs.size() * REST_NANOS_PER_PROBE);
    long affordable = Math.min(shortRest * LONG_REST * patience, (nanos - began) / RESTS_IN_A_RUN);
    longRest = Math.max(shortRest * LONG_REST, affordable);
    restStart = nanos;
    mayMissHeir = false;
    rest = new Rest(usual, now, lightRestsDue == 0);
    lightRestsDue = Math.max(0, lightRestsDue - 1);
    Gear.resting();
  }
}
