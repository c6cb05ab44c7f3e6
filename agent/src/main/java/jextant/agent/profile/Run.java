package jextant.agent.profile;

import jextant.agent.host.Host;
import jextant.agent.identity.Hash64;

/** This run of the program, as distinct from the others that a profile may hold. */
public final class Run {
  public final String label;
  public final Mode mode;
  public final long startMillis;

  /** Whether the program has also run unrecorded. */
  public volatile boolean isPartial;

  final long id;

  public Run(String label, Mode mode, long startMillis) {
    this.label = label;
    this.mode = mode;
    this.startMillis = startMillis;
    // Not a UUID, whose random numbers would initialize the security providers.
    String moment = startMillis + " " + System.nanoTime();
    this.id = new Hash64().add(Host.name()).add(Host.processId()).add(moment).value();
  }
}
