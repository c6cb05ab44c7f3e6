"""Whether a loop is parallel in one calling context."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from jextant_analysis.loops.flow.reductions import updated_loads
from jextant_analysis.loops.flow.source_names import name_of, place_at, simple_name
from jextant_analysis.loops.heap.state import HeapField
from jextant_analysis.loops.interpreter.events import Access, Barrier, CodePoint, LoopRun
from jextant_analysis.loops.result import LoopAccess, Variant
from jextant_analysis.loops.verdicts.conditions import clause
from jextant_analysis.loops.verdicts.dependences import DependenceTest
from jextant_analysis.loops.verdicts.throw_paths import doubtful_points
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.ssa import Caught, Phi, Result

_Instruction = tuple[MethodInfo, int]


class Rank(IntEnum):
    PARALLEL = 0
    CONDITIONAL = 1
    REDUCTION = 2
    UNKNOWN = 3
    SEQUENTIAL = 4


@dataclass(frozen=True)
class Assessment:
    """`pairs` has the instructions that conflict. It is complete only if they are counted."""

    rank: Rank = Rank.PARALLEL
    reason: str = "no iteration touches what another one writes"
    conflict: tuple[LoopAccess, LoopAccess] | None = None
    clauses: frozenset[str] = frozenset()
    reductions: frozenset[str] = frozenset()
    pairs: frozenset[frozenset[_Instruction]] = frozenset()

    def meet(self, other: "Assessment") -> "Assessment":
        return replace(
            max(self, other, key=lambda each: each.rank),
            clauses=self.clauses | other.clauses,
            reductions=self.reductions | other.reductions,
            pairs=self.pairs | other.pairs,
        )


def findings(run: LoopRun, test: DependenceTest) -> Iterator[Assessment]:
    """Each obstacle to running the loop in parallel, from the cheap tests first."""
    frame = run.frame
    for phi, operator in run.carried.items():
        yield _carried(run, phi, operator)
    for event in run.events:
        if isinstance(event, Barrier):
            rank = Rank.UNKNOWN if event.is_unknown else Rank.SEQUENTIAL
            yield Assessment(rank, event.what + at(event.point, frame.method))
    if run.early_exit is not None:
        where = at(CodePoint(frame, run.early_exit), frame.method)
        yield Assessment(
            Rank.SEQUENTIAL, f"the number of iterations is not known when it starts{where}"
        )
    for point in doubtful_points(run.events):
        where = at(point, frame.method)
        yield Assessment(Rank.UNKNOWN, f"it uses the heap on its way to a throw statement{where}")
    accesses = [event for event in run.events if isinstance(event, Access)]
    operators = _updates(accesses)
    for first, second in _pairs(accesses):
        if test.may_conflict(first, second):
            own = operators.get(first.point)
            shared = own if own == operators.get(second.point) else None
            yield _conflict(run, test, (first, second), shared)


def at(point: CodePoint, home: MethodInfo) -> str:
    """Like ` (line 3)`, and with the method if it is another."""
    method, line = point.frame.method, point.frame.forest.code.line_at(point.position)
    parts = [] if method is home else [f"{simple_name(method.owner)}.{method.name}"]
    parts += [] if line is None else [f"line {line}"]
    return f" ({', '.join(parts)})" if parts else ""


def _conflict(
    run: LoopRun, test: DependenceTest, accesses: tuple[Access, Access], operator: str | None
) -> Assessment:
    first, second = accesses
    write, other = (_access(each.point, each.is_write) for each in accesses)
    places = frozenset((each.point.frame.method, each.point.position) for each in accesses)
    verb, home = "write" if other.is_write else "read", run.frame.method
    reason = (
        f"the write of `{write.what}`{at(first.point, home)} may meet "
        f"the {verb} of `{other.what}`{at(second.point, home)} in another iteration"
    )
    found = Assessment(Rank.SEQUENTIAL, reason, (write, other), pairs=frozenset({places}))
    words = clause(first, second) if test.variant is Variant.ELEMENT_WISE else None
    if words and not test.may_conflict_by_path(first, second):
        root = [*first.point.stack()][-1].frame.method
        words += "" if root is home else f" in {root.id}"
        return replace(found, rank=Rank.CONDITIONAL, clauses=frozenset({words}))
    if not all(map(test.is_affine, accesses)):
        return replace(found, rank=Rank.UNKNOWN, reason=f"a subscript is not affine: {reason}")
    if operator:
        names = frozenset({f"{write.what} ({operator})"})
        return replace(found, rank=Rank.REDUCTION, reductions=names)
    return found


def _pairs(accesses: Sequence[Access]) -> Iterator[tuple[Access, Access]]:
    by_field: dict[HeapField, list[Access]] = {}
    for access in accesses:
        by_field.setdefault(access.field, []).append(access)
    for group in by_field.values():
        writes, reads = ([t for t in group if t.is_write == flag] for flag in (True, False))
        for number, write in enumerate(writes):
            yield from ((write, other) for other in (*reads, *writes[number:]))


def _updates(accesses: Sequence[Access]) -> dict[CodePoint, str]:
    """The reads and writes that are halves of `place = place op value`, with their operators."""
    # Those that no write to the same field has followed, which the update would lose.
    reads: dict[HeapField, dict[CodePoint, Access]] = {}
    operators: dict[CodePoint, str] = {}
    for access in accesses:
        if not access.is_write:
            reads.setdefault(access.field, {})[access.point] = access
            continue
        frame, recent = access.point.frame, reads.pop(access.field, {})
        for position, operator in updated_loads(frame.forest, access.point.position):
            read = recent.get(CodePoint(frame, position))
            if read and read.subscript == access.subscript and read.holder.is_same(access.holder):
                operators |= {read.point: operator, access.point: operator}
    return operators


def _access(point: CodePoint, is_write: bool, what: str | None = None) -> LoopAccess:
    method, forest = point.frame.method, point.frame.forest
    what = what or place_at(method, forest, point.position)
    return LoopAccess(method.id, forest.code.line_at(point.position), is_write, what)


def _carried(run: LoopRun, phi: Phi, operator: str | None) -> Assessment:
    """The conflict is between where the loop assigns the variable, and where it first uses it."""
    frame, loop = run.frame, run.loop
    values = reachable(
        [phi], lambda each: (x for x in each.inputs if isinstance(x, Phi) and loop.defines(x))
    )
    inputs = (x for each in values for x in each.inputs if loop.defines(x))
    written = [each.position for each in inputs if isinstance(each, Result | Caught)]
    used, name = frame.forest.reads_in(loop, values), name_of(frame.method, frame.forest, phi)
    write = _access(CodePoint(frame, min(written, default=phi.position)), True, name)
    read = _access(CodePoint(frame, min(used, default=phi.position)), False, name)
    if operator:
        names = frozenset({f"{name} ({operator})"})
        return Assessment(Rank.REDUCTION, "", (write, read), reductions=names)
    lines = f" (written in line {write.line}, read in line {read.line})" if write.line else ""
    reason = f"`{name}` carries a value from one iteration to the next{lines}"
    return Assessment(Rank.SEQUENTIAL, reason, (write, read))
