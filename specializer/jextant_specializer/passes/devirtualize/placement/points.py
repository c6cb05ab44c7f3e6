"""Where the class tests for one value may stand, and how often they would run there.

*Early* is at the value's definition, which SSA finds through any copies and casts. That test is the
stricter one: it also runs, and may fail, on paths that make no call. *Late* is before the first
call on each path, or before the outermost loop around that call which the value does not change in.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import Block, writes_local
from jextant_bytecode.ir.instructions import FieldAccess, Item, Local, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.ssa import Caught, Parameter, Phi, Value
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.passes.devirtualize.candidates.uses import Use
from jextant_specializer.passes.devirtualize.context import MethodFlow
from jextant_specializer.passes.devirtualize.plan import GuardPoint
from jextant_specializer.passes.devirtualize.rewrite.versions import extent, first_position


@dataclass(frozen=True)
class WeightedPoint:
    """A point for a guard, `how` reports describe it, and how often a test there would run."""

    point: GuardPoint
    how: str
    executions: float


def early(flow: MethodFlow, value: Value) -> list[WeightedPoint] | None:
    structure, at = flow.structure, first_position(value)
    point: GuardPoint | None = None
    if isinstance(value, Parameter):
        point = GuardPoint(0, slot=value.slot)
    elif isinstance(value, Phi):
        block = structure.block_at(at)
        if value.slot >= flow.ssa.code.max_locals:
            point = GuardPoint(at) if value.slot == len(flow.ssa.entries[block]) - 1 else None
        elif _is_read(flow, block, value.slot):
            point = GuardPoint(at, slot=value.slot)
    elif not isinstance(value, Caught) and not _is_unfinished(flow.ssa.code.items[at]):
        following = structure.block_at(at + 1)
        is_only_way = at in following.positions or len(structure.predecessors[following]) == 1
        point = GuardPoint(at + 1) if is_only_way else None
    how = "at the method's entry" if at < 0 else "where the value is defined"
    return [WeightedPoint(point, how, max(1.0, flow.frequencies.at(at)))] if point else None


def late(flow: MethodFlow, value: Value, uses: Sequence[Use]) -> list[WeightedPoint] | None:
    placements = []
    for use in uses:
        if steady := _steady_loops(flow, value, use):
            placement = next(_before_loops(flow, value, steady), None)
        else:
            point = GuardPoint(use.call.position, operand=use.operand)
            placement = (
                WeightedPoint(point, "before its first call", use.calls)
                if use.operand is not None
                else None
            )
        if placement is None:
            return None
        placements.append(placement)
    return _without_dominated(flow, placements)


def in_first_iteration(
    flow: MethodFlow, loop: Loop, field: str, uses: Sequence[Use]
) -> list[WeightedPoint]:
    how = f"in the first iteration of the loop, which reads the field {field}"
    entries = flow.frequencies.entering(loop)
    placements = [
        WeightedPoint(GuardPoint(use.call.position, operand=use.operand), how, entries)
        for use in uses
    ]
    return _without_dominated(flow, placements)


def innermost_steady_loop(flow: MethodFlow, value: Value, use: Use) -> Loop | None:
    return next(reversed(_steady_loops(flow, value, use)), None)


def executions(flow: MethodFlow, value: Value, placements: Sequence[WeightedPoint]) -> float:
    """No path runs two tests on one value."""
    defined = flow.frequencies.at(first_position(value))
    most = max(placement.executions for placement in placements)
    return max(1.0, min(sum(placement.executions for placement in placements), max(defined, most)))


def copied_bytes(
    flow: MethodFlow, value: Value, starts: Iterable[int], goals: Sequence[int]
) -> int:
    """The size of the code that each arm would get a copy of."""
    inside = extent(flow.structure, value, goals)

    def following(at: int) -> set[int]:
        block = flow.structure.block_at(at)
        firsts = [each.positions.start for each in block.successors + block.handlers]
        return inside.intersection([at + 1] if at + 1 in block.positions else firsts)

    found = reachable(inside.intersection(starts), following)
    return size_of(flow.ssa.code.items[at] for at in found)


def field_read(flow: MethodFlow, value: Value) -> tuple[Value, FieldAccess] | None:
    """The object and the field, if the value is loaded from one."""
    at = first_position(value)
    item = flow.ssa.code.items[at] if at >= 0 and not isinstance(value, Phi | Caught) else None
    if isinstance(item, FieldAccess) and item.op is Op.GETFIELD:
        return flow.ssa.operands[at][0], item
    return None


def _is_unfinished(item: Item) -> bool:
    """An object has no class to ask for before its constructor has run."""
    return isinstance(item, TypeOperation) and item.op is Op.NEW


def _steady_loops(flow: MethodFlow, value: Value, use: Use) -> list[Loop]:
    """The loops around the call that the value is defined outside of, the outermost first."""
    structure, at = flow.structure, first_position(value)
    around = structure.loops_around(structure.block_at(use.call.position))
    return [loop for loop in around if at < 0 or structure.block_at(at) not in loop.blocks]


def _before_loops(flow: MethodFlow, value: Value, loops: Sequence[Loop]) -> Iterator[WeightedPoint]:
    """The local may hold a cast of the value."""
    ssa = flow.ssa
    for loop in loops:
        for slot, held in enumerate(ssa.entries[loop.header][: ssa.code.max_locals]):
            is_same = held is not None and ssa.without_casts(held) == value
            if is_same and _is_read(flow, loop.header, slot):
                point = GuardPoint(loop.header.positions.start, slot=slot)
                yield WeightedPoint(point, "before the loop", flow.frequencies.entering(loop))
                break


def _without_dominated(
    flow: MethodFlow, placements: Sequence[WeightedPoint]
) -> list[WeightedPoint]:
    distinct = {placement.point.position: placement for placement in placements}
    return [
        placement
        for at, placement in distinct.items()
        if not any(other != at and flow.structure.always_precedes(other, at) for other in distinct)
    ]


def _is_read(flow: MethodFlow, start: Block, slot: int) -> bool:
    """Whether the code may load the local as it is here. Only then is it sure to be set."""
    items, pending, seen = flow.ssa.code.items, [start], {start}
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
