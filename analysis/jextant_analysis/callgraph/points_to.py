"""Andersen's points-to analysis: field-sensitive, with type filters and a call graph built on the
fly. It is insensitive to flow and to context.

The nodes are variables, static fields and the cells of `AbstractHeap`. Sweeps of the worklist
alternate with adding the edges that the new objects give to loads, stores and calls.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from jextant_analysis.arrays import Lists, distinct_pairs, first_seen, marked, offsets
from jextant_analysis.callgraph.flows import call_edges, receiver_edges
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.heap import AbstractHeap
from jextant_analysis.program.program import Edges, LinkedProgram
from jextant_analysis.solvers.jit import compiled
from jextant_analysis.solvers.masks import Masks
from jextant_analysis.solvers.sets import Sets
from jextant_analysis.solvers.worklist import Worklist
from jextant_bytecode.facts.tables import NONE, Bools, Ints


def points_to(program: LinkedProgram, bounds: Graph) -> Graph:
    """`bounds` is any sound graph. It does not change the answer, but saves memory."""
    return _PointsTo(program, bounds.reachable).solve().graph


@dataclass(frozen=True, eq=False)
class Solution:
    """`sets` has each node's points-to set, and `objects` the bit of each allocation."""

    graph: Graph
    sets: Sets
    objects: Ints


def solution_by_site(program: LinkedProgram) -> Solution:
    """Solves the whole program with one abstract object for each allocation site."""
    return _PointsTo(program, np.ones(program.method_count, bool), per_site=True).solve()


class _PointsTo:
    def __init__(self, program: LinkedProgram, possible: Bools, *, per_site: bool = False):
        self._program = program
        facts, count = program.facts, program.method_count
        calls, methods = facts.calls, facts.methods
        self._objects = program.objects.where(possible[program.objects.method])
        self._heap = heap = AbstractHeap(program, self._objects, per_site=per_site)

        self._is_node = is_node = np.append(
            possible[facts.variables.method], np.ones(len(facts.fields), bool)
        )
        self._node = np.cumsum(is_node, dtype=np.int32) - 1
        self._first_cell = int(is_node.sum())
        node_types = np.append(program.node_types[is_node], heap.cell_types)

        accesses = program.accesses.where(possible[program.accesses.method])
        plain = accesses.where(~heap.uses_cells(accesses))
        self._accesses = accesses.where(heap.uses_cells(accesses))
        bound = np.flatnonzero((program.bound != NONE) & possible[calls.method])
        callees = program.bound[bound]
        self._edges = Edges.joined(
            [
                program.copies.where(possible[program.copies.method]),
                plain.edges(plain.field),
                call_edges(program, bound, methods.frame[callees], methods.arity[callees]),
                receiver_edges(program, bound, methods.frame[callees]),
            ]
        )
        self._edges_in = Lists.of(self._edges.method, count)
        self._objects_in = Lists.of(self._objects.method, count)
        self._callees = program.direct_callees()
        self._reachable = np.zeros(count, bool)

        # Calls of one group on one receiver have the same targets, and make one *dispatcher*.
        self._virtual = np.flatnonzero((program.group != NONE) & possible[calls.method])
        receivers, self._groups, self._dispatcher = distinct_pairs(
            self._node[calls.receiver[self._virtual]], program.group[self._virtual]
        )
        self._calls_of = Lists.of(self._dispatcher, len(receivers), self._virtual)
        self._dispatchers_at = Lists.of(receivers, len(node_types))
        self._accesses_at = Lists.of(self._node[self._accesses.base], len(node_types))
        options = program.dispatch.options
        self._taken_starts = offsets(options.sizes[self._groups])
        self._taken = np.zeros(self._taken_starts[-1], np.uint8)

        watched = marked(np.append(receivers, self._node[self._accesses.base]), len(node_types))
        self._work = Worklist(node_types, Masks.of(program.types, heap.types), watched)

    def solve(self) -> Solution:
        program, work, dispatch = self._program, self._work, self._program.dispatch
        wide = partial(np.asarray, dtype=np.int64)
        classes = dispatch.classes
        tables = wide(classes.starts), wide(classes.values), wide(dispatch.selected)
        found: list[tuple[Ints, Ints]] = []
        self._reach(np.array([program.root]))
        while not work.is_settled:
            work.sweep()
            nodes = work.changed()
            news = work.news(nodes)
            self._access(nodes, news)
            found.append(self._dispatch(nodes, news, tables))
        dispatchers, targets = (np.concatenate(column) for column in zip(*found, strict=True))
        chosen = np.full(len(program.group), NONE)
        chosen[self._virtual] = self._dispatcher
        filled = self._is_node & work.filled()[self._node]
        graph = Graph.of(program, Lists.of(dispatchers, len(self._groups), targets), chosen, filled)
        return Solution(graph, work.sets(), self._heap.of_allocation)

    def _reach(self, methods: Ints) -> None:
        while len(methods := first_seen(self._reachable, methods)):
            self._connect(self._edges.where(self._edges_in.expand(methods)[1]))
            created = self._objects_in.expand(methods)[1]
            variables = self._node[self._objects.variable[created]]
            self._work.add(variables, self._heap.of_allocation[created])
            methods = self._callees.expand(methods)[1]

    def _connect(self, edges: Edges) -> None:
        self._work.connect(self._node[edges.source], self._node[edges.target])

    def _access(self, nodes: Ints, news: Lists) -> None:
        bases, rows = self._accesses_at.expand(nodes)
        places, objects = news.expand(bases)
        rows = rows[places]
        cells = self._heap.cells(objects, self._accesses.field[rows])
        rows, cells = rows[cells != NONE], self._first_cell + cells[cells != NONE]
        values, stores = self._node[self._accesses.value[rows]], self._accesses.is_store[rows] == 1
        self._work.connect(np.where(stores, values, cells), np.where(stores, cells, values))

    def _dispatch(
        self, nodes: Ints, news: Lists, tables: tuple[Ints, Ints, Ints]
    ) -> tuple[Ints, Ints]:
        """Resolves calls on the new objects. Returns the dispatchers and their new targets."""
        program, methods = self._program, self._program.facts.methods
        options = program.dispatch.options
        receivers, dispatchers = self._dispatchers_at.expand(nodes)
        groups = self._groups[dispatchers]
        queries = [news.starts[receivers], news.starts[receivers + 1], groups]
        queries.append(self._taken_starts[dispatchers] - options.starts[groups])
        selected, objects, asking, fresh = _select(
            np.stack(queries, axis=1), news.values, self._heap.types, *tables, self._taken
        )
        dispatchers, targets = dispatchers[asking], options.values[fresh]
        self._reach(targets)
        self._work.add(self._node[methods.frame[options.values[selected]] + 1], objects)
        places, rows = self._calls_of.expand(dispatchers)
        callees = targets[places]
        self._connect(call_edges(program, rows, methods.frame[callees], methods.arity[callees]))
        return dispatchers, targets


@compiled
def _select(
    queries: Ints,
    objects: Ints,
    object_types: Ints,
    starts: Ints,
    classes: Ints,
    selected: Ints,
    taken: NDArray[np.uint8],
) -> tuple[Ints, Ints, Ints, Ints]:
    """Each query is a range of `objects`, a dispatch group, and its offset in `taken`.

    Returns the selected options with their objects, then the queries with their new options.
    """
    room = 0
    for place in range(len(queries)):
        room += queries[place, 1] - queries[place, 0]
    options, receivers = np.empty(room, np.int64), np.empty(room, np.int64)
    asking, fresh = np.empty(room, np.int64), np.empty(room, np.int64)
    count = new = 0
    for place in range(len(queries)):
        group = queries[place, 2]
        for at in range(queries[place, 0], queries[place, 1]):
            type_, low, high = object_types[objects[at]], starts[group], starts[group + 1]
            while high - low > 1:
                middle = (low + high) >> 1
                low, high = (middle, high) if classes[middle] <= type_ else (low, middle)
            if low < high and classes[low] == type_:
                options[count], receivers[count] = selected[low], objects[at]
                count += 1
                if not taken[queries[place, 3] + selected[low]]:
                    taken[queries[place, 3] + selected[low]] = 1
                    asking[new], fresh[new] = place, selected[low]
                    new += 1
    return options[:count], receivers[:count], asking[:new], fresh[:new]
