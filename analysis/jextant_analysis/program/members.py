"""The JVM's rules for resolution and selection, on numbered classes and members.

`jextant_bytecode.linking` has the same rules on class objects, which do not scale to a whole JDK.
"""

from functools import cache

import numpy as np

from jextant_analysis.arrays import Lists
from jextant_analysis.program.types import Types
from jextant_bytecode.classes import (
    ABSTRACT,
    INTERFACE,
    NATIVE,
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    VARARGS,
    package_of,
)
from jextant_bytecode.facts.tables import NONE, Facts, Fields, Methods
from jextant_bytecode.linking.linker import SIGNATURE_POLYMORPHIC

_VISIBLE = PUBLIC | PROTECTED


def _by_signature(table: Methods | Fields, types: Types) -> list[dict[int, int]]:
    owners = types.of_class[table.owner]
    loaded = np.flatnonzero(owners != types.missing)
    rows = Lists.of(owners[loaded], len(types), loaded)
    signatures = Lists(rows.starts, table.signature[rows.values])
    return [dict(zip(signatures[each], rows[each], strict=True)) for each in range(len(types))]


class MemberTables:
    """Each result is a row, or `NONE`. A call that may run missing code gets `elsewhere`."""

    def __init__(self, facts: Facts, types: Types, elsewhere: int):
        self._facts = facts
        self._types = types
        self._elsewhere = elsewhere
        self._access: list[int] = facts.methods.access.tolist()
        self._owners = types.of_class[facts.methods.owner]
        self._declared = _by_signature(facts.methods, types)
        self._fields = _by_signature(facts.fields, types)
        self._interfaces = cache(self._interfaces_of)
        self._inherited: list[dict[int, int]] = [{}] * len(types)
        for type_ in np.argsort(types.rank).tolist():
            if type_ != types.missing:
                above, own = self._inherited[types.superclass[type_]], self._declared[type_]
                self._inherited[type_] = above | own if own else above

    def resolve(self, owner: int, signature: int) -> int:
        found = self._inherited[owner].get(signature, NONE)
        if found == NONE and self._types.names[owner] in SIGNATURE_POLYMORPHIC:
            return self._signature_polymorphic(owner, signature)
        # Of the methods of `Object`, an interface has only the public ones.
        is_hidden = self._types.access[owner] & INTERFACE and self._owners[found] != owner
        if found != NONE and not (is_hidden and not self._access[found] & PUBLIC):
            return found
        inherited = self._most_specific(owner, signature)
        return min(inherited, key=lambda method: self._access[method] & ABSTRACT, default=NONE)

    def select(self, receivers: list[int], signature: int, resolved: int) -> list[int]:
        """The method that a virtual call runs on each class."""
        access, inherited = self._access, self._inherited
        if resolved != NONE and not access[resolved] & _VISIBLE:
            return [self._select(each, signature, resolved) for each in receivers]
        return [
            found
            if (found := inherited[each].get(signature, NONE)) != NONE
            and not access[found] & (PRIVATE | STATIC | ABSTRACT)
            else self._select(each, signature, resolved)
            for each in receivers
        ]

    def field(self, owner: int, signature: int) -> int:
        for each in self._types.chain(owner):
            for declaring in (each, *self._interfaces(each)):
                if signature in self._fields[declaring]:
                    return self._fields[declaring][signature]
        return NONE

    def initializers(self, type_: int, signature: int) -> list[int]:
        """The methods of that signature that run when a type is initialized (JVMS 5.5)."""
        types = [type_]
        if not self._types.access[type_] & INTERFACE:
            types = self._types.chain(type_) + self._interfaces(type_)
        return [
            self._declared[each][signature]
            for each in types
            if signature in self._declared[each]
            if each == type_ or not self._types.access[each] & INTERFACE or self._has_default(each)
        ]

    def _has_default(self, interface: int) -> bool:
        methods = self._declared[interface].values()
        return any(not self._access[method] & (ABSTRACT | STATIC) for method in methods)

    def _select(self, receiver: int, signature: int, resolved: int) -> int:
        types = self._types
        if signature in self._inherited[receiver]:
            tables = (self._declared[each] for each in types.chain(receiver))
            declared = [table[signature] for table in tables if signature in table]
            for place, method in enumerate(declared):
                if self._can_override(method, resolved, declared[place + 1 :]):
                    return NONE if self._access[method] & ABSTRACT else method
        candidates = self._most_specific(receiver, signature)
        defaults = [method for method in candidates if not self._access[method] & ABSTRACT]
        if types.is_incomplete[receiver] and (
            not defaults or types.missing in types.chain(receiver)
        ):
            return self._elsewhere
        return defaults[0] if len(defaults) == 1 else NONE

    def _can_override(self, method: int, other: int, above: list[int]) -> bool:
        """`above` has the methods of the same signature in the superclasses of `method`'s class."""
        if self._access[method] & (PRIVATE | STATIC):
            return False
        if other == NONE or self._access[other] & _VISIBLE:
            return True
        if self._package(method) == self._package(other):
            return not self._access[other] & PRIVATE
        between = above[: above.index(other)] if other in above else []
        return any(
            self._can_override(method, middle, above)
            and self._can_override(middle, other, above[place + 1 :])
            for place, middle in enumerate(between)
        )

    def _package(self, method: int) -> str:
        return package_of(self._types.names[self._owners[method]])

    def _interfaces_of(self, type_: int) -> list[int]:
        return [
            each for each in self._types.ancestors[type_] if self._types.access[each] & INTERFACE
        ]

    def _most_specific(self, type_: int, signature: int) -> list[int]:
        declared = self._declared
        owners = [
            each
            for each in self._interfaces(type_)
            if signature in declared[each]
            if not self._access[declared[each][signature]] & (PRIVATE | STATIC)
        ]
        if len(owners) > 1:
            above = self._types.supertypes
            owners = [a for a in owners if not any(a != b and a in above(b) for b in owners)]
        return [declared[each][signature] for each in owners]

    def _signature_polymorphic(self, owner: int, signature: int) -> int:
        text, flags = self._facts.symbols, NATIVE | VARARGS
        prefix = text[signature].partition(".")[0] + "."
        for each, method in self._declared[owner].items():
            if self._access[method] & flags == flags and text[each].startswith(prefix):
                return method
        return NONE
