"""Checks the paths to a `throw`. The interpreter skips them, but a failing iteration runs one."""

from collections.abc import Collection, Iterator, Sequence

from jextant_analysis.java_types import ARRAY_LOADS, ARRAY_STORES
from jextant_analysis.loops.heap.state import elements_of
from jextant_analysis.loops.interpreter.events import Access, CodePoint, Event, ThrowPath
from jextant_bytecode.classes import CONSTRUCTOR
from jextant_bytecode.ir.instructions import FieldAccess, Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Result

_TEXTS = ("String", "StringBuilder", "StringBuffer")
_NUMBERS = ("Math", "Boolean", "Integer", "Long", "Float", "Double")
_MESSAGE_MAKERS = {f"java/lang/{name}" for name in _TEXTS + _NUMBERS}


def doubtful_points(events: Sequence[Event]) -> Iterator[CodePoint]:
    """Where such a path does more than build an exception from data that the loop never writes."""
    accesses = (each for each in events if isinstance(each, Access))
    written = {each.field.simple_name for each in accesses if each.is_write}
    for skipped in events:
        if isinstance(skipped, ThrowPath):
            places = (at for at in skipped.positions if _may_conflict(skipped, at, written))
            yield from (CodePoint(skipped.frame, at) for at in places)


def _may_conflict(skipped: ThrowPath, position: int, written: Collection[str]) -> bool:
    forest = skipped.frame.forest
    item = forest.operations[position]
    if isinstance(item, FieldAccess):
        return item.op in (Op.PUTFIELD, Op.PUTSTATIC) or item.name in written
    if isinstance(item, Invoke):
        return item.name != CONSTRUCTOR and item.owner not in _MESSAGE_MAKERS
    if item.op in ARRAY_LOADS:
        return elements_of(ARRAY_LOADS[item.op]).name in written
    if item.op in ARRAY_STORES:
        # The array of a call with variable arity is allocated on the same path.
        array = forest.ssa.operands[position][0]
        if not isinstance(array, Result) or array.position not in skipped.positions:
            return True
        return forest.operations[array.position].op is not Op.ANEWARRAY
    return False
