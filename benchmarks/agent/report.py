"""The agent's tables and targets. Each function adds one part of the experiment to the results."""

from collections.abc import Mapping
from dataclasses import dataclass

from benchmarks.agent.accuracy import HOT_SHARE, Accuracy
from benchmarks.agent.rounds import added_ratio
from benchmarks.agent.sides import TOOLS, Side
from benchmarks.harness.programs import Program
from benchmarks.harness.results import (
    Finding,
    Results,
    at_most,
    holds_unless,
    is_beyond,
    show,
)
from benchmarks.harness.turns import Round, Series, ratio, timing_tables

POINTS = 5
SAMPLED_MEAN = 1.10
SAMPLED_CEILING = 1.25
EXACT_MEAN = 2.5
GUARDS_MEAN = 1.03
START_UP_OVER_JACOCO = 1.5
# Two JVMs on the same jars differ by about this much.
SAME_SPEED = 1.05

_TOOLS_COMPARED = [*((tool, Side.PLAIN) for tool in TOOLS), (Side.SAMPLED, Side.JACOCO)]


@dataclass(frozen=True)
class SameSpeed:
    """What the two profiles led to. Jars that differ only in their metadata get no `rounds`."""

    sampled_rewrites: int
    exact_rewrites: int
    rounds: list[Round]


def accuracy(results: Results, programs: Mapping[Program, Accuracy]) -> None:
    header = ["Program", "Hot sites", "Worst, points", "Worst site", "Calls, sampled / exact"]
    # These are no failure by themselves: identity hash codes and timing steer some programs.
    header += ["Methods in one recording only"]
    rows = results.add_table("Accuracy of sampling", header)
    for program, one in programs.items():
        errors = (f"{one.worst_points:.1f}", f"`{one.worst_site}`", f"{one.total_ratio:.3f}")
        rows.append([program.name, one.hot_sites, *errors, one.unshared_methods])
    wrong = (program for program, one in programs.items() if one.worst_points > POINTS)
    text = f"at the sites with {HOT_SHARE:.0%} of the calls, shares are within {POINTS} points"
    results.findings.append(holds_unless(wrong, text))


def start_up(results: Results, series: Series) -> None:
    results.tables += timing_tables("Start-up", series, _TOOLS_COMPARED)
    rows = results.add_table("Start-up: added time", ["Program", "sampled / JaCoCo"])
    for program, rounds in series.items():
        own = added_ratio([rounds], Side.SAMPLED, Side.JACOCO)
        rows.append([program.name, None if own is None else f"{own:.2f}×"])
    title = "start-up, sampled over JaCoCo"
    whole = ratio(series.values(), Side.SAMPLED, Side.JACOCO)
    results.findings.append(at_most(f"{title}, whole times:", whole, START_UP_OVER_JACOCO))
    added = added_ratio(series.values(), Side.SAMPLED, Side.JACOCO)
    if added is None:
        results.add_misses([f"{title}: JaCoCo added none, so the machine was too noisy"])
    else:
        results.findings.append(at_most(f"{title}, added times:", added, START_UP_OVER_JACOCO))


def steady_state(results: Results, series: Series) -> None:
    pairs = [(Side.CONTROL, Side.PLAIN), *_TOOLS_COMPARED]
    results.tables += timing_tables("Steady state", series, pairs)
    programs = series.values()
    versus = ratio(programs, Side.SAMPLED, Side.JACOCO)
    results.findings += [
        at_most("sampled costs", ratio(programs, Side.SAMPLED, Side.PLAIN), SAMPLED_MEAN),
        Finding(versus.mean < 1, f"sampled takes {show(versus)} JaCoCo's time (target: below 1×)"),
        at_most("exact costs", ratio(programs, Side.EXACT, Side.PLAIN), EXACT_MEAN),
    ]
    for program, rounds in series.items():
        own = ratio([rounds], Side.SAMPLED, Side.PLAIN)
        results.findings.append(at_most(f"on {program.name}, sampled costs", own, SAMPLED_CEILING))


def same_speed(results: Results, programs: Mapping[Program, SameSpeed]) -> None:
    header = ["Program", "Rewrites, sampled", "Rewrites, exact", "Jars"]
    rows = results.add_table("Jars specialized from each profile", header)
    for program, one in programs.items():
        jars = "differ" if one.rounds else "identical, not timed"
        rows.append([program.name, one.sampled_rewrites, one.exact_rewrites, jars])
    series = {program: one.rounds for program, one in programs.items() if one.rounds}
    if not series:
        return
    pairs = [(Side.SAMPLED, Side.EXACT), (Side.CONTROL, Side.EXACT)]
    results.tables += timing_tables("Speed of those jars", series, pairs)
    apart = (
        program
        for program, rounds in series.items()
        if is_beyond(ratio([rounds], Side.SAMPLED, Side.EXACT), SAME_SPEED)
        or is_beyond(ratio([rounds], Side.EXACT, Side.SAMPLED), SAME_SPEED)
    )
    text = f"the jars from the two profiles are within {SAME_SPEED - 1:.0%} of each other"
    mean = ratio(series.values(), Side.SAMPLED, Side.EXACT)
    results.findings += [
        holds_unless(apart, text),
        at_most("the time of the sampled profile's jars over the exact one's is", mean, 1),
    ]


def guards(results: Results, series: Series) -> None:
    pairs = [(Side.GUARDS, Side.PLAIN), (Side.CONTROL, Side.PLAIN)]
    results.tables += timing_tables("Guards mode", series, pairs)
    cost = ratio(series.values(), Side.GUARDS, Side.PLAIN)
    results.findings.append(at_most("guards mode costs", cost, GUARDS_MEAN))
