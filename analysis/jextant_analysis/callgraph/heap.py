"""The abstract objects of points-to analysis, and the *cells* that hold their fields.

Outside the JDK there is one object for each allocation site. Inside it, and for a class without
cells, there is one object for each class. An array has one cell for all its elements.

A field that the JDK declares has no cells, and is one node for all objects. Only the JDK's own
methods write it, and these merge their callers' objects anyway.
"""

import numpy as np

from jextant_analysis.arrays import Lists, distinct_pairs, offsets
from jextant_analysis.java_types import element_class
from jextant_analysis.program.program import HeapAccesses, LinkedProgram, Objects
from jextant_bytecode.classes import STATIC
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Provenance


class AbstractHeap:
    """`of_allocation` numbers the objects in the order of their types' ranks.

    With `per_site`, each allocation has an object of its own, cells or none.
    """

    def __init__(self, program: LinkedProgram, allocations: Objects, *, per_site: bool = False):
        self._program = program
        facts, types = program.facts, program.types
        self._owners = types.of_class[facts.fields.owner]
        self._has_cells = (types.origin[self._owners] != Provenance.JDK) & (
            facts.fields.access & STATIC == 0
        )
        self._slots = np.zeros(len(facts.fields), int)
        layouts = Lists.of_lists(self._layouts())
        sizes = layouts.sizes

        is_per_site = (program.method_origins[allocations.method] != Provenance.JDK) & (
            sizes[allocations.type] > 0
        )
        sites = np.where(is_per_site | per_site, allocations.variable, NONE)
        ranks, _, self.of_allocation = distinct_pairs(types.rank[allocations.type], sites)
        self.types = np.argsort(types.rank)[ranks]
        self._starts = offsets(sizes[self.types])
        self.cell_types = layouts.expand(self.types)[1]

        # The objects that have a field are a range, since subclasses have neighbouring ranks.
        self._first = np.full(len(types), len(self.types))
        self._last = np.full(len(types), NONE)
        objects, above = types.ancestors.expand(self.types)
        np.minimum.at(self._first, above, objects)
        np.maximum.at(self._last, above, objects)

    def uses_cells(self, accesses: HeapAccesses) -> Bools:
        fields = np.maximum(accesses.field - len(self._program.facts.variables), 0)
        found: Bools = (accesses.field == NONE) | self._has_cells[fields]
        return found

    def cells(self, objects: Ints, nodes: Ints) -> Ints:
        """The cell of each pair of an object and a field, or `NONE` if the object lacks it."""
        is_element = nodes == NONE
        fields = np.maximum(nodes - len(self._program.facts.variables), 0)
        owners = self._owners[fields]
        has_field = (self._first[owners] <= objects) & (objects <= self._last[owners])
        is_array = self._program.types.holds_references[self.types[objects]]
        cells = self._starts[objects] + np.where(is_element, 0, self._slots[fields])
        return np.where(np.where(is_element, is_array, has_field), cells, NONE)

    def _layouts(self) -> list[list[int]]:
        """The types of each type's cells. Fills in `_slots`."""
        facts, types = self._program.facts, self._program.types
        own: list[list[int]] = [[] for _ in range(len(types))]
        for field in np.flatnonzero(self._has_cells).tolist():
            own[self._owners[field]].append(field)
        layouts: list[list[int]] = [[] for _ in range(len(types))]
        for type_ in np.argsort(types.rank).tolist():
            inherited = layouts[types.superclass[type_]]
            layouts[type_] = inherited
            if own[type_]:
                self._slots[own[type_]] = len(inherited) + np.arange(len(own[type_]))
                layouts[type_] = inherited + types.of_symbol[facts.fields.type[own[type_]]].tolist()
            elif types.holds_references[type_]:
                element = element_class(types.names[type_])
                layouts[type_] = [types.named(element) if element else types.object]
        return layouts
