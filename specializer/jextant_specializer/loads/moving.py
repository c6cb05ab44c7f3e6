"""Chooses where to hoist and to split, one step at a time, and keeps the steps that gain."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from jextant_bytecode.ir.size import size_of
from jextant_specializer.inlining.listing import Node, RefusedError
from jextant_specializer.loads import hoisting
from jextant_specializer.loads.polling import runs_in_every_turn
from jextant_specializer.loads.splitting import split
from jextant_specializer.loads.subject import Subject

# Each step has the whole method analysed again.
_MOST_STEPS = 12

# A step with a name that stays the same while other steps change the code.
_Step = tuple[Hashable, Callable[[], list[Node] | None]]


@dataclass(frozen=True)
class Appetite:
    """How many bytes may be copied."""

    peeled_bytes: int
    split_bytes: int


def with_code_moved(subject: Subject, appetite: Appetite, most_bytes: int) -> Subject:
    tried: set[Hashable] = set()
    for _ in range(_MOST_STEPS):
        nodes = next(_untried(subject, appetite, most_bytes, tried), None)
        if nodes is None:
            break
        with suppress(RefusedError):
            moved = Subject(subject.setting, nodes)
            if _redundant(moved) > _redundant(subject):
                subject = moved
    return subject


def _redundant(subject: Subject) -> set[int | None]:
    return {subject.node(load).position for load in subject.loads if load.is_redundant} - {None}


def _untried(
    subject: Subject, appetite: Appetite, most_bytes: int, tried: set[Hashable]
) -> Iterator[list[Node]]:
    for steps in (_peelings, _splits):
        for name, step in steps(subject, appetite):
            if name not in tried:
                tried.add(name)
                if (nodes := step()) and size_of(node.item for node in nodes) <= most_bytes:
                    yield nodes


def _peelings(subject: Subject, appetite: Appetite) -> Iterator[_Step]:
    structure = subject.structure
    for load in subject.loads:
        if load.loop is None:
            continue
        loop = structure.loops_around(structure.block_at(load.position))[-1]
        is_certain = runs_in_every_turn(structure, load.position, loop)
        if is_certain and hoisting.can_peel(subject, loop, appetite.peeled_bytes):
            first = subject.dataflow.flow.instruction_at(subject.indexes_in(loop)[0])
            name = ("peel", subject.nodes[first].position)
            yield name, partial(hoisting.peeled, subject, loop)


def _splits(subject: Subject, appetite: Appetite) -> Iterator[_Step]:
    for load in subject.loads:
        if load.join:
            name = ("split", subject.node(load).position)
            yield name, partial(split, subject, load.join, appetite.split_bytes)
