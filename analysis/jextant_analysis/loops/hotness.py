"""Ranks loops by the iterations that a profile counted in them and in their callees."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from jextant_analysis.loops.program import InputCode
from jextant_analysis.loops.result import Loops, RankedLoop
from jextant_analysis.matching import MatchedProfile, find_method
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.instructions import Code, Invoke
from jextant_profiler.profile import MethodProfile

_ASSUMED_ITERATIONS = 10
_CALL_DEPTH = 8


def rank(classes: ClassPath, found: Loops, matched: MatchedProfile | None) -> Loops:
    if matched is None:
        return found
    loops = _WorkEstimate(classes, found, matched).hottest_first()
    return Loops(found.main, loops, (*found.notices, *_notices(loops, matched)))


class _WorkEstimate:
    """The work of a loop is its iterations, those of inner loops, and a share of its callees'."""

    def __init__(self, classes: ClassPath, found: Loops, matched: MatchedProfile):
        self._classes, self._ran = classes, matched.unchanged
        self._program = InputCode(classes)
        self._work = cache(self._add_up)
        counts_all = any(not loop.has_calls for m in self._ran.values() for loop in m.loops)
        self._loops: dict[MethodInfo, list[RankedLoop]] = {}
        self._idle: list[RankedLoop] = []
        for name, own in groupby(found.loops, lambda loop: loop.method):
            method = find_method(classes, name)
            if method and (ran := self._ran.get(method)):
                self._loops[method] = _counted(list(own), classes.code(method), ran, counts_all)
            else:
                self._idle += [replace(loop, iterations=0) for loop in own]

    def hottest_first(self) -> tuple[RankedLoop, ...]:
        work = {
            loop: self._work(method, _CALL_DEPTH)[loop.ordinal]
            for method, loops in self._loops.items()
            for loop in loops
        }
        return (*sorted(work, key=lambda loop: -work[loop]), *self._idle)

    def _add_up(self, method: MethodInfo, depth: int) -> Counter[int | None]:
        """By the loops' ordinals, with the whole method under None."""
        loops, work = self._loops.get(method, []), Counter[int | None]()
        for loop, callee in self._calls(method) if depth else ():
            # The profile does not say whose calls a method got, so each is taken to cost the same.
            made = (loop.iterations or 0) if loop else max(1, self._ran[method].calls)
            total = max(1, self._ran[callee].calls)
            share = self._work(callee, depth - 1)[None] * min(made, total) // total
            work[loop.ordinal if loop else None] += share
        for loop in reversed(loops):
            work[loop.ordinal] += loop.iterations or 0
            work[loop.parent] += work[loop.ordinal]
        return work

    def _calls(self, method: MethodInfo) -> set[tuple[RankedLoop | None, MethodInfo]]:
        """The other methods that it may call and that ran, each with the loop around the call."""
        code = self._classes.code(method)
        spans = loop_spans(code)
        loops = {_innermost(spans, loop.position): loop for loop in self._loops.get(method, [])}
        return {
            (loops.get(_innermost(spans, position)), callee)
            for position, item in enumerate(code.items)
            if isinstance(item, Invoke)
            for callee in self._program.targets(item.ref)
            if callee in self._ran and callee is not method and self._program.is_own(callee)
        }


def _innermost(spans: Sequence[range], position: int) -> int | None:
    return max((number for number, span in enumerate(spans) if position in span), default=None)


def _counted(
    loops: Sequence[RankedLoop], code: Code, ran: MethodProfile, counts_all: bool
) -> list[RankedLoop]:
    """A method's loops, the outer ones first. A probe that never ran leaves no row."""
    spans, calls = loop_spans(code), [call.position for call in code.virtual_calls()]
    counts = {loop.number: loop.iterations for loop in ran.loops}
    found: dict[int | None, RankedLoop] = {}
    for loop in sorted(loops, key=lambda loop: loop.depth):
        number = _innermost(spans, loop.position)
        if number is not None and (
            number in counts or counts_all or any(at in spans[number] for at in calls)
        ):
            found[loop.ordinal] = replace(loop, iterations=counts.get(number, 0))
        else:
            entries = found[loop.parent].iterations if loop.parent in found else max(1, ran.calls)
            guess = (entries or 0) * _ASSUMED_ITERATIONS
            found[loop.ordinal] = replace(loop, iterations=guess, estimated=bool(entries))
    return list(found.values())


def _notices(loops: Sequence[RankedLoop], matched: MatchedProfile) -> Iterator[str]:
    if matched.profile.methods and matched.share < 0.9:
        yield f"only {matched.share:.0%} of the profile matches the code; record a new one"
    if any(loop.estimated for loop in loops):
        yield "the profile has not counted every loop, so the order is a guess; record with --loops"
