"""Declares the classes of the internal world, and their supertypes, to points-to analysis."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.program.builder import Builder
from jextant_analysis.program.catalogue import Catalogue
from jextant_analysis.program.linker import link
from jextant_analysis.program.program import LinkedProgram, Triggers
from jextant_bytecode.classes import OBJECT, ClassInfo, MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.facts.tables import TABLES, Facts, Provenance
from jextant_bytecode.linking.linker import ResolvedField


class MethodRow(NamedTuple):
    """A method's row, and its first variable: the result. `this` and the references follow."""

    row: int
    result: int


class Declarations:
    """`outside` is the variable of all the objects that are not followed, such as strings."""

    def __init__(self, linkage: Linkage):
        self._linkage, self._classes = linkage, linkage.classes
        nothing = Facts([], **{name: table.of_rows([]) for name, table in TABLES.items()})
        self.builder = builder = Builder(Catalogue(nothing, ()))
        self.frames: dict[MethodInfo, MethodRow] = {}
        self.statics: dict[ResolvedField, int] = {}
        self._declared: set[str] = set()
        self.outside = builder.variable(builder.root)
        # The solver needs an object, which a world may lack.
        builder.allocate(builder.root, OBJECT)
        for name in (OBJECT, *(info.name for info in self._classes.input_classes)):
            self.declare(name)

    def declare(self, name: str) -> bool:
        """Makes a type known to the filters. False if its supertypes are in doubt."""
        hierarchy = self._linkage.hierarchy
        if name[0] == "[":
            element = name.lstrip("[")
            known = not is_reference(element) or self.declare(class_of(element))
            return known and all(map(self.declare, hierarchy.supertypes(name) - {name}))
        if name not in self._declared:
            for each in sorted(hierarchy.supertypes(name) - self._declared):
                self._declared.add(each)
                if info := self._classes.find(each):
                    self._declare_class(info)
        return hierarchy.is_settled(name)

    def is_followed(self, field: ResolvedField) -> bool:
        return self._classes.is_input(field.owner)

    def static(self, field: ResolvedField) -> int:
        if field not in self.statics:
            self.statics[field] = self.builder.variable(
                self.builder.root, class_of(field.descriptor)
            )
        return self.statics[field]

    def program(self) -> LinkedProgram:
        """Any method may run: there is no main class."""
        program = link(self.builder, self.builder.root)
        methods = np.arange(program.method_count)
        return replace(program, triggers=Triggers(np.full_like(methods, program.root), methods))

    def _declare_class(self, info: ClassInfo) -> None:
        builder, is_input = self.builder, self._classes.is_input(info.name)
        origin = Provenance.INPUT if is_input else Provenance.LIBRARY
        row = builder.declare_class(
            info.name, info.superclass, info.interfaces, origin, info.access
        )
        for field in info.fields:
            if is_input and is_reference(field.descriptor) and not field.is_static:
                builder.declare_field(row, field.name, field.descriptor, field.access)
        for method in info.methods.values():
            this = info.name
            found = builder.declare_method(row, method.name, method.descriptor, method.access, this)
            self.frames[method] = MethodRow(*found)
