"""Finds the *open* calls of a graph: those that may run code that the analysis has not seen."""

from functools import cached_property

import numpy as np

from jextant_analysis.arrays import marked
from jextant_analysis.callgraph.exceptions import is_exception, reached_by_exceptions
from jextant_analysis.callgraph.flows import Flows, flows_of
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.hierarchy import reachable_with
from jextant_analysis.callgraph.ruled_out import ruled_out
from jextant_analysis.callgraph.unknowns import UnknownObjects
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.classes import FINAL
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Provenance


def open_calls(program: LinkedProgram, graph: Graph) -> Bools:
    return _OpenCalls(program, graph).calls()


class _OpenCalls:
    """`_rows` are the graph's virtual calls, and the other arrays are parallel to it.

    `_runs` has the methods that may run, and `_holds` the nodes that may hold an unknown object.
    """

    def __init__(self, program: LinkedProgram, graph: Graph):
        self._program, self._graph = program, graph
        calls = program.facts.calls
        is_live = graph.reachable[calls.method]
        self._opaque = is_live & (program.opaque | graph.calls_any(program.foreign))
        self._rows = rows = np.flatnonzero(is_live & (program.group != NONE))
        self._groups, self._receivers = program.group[rows], calls.receiver[rows]
        self._callers, self._counts = calls.method[rows], graph.target_counts[rows]
        self._declared = program.dispatch.type[self._groups]
        self._is_outside = program.method_origins[self._callers] != Provenance.JDK
        self._on_exception = is_exception(program, self._receivers)
        self._sources = program.unknowns[self._is_in(graph.reachable, program.unknowns)]
        self._runs, self._holds = graph.reachable, np.zeros(len(program.node_types), bool)
        self._classes = np.zeros(len(program.types), bool)

    @cached_property
    def _flows(self) -> Flows:
        return flows_of(self._program, self._graph)

    def calls(self) -> Bools:
        program = self._program
        is_caught = np.zeros(len(self._rows), bool)
        if len(entries := self._entries()):
            origins = np.append(self._sources, self._results(self._on_exception))
            unknown = UnknownObjects(program, self._graph, self._flows, self._rows, origins)
            self._follow(unknown, self._sources)
            is_caught = self._caught(entries)
            self._follow(unknown, np.append(self._sources, self._results(is_caught)))
        is_unknown = is_caught | self._holds[self._receivers] | self._hidden() | self._missed()
        has_all = self._counts == program.dispatch.options.sizes[self._groups]
        found = self._opaque.copy()
        found[self._rows] |= is_unknown & ~(_is_sealed(program)[self._declared] & has_all)
        return found

    def _entries(self) -> Ints:
        """The methods that directly call unknown code or receive unknown objects."""
        program, facts = self._program, self._program.facts
        callers = facts.calls.method[self._opaque]
        is_incomplete = program.types.is_incomplete[program.types.of_class[facts.methods.owner]]
        return np.concatenate(
            [
                facts.variables.method[self._sources],
                callers[program.method_origins[callers] != Provenance.JDK],
                np.flatnonzero(is_incomplete & self._graph.reachable),
            ]
        )

    def _follow(self, unknown: UnknownObjects, origins: Ints) -> None:
        """Propagates unknown objects from those `origins` that are in methods that can run.

        VTA takes its objects from all of CHA's graph, and so reaches much that cannot run.
        Optimistic RTA decides what can, given that an unknown receiver may be of any class that
        fits its call.
        """
        program, graph, classes = self._program, self._graph, self._classes
        while True:
            if graph.filled is not None:
                self._runs = reachable_with(program, classes) & graph.reachable
            self._holds = unknown.follow(origins[self._is_in(self._runs, origins)])
            is_open = self._on_exception | self._holds[self._receivers]
            groups = np.unique(self._groups[is_open & self._runs[self._callers]])
            fitting = program.dispatch.classes.expand(groups)[1]
            fitting = fitting[(program.types.origin[fitting] != Provenance.JDK) & ~classes[fitting]]
            if not len(fitting) or np.array_equal(self._runs, graph.reachable):
                return
            classes[fitting] = True

    def _caught(self, entries: Ints) -> Bools:
        """The calls on an exception that may be unknown."""
        program, copies = self._program, self._program.copies
        throwers = copies.method[(copies.target == program.thrown) & self._holds[copies.source]]
        callers = self._callers[self._holds[self._receivers] | self._hidden()]
        raising = np.concatenate([entries, throwers, callers])
        raising = raising[self._runs[raising]]
        is_reached = reached_by_exceptions(program, self._graph, self._flows, raising)
        return self._on_exception & is_reached[self._receivers]

    def _results(self, is_caught: Bools) -> Ints:
        """What these calls return, outside the JDK, unless that is an exception again."""
        results = self._program.facts.calls.result[self._rows[is_caught & self._is_outside]]
        return np.compress((results != NONE) & ~is_exception(self._program, results), results)

    def _missed(self) -> Bools:
        """The calls whose receiver the graph may have missed. The JDK's own reflection is not
        modelled, so a call without a target may still be made."""
        program, types = self._program, self._program.types
        found: Bools = (self._counts == 0) & self._runs[self._callers] & self._is_outside
        found &= (types.origin[self._declared] == Provenance.JDK) | (len(self._sources) > 0)
        if found.any() and self._graph.filled is not None:
            found &= ~ruled_out(program, self._graph, self._flows, self._holds)[self._receivers]
        return found

    def _hidden(self) -> Bools:
        """The calls whose receiver has the declared type only through a missing supertype."""
        types, given = self._program.types, self._program.node_types[self._receivers]
        found: Bools = self._is_outside & types.is_incomplete[given]
        return found & ~types.is_subtype(given, self._declared)

    def _is_in(self, methods: Bools, variables: Ints) -> Bools:
        return methods[self._program.facts.variables.method[variables]]


def _is_sealed(program: LinkedProgram) -> Bools:
    """The types that no unknown class can extend."""
    types, permitted = program.types, program.facts.permitted
    owners, subclasses = types.of_class[permitted.owner], types.of_symbol[permitted.name]
    is_sealed: Bools = (types.access & FINAL != 0) | marked(owners, len(types))
    is_sealed[types.missing] = False
    while (leaks := owners[is_sealed[owners] & ~is_sealed[subclasses]]).size:
        is_sealed[leaks] = False
    return is_sealed
