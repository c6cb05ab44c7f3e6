"""The targets of the agent. Each function judges one part of the experiment."""

from collections.abc import Iterator, Mapping

from benchmarks.agent.accuracy import HOT_SHARE, POINTS, Accuracy
from benchmarks.agent.rounds import added_ratio
from benchmarks.agent.sides import Side
from benchmarks.harness.results import Finding, at_most, holds_unless, is_beyond, show
from benchmarks.harness.turns import Series, ratio

SAMPLED_MEAN = 1.10
SAMPLED_CEILING = 1.25
EXACT_MEAN = 2.5
GUARDS_MEAN = 1.03
START_UP_OVER_JACOCO = 1.5
# Two JVMs on the same jars differ by about this much.
SAME_SPEED = 1.05


def steady_state(series: Series) -> Iterator[Finding]:
    programs = series.values()
    yield at_most("sampled costs", ratio(programs, Side.SAMPLED, Side.PLAIN), SAMPLED_MEAN)
    each = {name: ratio([rounds], Side.SAMPLED, Side.PLAIN) for name, rounds in series.items()}
    costly = [name for name in each if each[name].mean > SAMPLED_CEILING]
    for name in costly or [max(each, key=lambda name: each[name].mean)]:
        yield at_most(f"at its worst, on {name}, sampled costs", each[name], SAMPLED_CEILING)
    versus = ratio(programs, Side.SAMPLED, Side.JACOCO)
    yield Finding(versus.mean < 1, f"sampled takes {show(versus)} JaCoCo's time (target: below 1×)")
    yield at_most("exact costs", ratio(programs, Side.EXACT, Side.PLAIN), EXACT_MEAN)


def start_up(series: Series) -> Iterator[Finding]:
    whole = ratio(series.values(), Side.SAMPLED, Side.JACOCO)
    yield at_most("start-up, sampled over JaCoCo, whole times:", whole, START_UP_OVER_JACOCO)
    added = added_ratio(series.values(), Side.SAMPLED, Side.JACOCO)
    title = "start-up, sampled over JaCoCo, added times:"
    if added is None:
        yield Finding(False, f"{title} JaCoCo added none, so the machine was too noisy")
    else:
        yield at_most(title, added, START_UP_OVER_JACOCO)


def accuracy(programs: Mapping[str, Accuracy]) -> Finding:
    wrong = [name for name, one in programs.items() if one.close_sites < one.hot_sites]
    worst = max(one.worst_points for one in programs.values())
    text = f"at the sites with {HOT_SHARE:.0%} of the calls, shares are within {POINTS} points"
    return holds_unless(wrong, f"{text} (worst: {worst:.1f})")


def same_speed(series: Series) -> Iterator[Finding]:
    apart = [
        name
        for name, rounds in series.items()
        if is_beyond(ratio([rounds], Side.SAMPLED, Side.EXACT), SAME_SPEED)
        or is_beyond(ratio([rounds], Side.EXACT, Side.SAMPLED), SAME_SPEED)
    ]
    text = f"the jars from the two profiles are within {SAME_SPEED - 1:.0%} of each other"
    yield holds_unless(apart, text)
    mean = ratio(series.values(), Side.SAMPLED, Side.EXACT)
    yield at_most("the time of the sampled profile's jars over the exact one's is", mean, 1)


def guards(series: Series) -> Finding:
    cost = ratio(series.values(), Side.GUARDS, Side.PLAIN)
    return at_most("guards mode costs", cost, GUARDS_MEAN)
