"""Peels loops and duplicates tails, one step at a time, and keeps the steps that gain."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from jextant_bytecode.ir.nodes import Node, RefusedError, size_of_nodes
from jextant_specializer.passes.load_elimination import loop_peeling
from jextant_specializer.passes.load_elimination.snapshot import Snapshot
from jextant_specializer.passes.load_elimination.spin_loops import runs_in_every_iteration
from jextant_specializer.passes.load_elimination.tail_duplication import duplicate_tail

# Each step has the whole method analysed again.
_MOST_STEPS = 12

# A step with a name that stays the same while other steps change the code.
_Step = tuple[Hashable, Callable[[], list[Node] | None]]


@dataclass(frozen=True)
class CopyLimits:
    """How many bytes may be copied."""

    peeled_bytes: int
    duplicated_bytes: int


def with_code_moved(snapshot: Snapshot, limits: CopyLimits, most_bytes: int) -> Snapshot:
    tried: set[Hashable] = set()
    for _ in range(_MOST_STEPS):
        nodes = next(_untried(snapshot, limits, most_bytes, tried), None)
        if nodes is None:
            break
        with suppress(RefusedError):
            moved = Snapshot(snapshot.problem, nodes)
            if _redundant(moved) > _redundant(snapshot):
                snapshot = moved
    return snapshot


def _redundant(snapshot: Snapshot) -> set[int | None]:
    return {snapshot.node(load).position for load in snapshot.loads if load.is_redundant} - {None}


def _untried(
    snapshot: Snapshot, limits: CopyLimits, most_bytes: int, tried: set[Hashable]
) -> Iterator[list[Node]]:
    for steps in (_peelings, _duplications):
        for name, step in steps(snapshot, limits):
            if name not in tried:
                tried.add(name)
                if (nodes := step()) and size_of_nodes(nodes) <= most_bytes:
                    yield nodes


def _peelings(snapshot: Snapshot, limits: CopyLimits) -> Iterator[_Step]:
    structure = snapshot.structure
    for load in snapshot.loads:
        if load.loop is None:
            continue
        loop = structure.loops_around(structure.block_at(load.position))[-1]
        is_certain = runs_in_every_iteration(structure, load.position, loop)
        if is_certain and loop_peeling.can_peel(snapshot, loop, limits.peeled_bytes):
            first = snapshot.frames.graph.instruction_at(snapshot.indexes_in(loop)[0])
            name = ("peel", snapshot.nodes[first].position)
            yield name, partial(loop_peeling.peeled, snapshot, loop)


def _duplications(snapshot: Snapshot, limits: CopyLimits) -> Iterator[_Step]:
    for load in snapshot.loads:
        if load.join:
            name = ("duplicate", snapshot.node(load).position)
            yield name, partial(duplicate_tail, snapshot, load.join, limits.duplicated_bytes)
