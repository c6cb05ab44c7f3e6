"""The heap at one point of the program."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from jextant_analysis.loops.heap.values import HeapSite, Ref, Stored, symbols_in_value
from jextant_analysis.loops.integers.linear import (
    NOTHING,
    ZERO,
    Facts,
    Linear,
    Substitution,
    Symbol,
    substitute,
    symbols_of,
)
from jextant_analysis.loops.integers.solver import PathFacts
from jextant_analysis.loops.integers.symbols import LoopSet


class UnreachableError(Exception):
    """No execution gets past this instruction."""


class HeapField(NamedTuple):
    """A field by the class that declares it, or the elements of one kind of array."""

    name: str
    descriptor: str
    is_final: bool = False
    is_volatile: bool = False

    @property
    def is_element(self) -> bool:
        return self.name[0] == "["

    @property
    def simple_name(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def is_tracked(self) -> bool:
        """Whether its contents have mappings."""
        return self.descriptor[0] in "L[I" or (self.descriptor == "Z" and not self.is_element)


REFERENCES = HeapField("[L", "Ljava/lang/Object;")


def elements_of(type_: str) -> HeapField:
    """`type_` is that of an element. Arrays of bytes and of booleans share their instructions."""
    letter = "B" if type_ == "Z" else type_[0]
    return REFERENCES if letter in "L[" else HeapField(f"[{letter}", letter)


class HeapLocation(NamedTuple):
    """A field or an element of the object that `holder` points to. A field has the subscript 0."""

    holder: Ref
    field: HeapField
    subscript: Linear = ZERO

    def plus(self, offset: Linear) -> "HeapLocation":
        return self._replace(subscript=self.subscript.plus(offset))


class Shuffle(IntEnum):
    NONE = 0
    PERMUTATION = 1  # the elements of each array changed places
    LOOSE = 2  # an element may now hold what any element held


class Write(NamedTuple):
    """A quantified store: `place := value`, for all values of bound symbols that satisfy `when`.

    `place` is the object's vector and then the subscript. `known` holds wherever the store ran. A
    `must` write is a strong update, which hides older writes. Writes of one `group` came from the
    iterations of one loop, in an order that is not known. If it `is_once`, each iteration stored an
    object that it had allocated itself, so all the places hold distinct objects.
    """

    origin: Hashable
    site: HeapSite
    place: tuple[Linear, ...]
    value: Stored
    loops: LoopSet
    must: bool = True
    when: Facts = NOTHING
    known: Facts = NOTHING
    group: Symbol = 0
    shuffle: Shuffle = Shuffle.NONE
    is_once: bool = False

    def substitute(self, values: Substitution) -> "Write":
        return self._replace(
            place=tuple(each.substitute(values) for each in self.place),
            value=self.value.substitute(values),
            when=substitute(self.when, values),
            known=substitute(self.known, values),
        )

    @property
    def is_plain(self) -> bool:
        """Whether it is one store that certainly happened."""
        return self.must and not self.when and not self.group

    @property
    def held(self) -> list[HeapSite]:
        return [each.site for each in self.value.targets] if isinstance(self.value, Ref) else []


def shuffle_of(origin: Hashable, site: HeapSite, loops: LoopSet) -> Write:
    return Write(origin, site, (), ZERO, loops, must=False, shuffle=Shuffle.PERMUTATION)


@lru_cache(maxsize=1 << 12)
def symbols_in_write(write: Write) -> frozenset[Symbol]:
    return symbols_of((*write.place, *write.when, *write.known)) | symbols_in_value(write.value)


class Key(NamedTuple):
    """All outside objects share the mappings of the site None, since any two may be the same."""

    site: HeapSite | None
    field: HeapField


def key_of(site: HeapSite, field_: HeapField) -> Key:
    return Key(None if site.is_outside else site, field_)


Writes = tuple[Write, ...]


@dataclass
class HeapState(PathFacts):
    """The abstract heap. `epoch` starts as `ZERO`, and changes when unknown code may have run.

    Such code can reach the `escaped` sites, and every static field if `statics_escaped`. The
    classes in `ready` are initialized, or this thread is initializing them.
    """

    facts: Facts = NOTHING
    heap: dict[Key, Writes] = field(default_factory=dict)
    epoch: Linear = ZERO
    escaped: frozenset[HeapSite] = frozenset()
    statics_escaped: bool = True
    allocated: frozenset[HeapSite] = frozenset()
    ready: frozenset[str] = frozenset()

    def copy(self) -> "HeapState":
        return replace(self, heap=dict(self.heap))

    def become(self, other: "HeapState") -> None:
        vars(self).update(vars(other))
