package jextant.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.LinkedHashMap;
import java.util.Map;
import jextant.agent.profile.History;
import jextant.agent.profile.ProfileFile;
import jextant.agent.profile.Run;
import jextant.agent.profile.Tally;
import jextant.agent.runtime.Reentry;

/**
 * One recording, with its file. The probes' counts only grow, so a session's are the differences
 * over the times that it was listening. Any thread may use it.
 */
public final class Session {
  private static SharedProbes shared;
  private static int sessions;

  private final SharedProbes probing;
  private final Run run;
  private final ProfileFile file;
  private final Saver saver = new Saver(this);
  private final History history = new History();

  /** The counts up to the last pause. */
  private Tally kept = new Tally();

  /** The probes' counts when listening last began, or null if this session has had all of them. */
  private Tally baseline;

  private boolean paused;
  private boolean closed;
  private long savedMillis;

  private Session(Options options, SharedProbes probing) {
    this.probing = probing;
    this.run = new Run(options.sessionId, probing.mode, options.startMillis);
    this.file = new ProfileFile(options.destination(), options.append);
  }

  /**
   * Starts recording. With {@code late}, the classes that are loaded already get probes too. While
   * another session is open, this one shares its probes, and so its mode and its choice of classes.
   */
  public static Session open(Options options, Instrumentation instrumentation, boolean late)
      throws IOException {
    Session session;
    synchronized (Session.class) {
      boolean joins = shared != null;
      shared = joins ? shared : new SharedProbes(options, instrumentation, late);
      sessions++;
      session = new Session(options, shared);
      session.run.isPartial = late || joins;
      shared.listen(session.history);
      session.baseline = joins ? shared.snapshot(false) : null;
    }
    session.saver.start(options.intervalMillis, !session.file.exists());
    return session;
  }

  /** Brings the file up to date, and returns its path. */
  public synchronized String save() throws IOException {
    if (!closed) {
      // A pending interrupt would close the channel that holds the lock.
      boolean wasInterrupted = Thread.interrupted();
      boolean outermost = Reentry.enter();
      try {
        Tally counts = counts();
        history.addTo(counts);
        probing.addDrift(counts);
        file.save(run, counts);
        savedMillis = System.currentTimeMillis();
      } finally {
        Reentry.leave(outermost);
        if (wasInterrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
    return path();
  }

  /** Forgets the counts so far. The loaded classes stay listed. */
  public synchronized void reset() {
    if (!closed) {
      run.isPartial = true;
      kept = new Tally();
      baseline = probing.snapshot(true);
      history.clear();
    }
  }

  public synchronized void pause() {
    if (!closed && !paused) {
      run.isPartial = true;
      kept.addCountsBetween(baseline == null ? new Tally() : baseline, probing.snapshot(false));
      paused = true;
      probing.stopListening(history);
    }
  }

  public synchronized void resume() {
    if (!closed && paused) {
      probing.listen(history);
      baseline = probing.snapshot(false);
      paused = false;
    }
  }

  /** Saves a last time. The last session to close takes the probes out. */
  public synchronized void close() {
    if (closed) {
      return;
    }
    saveLast();
    saver.stop();
    if (!paused) {
      probing.stopListening(history);
    }
    synchronized (Session.class) {
      if (--sessions == 0) {
        shared = null;
        probing.remove();
      }
    }
  }

  /** Times are milliseconds since 1970, and 0 if there has been no save. */
  public synchronized Map<String, Object> status() {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("mode", run.mode.toString());
    status.put("state", closed ? "closed" : paused ? "paused" : "recording");
    status.put("resting", probing.isOffPeriod());
    status.put("destfile", path());
    status.put("sessionid", run.label);
    status.put("started", run.startMillis);
    status.put("saved", savedMillis);
    status.put("classes", (long) probing.classes());
    return status;
  }

  String path() {
    return file.toString();
  }

  /** At exit, a save that began after this one would be cut short, and leave its files behind. */
  synchronized void saveLast() {
    saver.saveOrWarn();
    closed = true;
  }

  private Tally counts() {
    Tally now = probing.snapshot(false);
    if (baseline == null && !paused) {
      return now;
    }
    Tally own = now.withCountsOf(kept);
    if (!paused) {
      own.addCountsBetween(baseline, now);
    }
    return own;
  }
}
