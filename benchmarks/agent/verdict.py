"""Holds the agent's results against its targets."""

import math
from collections.abc import Iterator, Mapping

from benchmarks.agent.accuracy import HOT_SHARE, POINTS, Accuracy
from benchmarks.agent.results import Results
from benchmarks.agent.rounds import Series, added_ratio, ratio
from benchmarks.agent.sides import Side
from benchmarks.catalogue import PROGRAMS, Group
from benchmarks.reporting import show
from benchmarks.timing import ROUNDS
from benchmarks.verdict import Finding, exceptions
from jextant_specializer.compare.statistics import Estimate

SAMPLED_MEAN = 1.10
SAMPLED_CEILING = 1.25
EXACT_MEAN = 2.5
GUARDS_MEAN = 1.03
START_UP_OVER_JACOCO = 1.5
# Two JVMs on the same jars differ by about this much.
SAME_SPEED = 1.05


def judge(results: Results) -> list[Finding]:
    """Only what was measured is judged. `omissions` names the rest."""
    findings = [Finding(False, error) for error in results.errors]
    if results.steady_state:
        findings += _steady_state(results.steady_state)
    if results.start_up:
        findings += _start_up(results.start_up)
    if results.accuracy:
        findings.append(_accuracy(results.accuracy))
    identical = [name for name, rewrites in results.rewrites.items() if rewrites.identical]
    if identical:
        findings.append(Finding(True, f"both profiles give the same jars: {', '.join(identical)}"))
    if results.same_speed:
        findings += _same_speed(results.same_speed)
    if results.guards:
        cost = ratio(results.guards.values(), Side.GUARDS, Side.PLAIN)
        findings.append(_at_most("guards mode costs", cost, GUARDS_MEAN))
    return findings


def omissions(results: Results) -> list[str]:
    """How the run falls short of the whole method."""
    real = {name for name, program in PROGRAMS.items() if program.group is Group.REAL}
    identical = {name for name, rewrites in results.rewrites.items() if rewrites.identical}
    parts = (results.steady_state, results.start_up, results.same_speed, results.guards)
    timed = [entry for series in parts for entry in series.items()]
    lists = {
        "steady state not measured": real - results.steady_state.keys(),
        "start-up not measured": real - results.start_up.keys(),
        "guards mode not measured": real - results.guards.keys(),
        "accuracy not measured": real - results.accuracy.keys(),
        "specialized jars not compared": PROGRAMS.keys() - results.same_speed.keys() - identical,
        f"fewer than {ROUNDS} JVMs a side": {n for n, rounds in timed if len(rounds) < ROUNDS},
        "still compiling when timed": {n for n, rs in timed if any(r.still_compiling for r in rs)},
        # Not a failure by itself: identity hash codes and timing steer some programs.
        "other methods ran in the two recordings": {
            name
            for name, one in results.accuracy.items()
            if one.missing_methods or one.extra_methods
        },
    }
    return [f"{what}: {', '.join(sorted(names))}" for what, names in lists.items() if names]


def _steady_state(series: Series) -> Iterator[Finding]:
    programs = series.values()
    yield _at_most("sampled costs", ratio(programs, Side.SAMPLED, Side.PLAIN), SAMPLED_MEAN)
    each = {name: ratio([rounds], Side.SAMPLED, Side.PLAIN) for name, rounds in series.items()}
    costly = [name for name in each if each[name].mean > SAMPLED_CEILING]
    for name in costly or [max(each, key=lambda name: each[name].mean)]:
        yield _at_most(f"at its worst, on {name}, sampled costs", each[name], SAMPLED_CEILING)
    versus = ratio(programs, Side.SAMPLED, Side.JACOCO)
    yield Finding(versus.mean < 1, f"sampled takes {show(versus)} JaCoCo's time (target: below 1×)")
    yield _at_most("exact costs", ratio(programs, Side.EXACT, Side.PLAIN), EXACT_MEAN)


def _start_up(series: Series) -> Iterator[Finding]:
    whole = ratio(series.values(), Side.SAMPLED, Side.JACOCO)
    yield _at_most("start-up, sampled over JaCoCo, whole times:", whole, START_UP_OVER_JACOCO)
    added = added_ratio(series.values(), Side.SAMPLED, Side.JACOCO)
    title = "start-up, sampled over JaCoCo, added times:"
    if added is None:
        yield Finding(False, f"{title} JaCoCo added none, so the machine was too noisy")
    else:
        yield _at_most(title, Estimate(added, 0, math.inf), START_UP_OVER_JACOCO)


def _accuracy(programs: Mapping[str, Accuracy]) -> Finding:
    wrong = [name for name, one in programs.items() if one.close_sites < one.hot_sites]
    worst = max(one.worst_points for one in programs.values())
    text = f"at the sites with {HOT_SHARE:.0%} of the calls, shares are within {POINTS} points"
    return Finding(not wrong, f"{text}{exceptions(wrong)} (worst: {worst:.1f})")


def _same_speed(series: Series) -> Iterator[Finding]:
    apart = [
        name
        for name, rounds in series.items()
        if _beyond(ratio([rounds], Side.SAMPLED, Side.EXACT), SAME_SPEED)
        or _beyond(ratio([rounds], Side.EXACT, Side.SAMPLED), SAME_SPEED)
    ]
    text = f"the jars from the two profiles are within {SAME_SPEED - 1:.0%} of each other"
    yield Finding(not apart, text + exceptions(apart))
    mean = ratio(series.values(), Side.SAMPLED, Side.EXACT)
    yield _at_most("the time of the sampled profile's jars over the exact one's is", mean, 1)


def _at_most(title: str, estimate: Estimate, limit: float) -> Finding:
    met = not _beyond(estimate, limit)
    doubt = "; the mean is above it, but not the whole interval"
    text = (
        f"{title} {show(estimate)} (limit: {limit:.2f}×{doubt * (met and estimate.mean > limit)})"
    )
    return Finding(met, text)


def _beyond(estimate: Estimate, limit: float) -> bool:
    """A bound fails when the whole interval is past it. A figure without one stands alone."""
    return (estimate.mean if estimate.high == math.inf else estimate.low) > limit
