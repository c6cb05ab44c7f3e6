"""Traces variables back to constant names, classes and members, within one method.

The trace may also lead through static final fields. A result is None if it ends anywhere else.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from jextant_analysis.arrays import Lists
from jextant_analysis.program.catalogue import CallFact, Catalogue, Member
from jextant_bytecode.classes import CONSTRUCTOR, FINAL
from jextant_bytecode.descriptors import class_of, parameter_types
from jextant_bytecode.facts.tables import NONE, Ints
from jextant_bytecode.names import internal_name

_T = TypeVar("_T")
_MAX_DEPTH = 12
_CLASS = "java/lang/Class"


def _rows_by_variable(column: Ints) -> Callable[[int], list[int]]:
    order = np.argsort(column, kind="stable")
    ordered = column[order]

    def rows(variable: int) -> list[int]:
        start, end = ordered.searchsorted(np.array([variable, variable + 1], ordered.dtype))
        found: list[int] = order[start:end].tolist()
        return found

    return rows


def _all(parts: Iterable[list[_T] | None]) -> list[_T] | None:
    found: list[_T] = []
    for part in parts:
        if part is None:
            return None
        found += part
    return list(dict.fromkeys(found))


class ConstantTracer:
    def __init__(self, catalogue: Catalogue):
        self._catalogue = catalogue
        self._facts = facts = catalogue.facts
        self._literals = _rows_by_variable(facts.constants.variable)
        self._allocations = _rows_by_variable(facts.allocations.variable)
        self._copies = _rows_by_variable(facts.copies.target)
        self._results = _rows_by_variable(facts.calls.result)
        self._elements = _rows_by_variable(facts.elements.array)
        self._statics = statics = facts.accesses.where(
            (facts.accesses.base == NONE) & (facts.accesses.value != NONE)
        )
        self._loads = _rows_by_variable(np.where(statics.is_store, NONE, statics.value))
        self._accesses = Lists.of(statics.signature, len(facts.symbols))
        self._depth = 0

    def strings(self, variable: int) -> list[str] | None:
        def of_call(call: CallFact) -> list[str] | None:
            is_name = (call.owner, call.name) == (_CLASS, "getName")
            return self.classes(call.receiver) if is_name else None

        return self._trace(variable, lambda text: [text], of_call)

    def classes(self, variable: int) -> list[str] | None:
        def of_call(call: CallFact) -> list[str] | None:
            if (call.owner, call.name) == (_CLASS, "asSubclass"):
                return self.classes(call.receiver)
            return self.looked_up(call)

        return self._trace(variable, lambda text: [text], of_call)

    def looked_up(self, call: CallFact) -> list[str] | None:
        """The classes that a call finds by name. A name that is on no class path is unknown."""
        is_by_name = call.name == "loadClass" or (call.owner, call.name) == (_CLASS, "forName")
        if not is_by_name or not call.arguments:
            return None
        place = 1 if call.descriptor.startswith("(Ljava/lang/Module;") else 0
        texts = self.strings(call.arguments[place])
        names = [internal_name(text) for text in texts or ()]
        return names if texts and None not in map(self._catalogue.row, names) else None

    def members(self, variable: int) -> list[Member] | None:
        """What a `Method`, `Constructor` or `Field` stands for."""
        return self._trace(variable, lambda _: None, self._found_by)

    def named(self, owner: int, name: int | None, *, fields: bool = False) -> list[Member] | None:
        """The members of that name in that class, or with no name its constructors."""
        classes = self.classes(owner)
        names = [CONSTRUCTOR] if name is None else self.strings(name)
        catalogue = self._catalogue
        if classes is None or names is None or not all(map(catalogue.is_complete, classes)):
            return None
        found: dict[tuple[str, str, str], Member] = {}
        for each in classes:
            owners = [each] if name is None else catalogue.supertypes(each)
            methods = (method for above in owners for method in catalogue.methods(above))
            for member in catalogue.fields(each) if fields else methods:
                if member.name in names:
                    found.setdefault((each, member.name, member.descriptor), member)
        return list(found.values())

    def _found_by(self, call: CallFact) -> list[Member] | None:
        if call.owner != _CLASS:
            return None
        kind = call.name.removeprefix("get").removeprefix("Declared")
        if kind == "Field":
            return self.named(call.receiver, call.arguments[0], fields=True)
        if kind not in ("Method", "Constructor"):
            return None
        members = self.named(call.receiver, call.arguments[0] if kind == "Method" else None)
        return members and list(self._with_parameters(members, call.arguments[-1]))

    def _with_parameters(self, members: list[Member], array: int) -> Iterator[Member]:
        """Filters overloads by their sets of parameter types. All pass if the array is unknown."""
        is_local = array == NONE or self._allocations(array)
        elements = self._facts.elements
        stored = [] if array == NONE else [elements.value[row] for row in self._elements(array)]
        types = _all(map(self.classes, stored)) if is_local else None
        for member in members:
            wanted = set(map(class_of, parameter_types(member.descriptor)))
            if types is None or (wanted <= set(types) and bool(wanted) == bool(types)):
                yield member

    def _trace(
        self,
        variable: int,
        of_literal: Callable[[str], list[_T] | None],
        of_call: Callable[[CallFact], list[_T] | None],
    ) -> list[_T] | None:
        if variable == NONE or self._depth == _MAX_DEPTH:
            return None
        facts, variables = self._facts, [variable]

        def values() -> Iterator[list[_T] | None]:
            for each in variables:
                if literals := self._literals(each):
                    yield of_literal(facts.symbols[facts.constants.value[literals[0]]])
                elif results := self._results(each):
                    yield of_call(self._catalogue.call(results[0]))
                elif sources := self._sources(each):
                    variables.extend([source for source in sources if source not in variables])
                else:
                    yield None

        self._depth += 1
        try:
            return _all(values()) or None
        finally:
            self._depth -= 1

    def _sources(self, variable: int) -> list[int]:
        statics, text = self._statics, self._facts.symbols
        for load in self._loads(variable):
            owner, signature = statics.owner[load], statics.signature[load]
            if any(
                field.access & FINAL and f"{field.name}.{field.descriptor}" == text[signature]
                for field in self._catalogue.fields(text[owner])
            ):
                rows = [row for row in self._accesses[signature] if statics.owner[row] == owner]
                return [int(statics.value[row]) for row in rows if statics.is_store[row]]
        return [int(self._facts.copies.source[row]) for row in self._copies(variable)]
