"""A linked program. A *node* is a variable or, after those, a field."""

from dataclasses import dataclass

import numpy as np

from jextant_analysis.arrays import Lists
from jextant_analysis.program.types import Types
from jextant_bytecode.facts.tables import NONE, Bools, Facts, Ints, Table


@dataclass(frozen=True, eq=False)
class Edges(Table):
    """Assignments. Each counts once its `method` is reachable."""

    method: Ints
    source: Ints
    target: Ints


@dataclass(frozen=True, eq=False)
class Objects(Table):
    method: Ints
    variable: Ints
    type: Ints


@dataclass(frozen=True, eq=False)
class HeapAccesses(Table):
    """Loads and stores. `field` is an instance field's node, or `NONE` for an array's elements."""

    method: Ints
    is_store: Ints
    base: Ints
    value: Ints
    field: Ints

    def edges(self, nodes: Ints) -> Edges:
        """Each access as an assignment to or from its node."""
        stores = self.is_store == 1
        sources, targets = np.where(stores, self.value, nodes), np.where(stores, nodes, self.value)
        return Edges(self.method, sources, targets)


@dataclass(frozen=True, eq=False)
class Triggers(Table):
    """When `method` runs, `target` may too, though no instruction calls it."""

    method: Ints
    target: Ints


@dataclass(frozen=True, eq=False)
class DispatchTable:
    """The virtual calls of one signature on one declared type make a *group*.

    `classes` has each group's concrete subtypes, in ascending order, and `options` the methods that
    these select. `selected` leads from a place in the first to one in the second.
    """

    type: Ints
    classes: Lists
    options: Lists
    selected: Ints


@dataclass(frozen=True, eq=False)
class LinkedProgram:
    """Each of `facts.calls` has either the one method that it is `bound` to, or a `group`.

    `opaque` calls may run unknown code whatever their receiver, as may every call of a `foreign`
    method. `detached` calls pass on only their receiver. `unknowns` are the variables where objects
    of unknown classes arise. `thrown` is the node of all exceptions, and `spare` one that nothing
    uses.
    """

    facts: Facts
    types: Types
    root: int
    main: int
    thrown: int
    spare: int
    node_types: Ints
    method_origins: Ints
    objects: Objects
    copies: Edges
    accesses: HeapAccesses
    triggers: Triggers
    dispatch: DispatchTable
    bound: Ints
    group: Ints
    opaque: Bools
    detached: Bools
    foreign: Bools
    unknowns: Ints

    @property
    def method_count(self) -> int:
        return len(self.facts.methods)

    def direct_callees(self) -> Lists:
        """What each method runs without dispatch: the targets of its bound calls and triggers."""
        is_bound, triggers = self.bound != NONE, self.triggers
        callers = np.append(self.facts.calls.method[is_bound], triggers.method)
        callees = np.append(self.bound[is_bound], triggers.target)
        return Lists.of(callers, self.method_count, callees)
