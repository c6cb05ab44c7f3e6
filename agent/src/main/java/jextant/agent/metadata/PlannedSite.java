package jextant.agent.metadata;

/** A call of the original code that a plan guards or watches. */
public class PlannedSite {
  public final Plan plan;
  public final Original method;
  public final int index;
  public final int line;
  public final String callee;

  /** Identifies the call, and is the same under any plan. */
  public final String key;

  PlannedSite(Fields site, Plan plan) {
    this.plan = plan;
    method = new Original(site);
    index = site.number("index");
    line = site.numberOrNone("line");
    callee = site.text("callee");
    key = method.className + ";" + method.name + method.descriptor + index;
  }
}
