"""Accumulates the results for each method over all its calling contexts."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.integers.solver import Solver
from jextant_analysis.loops.interpreter.events import (
    CodePoint,
    Event,
    Failure,
    LoopRun,
    Risk,
    ThrowPath,
)
from jextant_analysis.loops.limits import Meter, UndecidedError, WorkBudget, undecided_on_failure
from jextant_analysis.loops.result import Variant
from jextant_analysis.loops.verdicts.dependences import DependenceTest
from jextant_analysis.loops.verdicts.parallelism import Assessment, Rank, at, findings
from jextant_bytecode.classes import MethodInfo

# Counting tests every pair, and so goes on where a verdict would stop.
_COUNTING_SHARE = 50


@dataclass
class Record:
    """The findings by the loops' ordinals, and the positions of the instructions that may throw.

    `problem` is set if some context of the method could not be analysed.
    """

    loops: dict[int, Assessment] = field(default_factory=dict)
    risks: dict[int, set[Risk]] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    problem: str | None = None


class Ledger:
    def __init__(self, variant: Variant, budget: WorkBudget, counts: bool):
        self._variant, self._budget, self._counts = variant, budget, counts
        self._records: dict[MethodInfo, Record] = {}

    def __getitem__(self, method: MethodInfo) -> Record:
        return self._records.setdefault(method, Record())

    def add(self, memory: Memory, events: Sequence[Event], only: MethodInfo | None = None) -> None:
        for event in events:
            if isinstance(event, Failure):
                self._fail(event.point, event.risk)
            elif isinstance(event, ThrowPath):
                for position in event.positions:
                    self._fail(CodePoint(event.frame, position), Risk.THROW)
            elif isinstance(event, LoopRun) and only in (None, event.frame.method):
                loops = self[event.frame.method].loops
                before = loops.get(event.loop.ordinal, Assessment())
                loops[event.loop.ordinal] = self._judge(memory, event, before)

    def _fail(self, cause: CodePoint, risk: Risk) -> None:
        for point in cause.stack():
            if point.frame.is_judged:
                record = self[point.frame.method]
                risks = record.risks.setdefault(point.position, set())
                risks.add(risk if point is cause else Risk.CALL)
                if point.position not in record.reasons and point.frame.forest.loops:
                    record.reasons[point.position] = risk + at(cause, point.frame.method)

    def _judge(self, memory: Memory, run: LoopRun, found: Assessment) -> Assessment:
        if found.rank is Rank.SEQUENTIAL and not self._counts:
            return found
        steps = self._budget.steps * (_COUNTING_SHARE if self._counts else 1)
        solver = Solver(memory.symbols, Meter(steps), self._budget.operations)
        try:
            with undecided_on_failure():
                for each in findings(run, DependenceTest(memory, solver, run, self._variant)):
                    found = found.meet(each)
                    if found.rank >= Rank.UNKNOWN and not self._counts:
                        break
        except UndecidedError as error:
            return found.meet(Assessment(Rank.UNKNOWN, str(error)))
        return found
