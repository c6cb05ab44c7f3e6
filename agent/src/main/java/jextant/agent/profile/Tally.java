package jextant.agent.profile;

/** What the probes have recorded, summed over all the definitions of the same code. */
public final class Tally {
  final Row classes = new Row();
  final Row counts = new Row();
  final Row guards = new Row();

  /** Adds the counts of a later time, less those of an earlier. Classes stay as they are. */
  public void addCountsBetween(Tally earlier, Tally later) {
    counts.add(later.counts, 1, true);
    counts.add(earlier.counts, -1, true);
    guards.add(later.guards, 1, true);
    guards.add(earlier.guards, -1, true);
  }

  /** Returns the classes of this tally with the counts of another. */
  public Tally withCountsOf(Tally other) {
    Tally tally = new Tally();
    tally.classes.add(classes, 1, true);
    tally.counts.add(other.counts, 1, true);
    tally.guards.add(other.guards, 1, true);
    return tally;
  }

  /** Returns the number of rows gained. */
  int add(Tally other, boolean mayGrow) {
    return classes.add(other.classes, 1, mayGrow)
        + counts.add(other.counts, 1, mayGrow)
        + guards.add(other.guards, 1, mayGrow);
  }
}
