"""Numbers a program's classes and array types, and knows which is a subtype of which."""

import numpy as np

from jextant_analysis.arrays import Lists, marked, pair_keys
from jextant_bytecode.classes import ABSTRACT, FINAL, INTERFACE, OBJECT
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.facts.tables import NONE, Bools, Facts, Ints, Provenance
from jextant_bytecode.linking.hierarchy import ARRAY_SUPERTYPES

_ANY_ARRAY = "[?"


class Types:
    """The loaded classes come first, then `missing`, which stands for every absent class, then the
    array types. The first of those, `[?`, is a subtype of every other.

    `of_symbol` gives `object` for no symbol. `rank` orders the types so that the subclasses of a
    class are together, and the arrays of references too.
    """

    def __init__(self, facts: Facts, loaded: Bools):
        text, classes = facts.symbols, facts.classes
        self.rows = np.flatnonzero(loaded)
        self.missing = len(self.rows)
        self.names = [text[name] for name in classes.name[self.rows].tolist()] + ["", _ANY_ARRAY]
        self._ids = {name: type_ for type_, name in enumerate(self.names)}
        self.object = self._ids[OBJECT]
        self.of_class = np.full(len(classes), self.missing, np.int32)
        self.of_class[self.rows] = np.arange(len(self.rows))
        self.of_symbol = np.full(len(text) + 1, self.missing, np.int32)
        self.of_symbol[classes.name] = self.of_class
        self.of_symbol[NONE] = self.object
        self._arrays: dict[int | str, int] = {}
        for symbol in _type_symbols(facts, loaded):
            if text[symbol][0] == "[":
                self.of_symbol[symbol] = self._register(text[symbol])

        count = len(self.names)
        self.superclass = np.full(count, self.object)
        self.superclass[: self.missing] = self.of_symbol[classes.superclass[self.rows]]
        self.access = np.full(count, FINAL)
        self.access[: self.missing + 1] = np.append(classes.access[self.rows], ABSTRACT)
        self.origin = np.full(count, Provenance.JDK.value)
        self.origin[: self.missing] = classes.origin[self.rows]
        interfaces = facts.interfaces.where(loaded[facts.interfaces.owner])
        self._interfaces = Lists.of(
            self.of_class[interfaces.owner], count, self.of_symbol[interfaces.name]
        )
        self._above: dict[int, frozenset[int]] = {}
        self.ancestors = Lists.of_lists([sorted(self.supertypes(each)) for each in range(count)])
        self._pairs = pair_keys(self.ancestors.keys, self.ancestors.values)

        self.is_concrete = self.access & (ABSTRACT | INTERFACE) == 0
        self.is_incomplete = marked(
            self.ancestors.keys[self.ancestors.values == self.missing], count
        )
        references = [array for part, array in self._arrays.items() if isinstance(part, int)]
        self.holds_references = marked(np.array([self.missing + 1, *references]), count)
        general = np.array([self._ids.get(name, self.object) for name in ARRAY_SUPERTYPES])
        self.may_hold_references = self.holds_references | marked(general, count)
        self.rank = self._ranks()

    def __len__(self) -> int:
        return len(self.names)

    def named(self, name: str) -> int:
        return self._ids.get(name, self.missing)

    def is_subtype(self, types: Ints, of: Ints) -> Bools:
        keys = pair_keys(types, of)
        found: Bools = self._pairs[self._pairs.searchsorted(keys) % len(self._pairs)] == keys
        return found

    def supertypes(self, type_: int) -> frozenset[int]:
        """With the type itself."""
        if type_ not in self._above:
            # Damaged classes may inherit from each other.
            self._above[type_] = own = frozenset({type_, self.object})
            self._above[type_] = own.union(*map(self.supertypes, self._parents(type_)))
        return self._above[type_]

    def _parents(self, type_: int) -> list[int]:
        if type_ <= self.missing:
            return [int(self.superclass[type_]), *self._interfaces[type_]]
        parents = [self._ids.get(name, self.object) for name in ARRAY_SUPERTYPES]
        part = self.names[type_][1:]
        if part == "?":
            return parents + list(self._arrays.values())
        above = self.supertypes(self._register(class_of(part))) if is_reference(part) else ()
        return parents + [self._arrays[each] for each in above if each in self._arrays]

    def _register(self, name: str) -> int:
        if name[0] == "[" and name not in self._ids:
            part = self._register(class_of(name[1:])) if is_reference(name[1:]) else name[1:]
            if part not in self._arrays:
                self._arrays[part] = len(self.names)
                self.names.append(name)
            self._ids[name] = self._arrays[part]
        return self.named(name)

    def chain(self, type_: int) -> list[int]:
        """The type and its superclasses. It ends at `missing` if one is not there."""
        found = [type_]
        while found[-1] != self.missing and (above := self.superclass.item(found[-1])) not in found:
            found.append(above)
        return found

    def _ranks(self) -> Ints:
        # Siblings of one interface are kept close, which makes that interface's masks short.
        group = [(self._interfaces[type_] or [NONE])[0] for type_ in range(self.missing + 1)]
        group += (len(self) + self.holds_references[self.missing + 1 :]).tolist()
        paths = [
            [(group[each], each) for each in reversed(self.chain(type_))]
            for type_ in range(len(self))
        ]
        return np.argsort(sorted(range(len(self)), key=paths.__getitem__))


def _type_symbols(facts: Facts, loaded: Bools) -> list[int]:
    variables = facts.variables.where(loaded[facts.methods.owner][facts.variables.method])
    fields = facts.fields.type[loaded[facts.fields.owner]]
    used = [variables.type, variables.declared, fields, facts.allocations.type, facts.calls.owner]
    symbols = marked(np.concatenate(used), len(facts.symbols) + 1)[:NONE]
    found: list[int] = np.flatnonzero(symbols).tolist()
    return found
