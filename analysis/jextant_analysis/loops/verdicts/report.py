"""Writes the verdict of a loop from the record of its method."""

from collections.abc import Iterator

from jextant_analysis.java_types import ARRAY_ACCESSES
from jextant_analysis.loops.flow.forest import LoopForest, NestedLoop
from jextant_analysis.loops.interpreter.events import Risk
from jextant_analysis.loops.result import CheckCounts, RankedLoop
from jextant_analysis.loops.verdicts.conditions import condition
from jextant_analysis.loops.verdicts.ledger import Record
from jextant_analysis.loops.verdicts.parallelism import Assessment, Rank
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.instructions import Code, Marker
from jextant_bytecode.ir.opcodes import Op

_INDEXED = set(ARRAY_ACCESSES)
_DEREFERENCING = _INDEXED | {
    *(Op.ARRAYLENGTH, Op.GETFIELD, Op.PUTFIELD, Op.MONITORENTER),
    *(Op.INVOKEVIRTUAL, Op.INVOKEINTERFACE),
}


def verdict(
    method: MethodInfo,
    source: str | None,
    forest: LoopForest,
    loop: NestedLoop,
    record: Record,
    counts: bool,
) -> RankedLoop:
    problem, text = record.problem, forest.text_of(loop)
    if loop.ordinal not in record.loops:
        problem = problem or "no execution reaches the loop"
    found = Assessment(Rank.UNKNOWN, problem) if problem else record.loops[loop.ordinal]
    throws = problem or next((record.reasons[at] for at in text if at in record.reasons), None)

    def checks(ops: set[Op], risk: Risk) -> CheckCounts:
        items = ((at, forest.code.items[at]) for at in text)
        places = [at for at, item in items if not isinstance(item, Marker) and item.op in ops]
        safe = [at for at in places if record.risks.get(at, set()).isdisjoint((risk, Risk.THROW))]
        return CheckCounts(len(places), 0 if problem else len(safe))

    return RankedLoop(
        method.id,
        source,
        forest.code.line_at(loop.header.positions.start),
        loop.header.positions.start,
        loop.ordinal,
        loop.depth,
        loop.parent.ordinal if loop.parent else None,
        parallel=found.rank is Rank.PARALLEL,
        exception_free=throws is None,
        reason=_reason(found),
        exception_reason=throws,
        unknown=found.rank is Rank.UNKNOWN,
        conflict=found.conflict,
        condition=condition(found.clauses) if found.clauses and found.rank < Rank.UNKNOWN else None,
        reductions=tuple(sorted(found.reductions)) if found.rank is Rank.REDUCTION else (),
        null_checks=checks(_DEREFERENCING, Risk.NULL),
        bounds_checks=checks(_INDEXED, Risk.BOUNDS),
        dependences=len(found.pairs) if counts else None,
    )


def _reason(found: Assessment) -> str:
    if found.rank is Rank.UNKNOWN:
        return f"unknown: {found.reason}"
    if found.rank is Rank.CONDITIONAL:
        return f"parallel if {condition(found.clauses)}"
    if found.rank is Rank.REDUCTION:
        names = ", ".join(sorted(found.reductions))
        proviso = f", if {condition(found.clauses)}" if found.clauses else ""
        return f"a reduction: {names}{proviso}"
    return found.reason


def irreducible_verdicts(
    method: MethodInfo, source: str | None, code: Code, why: str
) -> Iterator[RankedLoop]:
    """In code that has no natural loops, each target of a backward jump stands for one."""
    spans = loop_spans(code)
    for ordinal, span in enumerate(spans):
        around = [at for at, each in enumerate(spans[:ordinal]) if span.stop <= each.stop]
        place = (code.line_at(span.start), span.start, ordinal, len(around) + 1)
        yield RankedLoop(
            method.id,
            source,
            *place,
            parent=max(around, default=None),
            parallel=False,
            exception_free=False,
            reason=f"unknown: {why}",
            exception_reason=why,
            unknown=True,
        )
