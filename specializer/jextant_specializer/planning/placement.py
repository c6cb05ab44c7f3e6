"""Where the class tests for one value may stand, and how often they would run there.

*Early* is at the value's definition, which SSA finds through any copies and casts. That test is the
stricter one: it also runs, and may fail, on paths that make no call. *Late* is before the first
call on each path, or before the outermost loop around that call which the value does not change in.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from jextant_bytecode.ir.cfg import Block, writes_local
from jextant_bytecode.ir.instructions import FieldAccess, Item, Local, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.ssa import Caught, Parameter, Phi, Value
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.plan import Point
from jextant_specializer.planning.context import Shape
from jextant_specializer.planning.uses import Use
from jextant_specializer.rewrites.versioning import extent, first_position


@dataclass(frozen=True)
class Stand:
    """A point, in words too, and how often a test there would run."""

    point: Point
    how: str
    executions: float


def early(shape: Shape, value: Value) -> list[Stand] | None:
    structure, at = shape.structure, first_position(value)
    point: Point | None = None
    if isinstance(value, Parameter):
        point = Point(0, slot=value.slot)
    elif isinstance(value, Phi):
        block = structure.block_at(at)
        if value.slot >= shape.ssa.code.max_locals:
            point = Point(at) if value.slot == len(shape.ssa.entries[block]) - 1 else None
        elif _is_read(shape, block, value.slot):
            point = Point(at, slot=value.slot)
    elif not isinstance(value, Caught) and not _is_unfinished(shape.ssa.code.items[at]):
        following = structure.block_at(at + 1)
        is_only_way = at in following.positions or len(structure.predecessors[following]) == 1
        point = Point(at + 1) if is_only_way else None
    how = "at the method's entry" if at < 0 else "where the value is defined"
    return [Stand(point, how, max(1.0, shape.frequencies.at(at)))] if point else None


def late(shape: Shape, value: Value, uses: Sequence[Use]) -> list[Stand] | None:
    stands = []
    for use in uses:
        if steady := _steady_loops(shape, value, use):
            stand = next(_before_loops(shape, value, steady), None)
        else:
            point = Point(use.call.position, operand=use.operand)
            stand = (
                Stand(point, "before its first call", use.calls)
                if use.operand is not None
                else None
            )
        if stand is None:
            return None
        stands.append(stand)
    return _without_dominated(shape, stands)


def in_first_iteration(shape: Shape, loop: Loop, field: str, uses: Sequence[Use]) -> list[Stand]:
    how = f"in the first iteration of the loop, which reads the field {field}"
    entries = shape.frequencies.entering(loop)
    stands = [Stand(Point(use.call.position, operand=use.operand), how, entries) for use in uses]
    return _without_dominated(shape, stands)


def innermost_steady_loop(shape: Shape, value: Value, use: Use) -> Loop | None:
    return next(reversed(_steady_loops(shape, value, use)), None)


def executions(shape: Shape, value: Value, stands: Sequence[Stand]) -> float:
    """No path runs two tests on one value."""
    defined = shape.frequencies.at(first_position(value))
    most = max(stand.executions for stand in stands)
    return max(1.0, min(sum(stand.executions for stand in stands), max(defined, most)))


def copied_bytes(shape: Shape, value: Value, starts: Iterable[int], goals: Sequence[int]) -> int:
    """The size of the code that each arm would get a copy of."""
    inside, found, pending = extent(shape.structure, value, goals), set[int](), list(starts)
    while pending:
        if (at := pending.pop()) in inside and at not in found:
            found.add(at)
            block = shape.structure.block_at(at)
            following = [each.positions.start for each in block.successors + block.handlers]
            pending += [at + 1] if at + 1 in block.positions else following
    return size_of(shape.ssa.code.items[at] for at in found)


def field_read(shape: Shape, value: Value) -> tuple[Value, FieldAccess] | None:
    """The object and the field, if the value is loaded from one."""
    at = first_position(value)
    item = shape.ssa.code.items[at] if at >= 0 and not isinstance(value, Phi | Caught) else None
    if isinstance(item, FieldAccess) and item.op is Op.GETFIELD:
        return shape.ssa.operands[at][0], item
    return None


def _is_unfinished(item: Item) -> bool:
    """An object has no class to ask for before its constructor has run."""
    return isinstance(item, TypeOperation) and item.op is Op.NEW


def _steady_loops(shape: Shape, value: Value, use: Use) -> list[Loop]:
    """The loops around the call that the value is defined outside of, the outermost first."""
    structure, at = shape.structure, first_position(value)
    around = structure.loops_around(structure.block_at(use.call.position))
    return [loop for loop in around if at < 0 or structure.block_at(at) not in loop.blocks]


def _before_loops(shape: Shape, value: Value, loops: Sequence[Loop]) -> Iterator[Stand]:
    """The local may hold a cast of the value."""
    ssa = shape.ssa
    for loop in loops:
        for slot, held in enumerate(ssa.entries[loop.header][: ssa.code.max_locals]):
            is_same = held is not None and ssa.without_casts(held) == value
            if is_same and _is_read(shape, loop.header, slot):
                point = Point(loop.header.positions.start, slot=slot)
                yield Stand(point, "before the loop", shape.frequencies.entering(loop))
                break


def _without_dominated(shape: Shape, stands: Sequence[Stand]) -> list[Stand]:
    distinct = {stand.point.position: stand for stand in stands}
    return [
        stand
        for at, stand in distinct.items()
        if not any(other != at and shape.structure.always_precedes(other, at) for other in distinct)
    ]


def _is_read(shape: Shape, start: Block, slot: int) -> bool:
    """Whether the code may load the local as it is here. Only then is it sure to be set."""
    items, pending, seen = shape.ssa.code.items, [start], {start}
    while pending:
        block = pending.pop()
        own = (items[at] for at in block.positions)
        first = next((x for x in own if isinstance(x, Local) and x.slot == slot), None)
        if first is not None and not writes_local(first):
            return first.op is Op.ALOAD
        following = [each for each in block.successors if first is None and each not in seen]
        seen.update(following)
        pending += following
    return False
