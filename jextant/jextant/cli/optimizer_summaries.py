"""The results of `specialize` and of the commands that build on it, as text."""

import math
import shlex
import statistics
from collections.abc import Iterator

from jextant import (
    Bisection,
    Comparison,
    Decision,
    Explanation,
    Optimization,
    Specialization,
    Tuned,
)
from jextant.cli.wording import count, section
from jextant_specializer.names import TUNING_NAME
from jextant_specializer.passes import PASSES, REMARK_TYPES
from jextant_specializer.settings import Promise

_RECEIVERS_SHOWN = 12


def of_specialization(result: Specialization, top: int) -> Iterator[str]:
    calling = {each.site.method for each in result.rewrites}
    calling |= {place.method for each in result.rewrites for place in each.places}
    changed = (change.method for change in result.changes)
    edited = {each.method for each in result.others}
    classes = {each.class_name for each in changed if each in calling or each not in edited}
    yield (
        f"Rewrote {count(len(result.rewrites), 'call site')} in {count(len(classes), 'class')}."
        f" Their new code takes {result.covered_share:.1%} of the profiled virtual calls."
    )
    yield from _tallies(result)
    yield from section(
        "Rewritten",
        [
            f"{each.calls:>15,}  {each.kind}  {each.site} calls {each.site.callee}:"
            f" {len(each.tested)} of {len(each.receivers)} classes, {each.coverage:.0%} of calls"
            for each in result.rewrites
        ],
        top,
    )
    for kind in REMARK_TYPES.values():
        rows = [f"{number:>15,}  {text}" for number, text in kind.rows(result.of(kind))]
        yield from section(kind.heading, rows, min(top, 5))
    yield from section(
        "Hot but left alone",
        [f"{each.calls:>15,}  {each.site}: {each.reason}" for each in result.skipped],
        min(top, 5),
    )
    yield ""
    limit = "under stress" if result.budget is None else f"of a budget of {result.budget:,}"
    yield f"Code growth: {result.growth:,} bytes, {limit}"
    yield f"Profile match: {result.profile_match:.0%}"
    yield f"Wrote {count(len(result.files), 'copy')} to {result.output}"


def _tallies(result: Specialization) -> Iterator[str]:
    """A pass that the user has asked for is named even if it did nothing."""
    for each in PASSES:
        applied = [r for r in result.of(each.remark) if r.verdict] if each.remark else []
        is_wanted = each.promise is not Promise.DROP_IN and result.settings.allows(each.promise)
        if each.remark and (applied or is_wanted):
            methods = count(len({remark.method for remark in applied}), "method")
            yield f"{each.remark.action} {count(len(applied), each.remark.noun)} in {methods}."


def of_comparison(result: Comparison) -> Iterator[str]:
    yield result.note
    if result.difference:
        yield result.difference
    before, after = map(statistics.median, (result.original_seconds, result.specialized_seconds))
    runs = count(len(result.original_seconds), "run")
    yield f"Time: {before:.2f} s original, {after:.2f} s specialized (median of {runs} each)"
    low, high = result.interval
    if result.same_output:
        bounded = f"95% interval {low:.2f}x to {high:.2f}x: {result.verdict}"
        certainty = bounded if math.isfinite(high) else "too few runs for an interval"
        yield f"Speedup: {result.speedup:.2f}x ({certainty})"


def of_optimization(result: Optimization, top: int) -> Iterator[str]:
    yield from of_specialization(result.specialization, top)
    yield from (f"Kept the profile as {result.profile}", "")
    if result.tuned:
        yield from _of_tuning(result.tuned)
        yield from (f"To repeat this choice: --tuning {result.profile.with_name(TUNING_NAME)}", "")
    yield from of_comparison(result.comparison)


def _of_tuning(tuned: Tuned) -> Iterator[str]:
    yield "Plans:"
    for each in tuned.trials:
        timed = each.speedup and f"{each.speedup:.2f}x in {count(each.runs, 'run')}"
        yield f"  {each.name:<15}{timed or f'not run: {each.skipped}'}"
    yield tuned.note


def of_bisection(result: Bisection) -> Iterator[str]:
    planned = count(result.planned, "rewrite")
    found = len({each.scope for each in result.remarks})
    if result.keep is None:
        yield f"The plan has {planned}, and leaves the output and the exit code as they were."
        return
    subject = "this one changes" if found == 1 else f"these {found} together change"
    yield f"Of {planned}, {subject} the result ({count(result.trials, 'plan')} tried):"
    for each in result.rewrites:
        yield f"  {each.kind}  {each.site} calls {each.site.callee}"
        yield from (f"    in {place.method}: {place.how}" for place in each.places)
        yield from (f"    {note}" for note in each.notes)
    yield from (f"  {each.verdict}  {each}: {each.reason}" for each in result.others)
    yield from ("", result.difference or "", "")
    yield f"To keep it out, add: --keep {shlex.quote(result.keep)}"
    if result.is_enough:
        yield "With that, the result is the original's."
    else:
        yield "Other rewrites still change the result then. Bisect again with it to find the next."


def of_explanation(explanation: Explanation) -> Iterator[str]:
    for decision in explanation.decisions:
        yield from _of_decision(decision)
    for each in explanation.others:
        yield from (str(each), f"  {each.verdict or 'left alone'}: {each.reason}")
        yield from (*(f"    {line}" for line in each.details()), "")
    for change in explanation.changes:
        name = f"{change.method}{change.method.descriptor}"
        yield from (f"{name} before:", change.before, "", f"{name} after:", change.after)


def _of_decision(decision: Decision) -> Iterator[str]:
    state = f", {decision.state}" if decision.state else ""
    yield f"{decision.site} calls {decision.site.callee} {count(decision.calls, 'time')}{state}"
    yield f"  {decision.kind or 'left alone'}: {decision.reason}"
    yield from (f"  {note}" for note in decision.notes)
    if decision.boundary:
        yield "  An unknown class may come this way:"
        yield from (f"    {step}" for step in decision.boundary)
    for place in decision.places:
        yield f"  In {place.method}{f', line {place.line}' if place.line else ''}: {place.how}"
        if place.covers != (decision.site,):
            yield from (f"    covers {site} calling {site.callee}" for site in place.covers)
    for name, calls in decision.receivers[:_RECEIVERS_SHOWN]:
        mark = "  (tested)" if name in decision.tested else ""
        yield f"  {calls / (decision.calls or 1):>7.1%}  {name}{mark}"
    if len(decision.receivers) > _RECEIVERS_SHOWN:
        yield f"  and {len(decision.receivers) - _RECEIVERS_SHOWN} more"
    yield ""
