"""Code versioning: copies parts of a method, so that one class test serves a loop or several calls.

Before:

    Filter f = next();
    for (int x : values) sum += f.apply(x);

After:

    Filter f = next();
    if (f != null && f.getClass() == Blur.class) for (int x : values) sum += ((Blur) f).apply(x);
    else for (int x : values) sum += f.apply(x);

The method is walked with a *state*: for each region, the arm that its value is known to be of, or
that it has missed them all, or nothing. Each segment of code is written once for each state
that reaches it. What is known is forgotten where none of the region's calls can follow, and there
the copies join. So a test is left out on every path that has passed one already, or a branch that
implies one. Every path runs the instructions that it ran before, in their order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from jextant_bytecode.graphs import reverse_postorder
from jextant_bytecode.ir.cfg import falls_through, jump_targets
from jextant_bytecode.ir.instructions import Frame, Item, Label, Marker
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Ssa, Value
from jextant_bytecode.ir.structure import Structure
from jextant_specializer.passes.devirtualize.plan import GuardPoint, Region
from jextant_specializer.tags import ClassTest

UNKNOWN, MISSED = -2, -1


class Vertex(NamedTuple):
    """A position, reached with an arm's number for each region, or `UNKNOWN` or `MISSED`.

    `unfinished` has each `new` that awaits its constructor, with the vertex that ran it. The
    verifier lets no two copies of such an object meet. The regions in `peeled` are in the iteration
    that has made their test, so that each copy of their loop is entered at its header.
    """

    position: int
    known: tuple[int, ...]
    unfinished: tuple[tuple[int, "Vertex"], ...] = ()
    peeled: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Segment:
    """A copy of the instructions at `positions`, and the vertices that follow, by position."""

    positions: range
    exits: dict[int, Vertex]
    handlers: dict[int, Vertex]


@dataclass(frozen=True)
class Fork:
    """The class tests of the region with this number. `arms` are by their numbers too."""

    region: int
    point: GuardPoint
    arms: dict[int, Vertex]
    missed: Vertex
    handlers: dict[int, Vertex] = field(default_factory=dict)


def first_position(value: Value) -> int:
    """Where a value comes into being. A parameter does so before the code."""
    return -1 if isinstance(value, Parameter) else value.position


def extent(structure: Structure, value: Value, goals: Sequence[int]) -> set[int]:
    """The positions at which the value exists, and may yet reach one of the goals."""
    found = structure.leading_to(goals, first_position(value))
    return found - {value.position} if isinstance(value, Result) else found


def loop_extent(structure: Structure, header: int) -> set[int]:
    loop = structure.loops_around(structure.block_at(header))[-1]
    return {position for block in loop.blocks for position in block.positions}


class Versions:
    """The graph of the copies. `vertices` is in reverse postorder, so only loops jump backwards."""

    def __init__(self, ssa: Ssa, regions: Sequence[Region]):
        self._ssa, self._regions = ssa, regions
        self._items = ssa.code.items
        self._structure = structure = Structure(ssa.graph)
        self.places = ssa.code.label_positions()
        calls = {call.index: call.position for call in ssa.code.calls()}
        self._extents = [
            extent(structure, r.value, [*map(calls.__getitem__, r.indexes), *r.further])
            if r.loop is None
            else loop_extent(structure, r.loop)
            for r in regions
        ]
        self._cuts = {point.position for region in regions for point in region.points}
        self._cuts.update(at + 1 for each in self._extents for at in each if at + 1 not in each)
        self._unfinished = _unfinished(ssa, structure)
        entry, step = Vertex(0, (UNKNOWN,) * len(regions)), cache(self._step)
        order = reverse_postorder(entry, lambda vertex: _following(step(vertex)))
        self.vertices = {vertex: step(vertex) for vertex in order}

    def _step(self, vertex: Vertex) -> Segment | Fork:
        start = vertex.position
        block = self._structure.block_at(start)
        handlers = {
            each.positions.start: self._follow(vertex, range(0), each.positions.start)
            for each in block.handlers
        }
        if fork := next(self._forks(vertex), None):
            return replace(fork, handlers=handlers)
        stop = block.positions.stop
        positions = range(start, next((p for p in range(start + 1, stop) if p in self._cuts), stop))
        last = self._items[positions[-1]]
        targets = [self.places[label] for label in jump_targets(last)]
        targets += [positions.stop] if falls_through(last) else []
        return Segment(
            positions, {at: self._follow(vertex, positions, at) for at in targets}, handlers
        )

    def _forks(self, vertex: Vertex) -> Iterator[Fork]:
        for number, region in enumerate(self._regions):
            tested = [n for n, arm in enumerate(region.arms) if arm.test is not ClassTest.BRANCH]
            for point in region.points:
                if point.position == vertex.position and vertex.known[number] == UNKNOWN and tested:
                    peeled = vertex.peeled if region.loop is None else vertex.peeled | {number}
                    after = vertex._replace(peeled=peeled)
                    arms = {arm: _in_arm(after, number, arm) for arm in tested}
                    yield Fork(number, point, arms, _in_arm(after, number, MISSED))

    def _follow(self, vertex: Vertex, positions: range, target: int) -> Vertex:
        """`positions` have run on the way. There are none on the way to a handler."""
        known = []
        for region, inside, arm in zip(self._regions, self._extents, vertex.known, strict=True):
            if isinstance(region.value, Phi) and region.value.position == target:
                arm = UNKNOWN
            for edge in region.implied if positions and arm == UNKNOWN else ():
                if (edge.source, edge.target) == (positions[-1], target):
                    names = [each.receiver for each in region.arms]
                    arm = names.index(edge.receiver) if edge.receiver in names else UNKNOWN
            known.append(arm if target in inside else UNKNOWN)
        makers = dict(vertex.unfinished)
        unfinished = tuple(
            (new, vertex if new in positions else makers[new])
            for new in self._unfinished.get(target, ())
        )
        peeled = (
            n for n in vertex.peeled if known[n] != UNKNOWN and self._regions[n].loop != target
        )
        return Vertex(target, tuple(known), unfinished, frozenset(peeled))


def _in_arm(vertex: Vertex, region: int, arm: int) -> Vertex:
    return vertex._replace(known=(*vertex.known[:region], arm, *vertex.known[region + 1 :]))


def _following(step: Segment | Fork) -> Iterator[Vertex]:
    yield from step.handlers.values()
    if isinstance(step, Fork):
        yield from (*reversed(step.arms.values()), step.missed)
    else:
        yield from sorted(step.exits.values(), key=lambda vertex: -vertex.position)


def can_version(ssa: Ssa) -> bool:
    """An object that awaits its constructor is followed on the stack only, as `javac` has it."""
    frames = (item for item in ssa.code.items if isinstance(item, Frame))
    return not any(isinstance(type_, Label) for frame in frames for type_ in frame.locals)


def _unfinished(ssa: Ssa, structure: Structure) -> dict[int, list[int]]:
    """For each position, those of the `new`s that have run and whose constructors have not."""
    found: dict[int, list[int]] = {}
    for new in sorted(ssa.operands):
        if not _is(ssa.code.items[new], Op.NEW):
            continue
        pending, seen = [new + 1], set()
        while pending:
            if (at := pending.pop()) in seen:
                continue
            seen.add(at)
            found.setdefault(at, []).append(new)
            if _is(ssa.code.items[at], Op.INVOKESPECIAL) and ssa.operands[at][0] == Result(new):
                continue
            block = structure.block_at(at)
            if at + 1 in block.positions:
                pending.append(at + 1)
            else:
                stacks = {b: ssa.entries[b][ssa.code.max_locals :] for b in block.successors}
                pending += [b.positions.start for b, held in stacks.items() if Result(new) in held]
    return found


def _is(item: Item, op: Op) -> bool:
    return not isinstance(item, Marker) and item.op is op
