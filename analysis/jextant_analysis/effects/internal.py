"""The paper's internal analysis: the state of each reference, object and virtual call.

The transfer functions are the paper's, but only the two lowest states move along edges. The others
follow from a reference's points-to set, and from one set of all the objects that have escaped.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from jextant_analysis.arrays import Lists, marked, ranges
from jextant_analysis.callgraph.points_to import Solution
from jextant_analysis.program.program import LinkedProgram
from jextant_analysis.solvers.masks import Words
from jextant_bytecode.facts.tables import NONE, Bools, Ints


class State(IntEnum):
    """The lattice is a chain, from `EXTERNAL` at the bottom to `UNINITIALIZED` at the top.

    An object is `INTERNAL` if only the world's own code can reach it, `SEMI_INTERNAL` if other code
    may too, `TYPE_UNKNOWN` if the world creates it by reflection, and `EXTERNAL` if other code
    creates it. A reference has the lowest state of its objects. A call is internal or external.
    """

    EXTERNAL = 0
    TYPE_UNKNOWN = 1
    SEMI_INTERNAL = 2
    INTERNAL = 3
    UNINITIALIZED = 4


_LOWEST = (State.EXTERNAL, State.TYPE_UNKNOWN)


@dataclass(frozen=True, eq=False)
class Boundary:
    """The interface between the world and unknown code.

    Unknown code may call the `open_methods`, and includes the `external_methods`. It gets the
    objects of the `leaked` variables, and may put its own into the `foreign` ones. The `reflected`
    variables hold objects of unknown type. `statics` are the variables of all static fields.
    """

    open_methods: Ints
    external_methods: Ints
    leaked: Ints
    foreign: Ints
    reflected: Ints
    statics: Ints


@dataclass(frozen=True, eq=False)
class States:
    """`references` has the `State` of each variable, and `external` marks the program's calls.

    `shared` are the internal objects that a static field leads to. A callback or another thread
    may reach those, and no other internal ones.
    """

    references: Ints
    escaped: Words
    shared: Words
    external: Bools


def classify(program: LinkedProgram, solution: Solution, boundary: Boundary) -> States:
    return _Classification(program, solution, boundary).solve()


class _Classification:
    def __init__(self, program: LinkedProgram, solution: Solution, boundary: Boundary):
        self._program, self._boundary = program, boundary
        self._graph, self._sets = solution.graph, solution.sets
        count = len(program.node_types)
        self._states = np.full(count, State.UNINITIALIZED, np.int8)
        self._copies = Lists.of(program.copies.source, count, program.copies.target)
        self._escaped = self._sets.table()
        self._external = np.zeros(len(program.facts.calls), bool)
        # The loads and stores whose objects are all internal, as far as is known yet.
        self._pending = program.accesses
        self._changes = 0

    def solve(self) -> States:
        self._initialize()
        while self._changes:
            while self._changes:
                self._changes = 0
                self._calls()
                self._accesses()
            self._cells()
        sets, states = self._sets, self._states
        rest = np.flatnonzero(states == State.UNINITIALIZED)
        states[rest[sets.meet(rest, ~sets.table())]] = State.INTERNAL
        states[rest[sets.meet(rest, self._escaped)]] = State.SEMI_INTERNAL
        return States(states, self._escaped, self._shared() & ~self._escaped, self._external)

    def _initialize(self) -> None:
        """Rules C1 to C4, and C6 for the calls that are external whatever their receivers."""
        boundary, methods = self._boundary, self._program.facts.methods

        def parameters(rows: Ints) -> Ints:
            return ranges(methods.frame[rows] + 1, methods.arity[rows] + 1)[1]

        opened, external = boundary.open_methods, boundary.external_methods
        self._leak(np.concatenate([boundary.leaked, methods.frame[opened], parameters(external)]))
        self._lower(np.concatenate([boundary.foreign, parameters(opened), methods.frame[external]]))
        self._lower(boundary.reflected, State.TYPE_UNKNOWN)
        leaving = self._graph.calls_any(marked(external, len(methods)))
        self._mark_external(np.flatnonzero(leaving | (self._graph.target_counts == 0)))
        self._changes = 1

    def _calls(self) -> None:
        """A virtual call's targets are all open, so only their results need to be followed."""
        calls, methods = self._program.facts.calls, self._program.facts.methods
        unseen = self._states[calls.receiver] <= State.TYPE_UNKNOWN
        self._mark_external(np.flatnonzero(unseen & ~self._external))
        for state in _LOWEST:
            returning = self._graph.calls_any(self._states[methods.frame] == state)
            self._lower(calls.result[returning & ~self._external], state)

    def _mark_external(self, rows: Ints) -> None:
        """Rule C6. A receiver's own objects escape only if their class selects unknown code."""
        facts = self._program.facts
        self._external[rows] = True
        places = ranges(facts.calls.first_argument[rows], facts.calls.arity[rows])[1]
        self._leak(facts.arguments.variable[places])
        self._lower(facts.calls.result[rows])

    def _accesses(self) -> None:
        """Rule C5: unknown code reads and sets each field of an object that it can reach."""
        pending = self._pending
        exposed = self._states[pending.base] <= State.TYPE_UNKNOWN
        exposed[~exposed] = self._sets.meet(pending.base[~exposed], self._escaped)
        self._pending = pending.where(~exposed)
        self._leak(pending.value[exposed & (pending.is_store == 1)])
        self._lower(pending.value[exposed & (pending.is_store == 0)])

    def _cells(self) -> None:
        """A load from internal objects gets the state of what any alias stores in them."""
        accesses = self._program.accesses
        loads = self._pending.where(self._pending.is_store == 0)
        fields, rows = np.unique(loads.field, return_inverse=True)
        stores = accesses.where((accesses.is_store == 1) & np.isin(accesses.field, fields))
        for state in _LOWEST:
            chosen = stores.where(self._states[stores.value] == state)
            holders = self._sets.table(len(fields))
            self._sets.gather(chosen.base, holders, fields.searchsorted(chosen.field))
            self._lower(loads.value[self._sets.meet(loads.base, holders, rows)], state)

    def _shared(self) -> Words:
        shared = self._sets.union(self._boundary.statics)
        stores = self._pending.where(self._pending.is_store == 1)
        while (found := self._sets.meet(stores.base, shared)).any():
            self._sets.gather(stores.value[found], shared)
            stores = stores.where(~found)
        return shared

    def _leak(self, variables: Ints) -> None:
        self._changes += len(variables)
        self._sets.gather(variables[variables != NONE], self._escaped)

    def _lower(self, variables: Ints, state: State = State.EXTERNAL) -> None:
        variables = variables[variables != NONE]
        while len(variables := np.unique(variables[self._states[variables] > state])):
            self._changes += 1
            self._states[variables] = state
            variables = self._copies.expand(variables)[1]
