"""Modification sets: what each statement and method may write, with all that it calls.

A set is an integer. Two bits say whether unknown code may run, and whether known code may
synchronize. Then there is a bit for each class whose initialization may start, and one for each
store of the world. The paper's triple for one field follows from those.

The effects of initializers are added last, since they depend on the method that contains the
statement: the initialization of its own class has already started.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from jextant_analysis import arrays
from jextant_analysis.effects.assignments import Statement
from jextant_analysis.effects.closure import Closure, Node, union
from jextant_analysis.effects.internal import State
from jextant_analysis.effects.locations import HeapLocation
from jextant_analysis.effects.summaries import Summaries
from jextant_analysis.effects.world import InternalWorld
from jextant_bytecode.classes import SYNCHRONIZED, MethodInfo
from jextant_bytecode.facts.tables import NONE, Bools, Ints
from jextant_bytecode.ir.dataflow import bits_in
from jextant_bytecode.linking.initialization import started_before

UNKNOWN_CODE, SYNCHRONIZES = 1, 2
_FLAGS = 2


class Modifications:
    """A node of `calls` is a method, or a list of targets that virtual calls share."""

    def __init__(self, world: InternalWorld, summaries: Summaries):
        self._world, self._summaries = world, summaries
        stores, program = world.graph.stores, world.program
        self.places = sorted({store.place for store in stores}, key=lambda each: (str(each), each))
        numbers = {place: number for number, place in enumerate(self.places)}
        self._place_of = np.array([numbers[store.place] for store in stores], np.int64)
        self._numbers, self._stores_of = numbers, arrays.Lists.of(self._place_of, len(numbers))
        self._arrays = [place for place in self.places if place.is_array]
        self._names = list(map(str, self.places))
        self.bases = np.array([store.base for store in stores], np.int64)
        self.are_initial = np.array([store.is_initial for store in stores], bool)
        statements = (s for body in world.graph.bodies.values() for s in body.statements.values())
        self._classes = sorted({name for each in statements for name in each.effect.initializes})
        self._bits = {name: 1 << _FLAGS + place for place, name in enumerate(self._classes)}
        self._first_store, self._all_classes = _FLAGS + len(self._bits), sum(self._bits.values())
        # Unknown code may pass any class for a receiver, so the hierarchy gives the known targets.
        graph, by_hierarchy = world.solution.graph, program.dispatch.options
        is_open = world.states.references[program.facts.calls.receiver] <= State.TYPE_UNKNOWN
        is_open &= program.group != NONE
        self._hubs = np.where(is_open, len(graph.targets) + program.group, graph.choice).tolist()
        self._lists = graph.targets, by_hierarchy
        self.calls = Closure(list(self._nodes()))
        self._initializers = Closure(list(map(self._initialization, self._classes))).sets
        self._of_classes = cache(self._effects_of_initializers)
        self.names = cache(self._names_of)
        self.stores_of = cache(self._stores_that_overlap)

    def of_statement(self, statement: Statement, host: MethodInfo) -> int:
        return self._with_initializers(self._of_calls(statement), host)

    def unknown_initializer(self, statement: Statement, host: MethodInfo) -> str | None:
        """A class that the statement may initialize, and so run unknown code."""
        started = self._numbers_in(self._of_calls(statement) & ~self._already_started(host))
        return next(
            (self._classes[n] for n in started if self._initializers[n] & UNKNOWN_CODE), None
        )

    def set_of(self, stores: Ints) -> int:
        marks = arrays.marked(stores + self._first_store, self._first_store + len(self.bases))
        return int.from_bytes(np.packbits(marks, bitorder="little").tobytes(), "little")

    def stores_in(self, modified: int) -> Bools:
        raw = (modified >> self._first_store).to_bytes(len(self.bases) // 8 + 1, "little")
        bits = np.unpackbits(np.frombuffer(raw, np.uint8), bitorder="little")
        return bits[: len(self.bases)].astype(bool)

    def _names_of(self, modified: int) -> tuple[str, ...]:
        places = arrays.marked(self._place_of[self.stores_in(modified)], len(self.places))
        return tuple(dict.fromkeys(map(self._names.__getitem__, np.flatnonzero(places).tolist())))

    def _stores_that_overlap(self, place: HeapLocation) -> Ints:
        overlap = self._world.linkage.overlap
        places = (
            [each for each in self._arrays if overlap(place, each)] if place.is_array else [place]
        )
        numbers = [self._numbers[each] for each in places if each in self._numbers]
        return self._stores_of.expand(np.array(numbers, np.int64))[1]

    def _of_calls(self, statement: Statement) -> int:
        own, nodes = self.parts(statement)
        return union([own, *map(self.calls.sets.__getitem__, nodes)])

    def _already_started(self, host: MethodInfo) -> int:
        names = started_before(self._world.linkage.hierarchy, host)
        return sum(self._bits.get(name, 0) for name in names)

    def _numbers_in(self, modified: int) -> Iterator[int]:
        return bits_in((modified & self._all_classes) >> _FLAGS)

    def _with_initializers(self, modified: int, host: MethodInfo) -> int:
        if not (started := modified & self._all_classes):
            return modified
        begun = self._already_started(host)
        awaited = {self._classes[number] for number in self._numbers_in(started & begun)}
        awaited -= {host.owner} if host.is_static else set()
        waits = any(map(self._summaries.may_wait, awaited))
        return union([modified, self._of_classes(started & ~begun), SYNCHRONIZES * waits])

    def _effects_of_initializers(self, started: int) -> int:
        return union(map(self._initializers.__getitem__, self._numbers_in(started)))

    def _initialization(self, name: str) -> Node:
        world = self._world
        frames, methods = world.graph.declared.frames, world.linkage.initializers(name)
        own = SYNCHRONIZES | UNKNOWN_CODE * (methods is None)
        for method in methods or ():
            own |= self.calls.sets[frames[method].row] if method in frames else UNKNOWN_CODE
        return own, list(self._numbers_in(own))

    def parts(self, statement: Statement) -> Node:
        """A statement's own set, and the nodes of its callees."""
        effect, world = statement.effect, self._world
        frames = world.graph.declared.frames
        nodes = [frames[method].row for method in effect.targets if method in frames]
        if statement.call != NONE:
            nodes.append(self._hubs[statement.call])
        waits = any(map(self._summaries.may_wait, effect.awaits))
        own = UNKNOWN_CODE * (world.state_of_call(statement) is State.EXTERNAL)
        own |= SYNCHRONIZES * (effect.synchronizes or waits)
        own |= sum(map(self._bits.__getitem__, effect.initializes))
        return own | sum(1 << self._first_store + store for store in set(statement.stores)), nodes

    def _nodes(self) -> Iterator[Node]:
        bodies, methods = self._world.graph.bodies, self._world.program.facts.methods
        for row, access in enumerate(methods.access.tolist()):
            if row not in bodies:
                yield UNKNOWN_CODE, []
                continue
            parts = list(map(self.parts, bodies[row].statements.values()))
            own = union(each for each, _ in parts) | SYNCHRONIZES * bool(access & SYNCHRONIZED)
            yield own, list({node for _, nodes in parts for node in nodes})
        by_points_to, by_hierarchy = self._lists
        yield from ((0, by_points_to[key]) for key in range(len(methods), len(by_points_to)))
        yield from ((0, by_hierarchy[key]) for key in range(len(by_hierarchy)))
