"""Chooses the classes that a program can need, and looks things up in their facts by name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from jextant_analysis.arrays import Lists, marked, reached
from jextant_bytecode.classes import CONSTRUCTOR, OBJECT, MethodRef
from jextant_bytecode.facts.tables import NONE, Facts, Provenance
from jextant_bytecode.ir.opcodes import Op


@dataclass(frozen=True, slots=True)
class CallOrigin:
    """Where a call is made. With no `index`, it is implicit: no instruction makes it."""

    method: int
    index: int = NONE
    line: int = NONE
    shown: int = NONE


@dataclass(frozen=True, slots=True)
class CallFact:
    row: int
    place: CallOrigin
    owner: str
    name: str
    descriptor: str
    receiver: int
    result: int
    arguments: list[int]


@dataclass(frozen=True, slots=True)
class Member:
    """A method or a field, with the class that declares it."""

    row: int
    owner: str
    name: str
    descriptor: str
    access: int


class Catalogue:
    """Holds the inputs, the classes in `needed`, and all that these mention, directly or not.

    `facts` keeps every declaration under its number, but only the statements of those classes.
    """

    def __init__(self, facts: Facts, needed: Iterable[str]):
        text, classes = facts.symbols, facts.classes
        self._rows = {text[name]: row for row, name in enumerate(classes.name.tolist())}
        by_symbol = np.full(len(text), NONE)
        by_symbol[classes.name] = np.arange(len(classes))
        mentions = facts.mentions.where(by_symbol[facts.mentions.name] != NONE)
        named = [self._rows[name] for name in needed if name in self._rows]
        starts = np.append(np.flatnonzero(classes.origin == Provenance.INPUT), np.array(named, int))
        self.loaded = reached(mentions.owner, by_symbol[mentions.name], len(classes), starts)
        self.facts = facts = self._statements_of_loaded(facts)

        self._interfaces = Lists.of(facts.interfaces.owner, len(classes), facts.interfaces.name)
        self._methods = Lists.of(facts.methods.owner, len(classes))
        self._fields = Lists.of(facts.fields.owner, len(classes))
        self._calls_in = Lists.of(facts.calls.method, len(facts.methods))
        direct = np.flatnonzero(facts.calls.opcode != Op.INVOKEDYNAMIC)
        self._calls_of = Lists.of(facts.calls.signature[direct], len(text), direct)
        self._signatures: dict[str, list[int]] = defaultdict(list)
        for signature in np.flatnonzero(marked(facts.calls.signature, len(text))).tolist():
            self._signatures[text[signature].partition(".")[0]].append(signature)
        self._method_origins = classes.origin[facts.methods.owner]
        self.supertypes = cache(self._supertypes)
        self.methods = cache(self._declared_methods)

    def _statements_of_loaded(self, facts: Facts) -> Facts:
        methods = self.loaded[facts.methods.owner]
        variables = methods[facts.variables.method]
        return replace(
            facts,
            allocations=facts.allocations.where(variables[facts.allocations.variable]),
            constants=facts.constants.where(variables[facts.constants.variable]),
            copies=facts.copies.where(variables[facts.copies.target]),
            accesses=facts.accesses.where(methods[facts.accesses.method]),
            elements=facts.elements.where(variables[facts.elements.array]),
            calls=facts.calls.where(methods[facts.calls.method]),
        )

    def row(self, name: str) -> int | None:
        row = self._rows.get(name)
        return row if row is not None and self.loaded[row] else None

    def name(self, row: int) -> str:
        name: str = self.facts.symbols[self.facts.classes.name[row]]
        return name

    def text(self, symbol: int) -> str | None:
        return None if symbol == NONE else self.facts.symbols[symbol]

    def access(self, name: str) -> int:
        row = self.row(name)
        return 0 if row is None else int(self.facts.classes.access[row])

    def is_jdk(self, name: str) -> bool:
        row = self._rows.get(name)
        return row is not None and self.facts.classes.origin[row] == Provenance.JDK

    def in_jdk(self, method: int) -> bool:
        return bool(self._method_origins[method] == Provenance.JDK)

    def owner_of(self, method: int) -> str:
        return self.name(self.facts.methods.owner[method])

    def type_of(self, variable: int) -> str | None:
        return self.text(self.facts.variables.type[variable])

    def _supertypes(self, name: str) -> list[str]:
        """The type, its superclasses, then its interfaces, with the first missing ones."""
        found = [name, OBJECT] if name[0] == "[" else [name]
        for of_classes in (True, False):
            for each in found:
                if (row := self.row(each)) is not None:
                    above = [self.facts.classes.superclass[row]]
                    names = map(self.text, above if of_classes else self._interfaces[row])
                    found += [parent for parent in names if parent and parent not in found]
        return found

    def is_complete(self, name: str) -> bool:
        return all(self.row(each) is not None for each in self.supertypes(name))

    def _declared_methods(self, name: str) -> list[Member]:
        row = self.row(name)
        return [] if row is None else [self.method(each) for each in self._methods[row]]

    def method(self, row: int) -> Member:
        table = self.facts.methods
        name, _, descriptor = self.facts.symbols[table.signature[row]].partition(".")
        return Member(row, self.owner_of(row), name, descriptor, int(table.access[row]))

    def find_method(self, owner: str, name: str, descriptor: str) -> Member | None:
        """The method of that class, or else the first that it inherits."""
        methods = (method for each in self.supertypes(owner) for method in self.methods(each))
        return next((m for m in methods if m.name == name and m.descriptor == descriptor), None)

    def fields(self, owner: str) -> Iterator[Member]:
        """The reference fields that a class declares or inherits."""
        table = self.facts.fields
        for each in self.supertypes(owner):
            row = self.row(each)
            for field in [] if row is None else self._fields[row]:
                if table.type[field] != NONE:
                    name, _, descriptor = self.facts.symbols[table.signature[field]].partition(".")
                    yield Member(field, each, name, descriptor, int(table.access[field]))

    def call(self, row: int) -> CallFact:
        values = [column.item(row) for column in self.facts.calls.columns]
        *place, _, owner, signature, receiver, result, first, arity = values
        callee = MethodRef(self.facts.symbols[owner], *self.facts.symbols[signature].split(".", 1))
        arguments = self.facts.arguments.variable[first : first + arity].tolist()
        return CallFact(row, CallOrigin(*place), *callee, receiver, result, arguments)

    def calls_in(self, method: int) -> list[CallFact]:
        return list(map(self.call, self._calls_in[method]))

    def calls_of(self, owner: str, name: str, descriptor: str = "") -> Iterator[CallFact]:
        """The calls through `owner` or a subtype, whose descriptors start with `descriptor`."""
        text, owners = self.facts.symbols, self.facts.calls.owner
        for signature in self._signatures.get(name, ()):
            if text[signature].startswith(descriptor, len(name) + 1):
                for row in self._calls_of[signature]:
                    named = text[owners[row]]
                    if named == owner or (name != CONSTRUCTOR and owner in self.supertypes(named)):
                        yield self.call(row)
