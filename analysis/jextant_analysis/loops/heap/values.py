"""The abstract values of variables: references with their targets, and symbolic integers."""

from collections.abc import Hashable
from enum import IntEnum
from typing import NamedTuple

from jextant_analysis.loops.integers.linear import (
    NOTHING,
    ONE,
    ZERO,
    Facts,
    Linear,
    Substitution,
    Symbol,
    substitute,
    symbols_of,
)


class SiteKind(IntEnum):
    NEW = 0  # allocated by code that the run followed
    STATIC = 1  # a static field, or the mark that a class's initializer may have started
    GIVEN = 2  # older than the run, and so none of the `NEW` objects
    FOREIGN = 3  # from code that was not followed: anything that has escaped


class HeapSite(NamedTuple):
    """An allocation in one calling context, inside `loops`: those of its callers too.

    `type` is the exact class of a `NEW` object, and a supertype of an outside one.
    """

    number: int
    kind: SiteKind
    type: str
    loops: tuple[Symbol, ...] = ()

    @property
    def is_outside(self) -> bool:
        return self.kind >= SiteKind.GIVEN


class Pointee(NamedTuple):
    """An object that a reference may point to, and what is then known.

    The vector has an iteration of each of the site's loops, and then the subscripts that lead to a
    row of a `multianewarray`. An outside object has one number instead: its identity.
    """

    site: HeapSite
    vector: tuple[Linear, ...]
    guard: Facts = NOTHING

    def substitute(self, values: Substitution) -> "Pointee":
        vector = tuple(each.substitute(values) for each in self.vector)
        return Pointee(self.site, vector, substitute(self.guard, values))

    def current_loops(self) -> tuple[Symbol, ...]:
        """The loops in whose present iteration the object was allocated."""
        pairs = zip(self.site.loops, self.vector, strict=False)
        others = (at for at, (loop, each) in enumerate(pairs) if each != (((loop, 1),), 0))
        return self.site.loops[: next(others, len(self.site.loops))]


class AccessPath(NamedTuple):
    """The access path of a reference, like `this.rows[]`. A caller can express a `named` one."""

    root: Hashable
    text: str
    subscripts: tuple[Linear, ...] = ()
    named: bool = False


class Ref(NamedTuple):
    """`null` is 1 for null and else 0. `choice` tells apart references with the same targets."""

    targets: tuple[Pointee, ...]
    null: Linear = ZERO
    length: Linear = ZERO
    choice: Linear = ZERO
    path: AccessPath | None = None

    def substitute(self, values: Substitution) -> "Ref":
        numbers = (self.null, self.length, self.choice)
        null, length, choice = (each.substitute(values) for each in numbers)
        return Ref(tuple(each.substitute(values) for each in self.targets), null, length, choice)

    def is_same(self, other: object) -> bool:
        return isinstance(other, Ref) and self[:4] == other[:4]

    @property
    def path_or_identity(self) -> AccessPath:
        return self.path or AccessPath((*(each.site for each in self.targets), self.identity), "")

    @property
    def identity(self) -> tuple[Linear, ...]:
        return (self.choice, *(each for target in self.targets for each in target.vector))


class Long(NamedTuple):
    value: Linear


class Compared(NamedTuple):
    """The result of comparing longs, which has the sign of `difference`, or else floats."""

    difference: Linear | None
    result: Linear


NULL = Ref((), ONE)

Stored = Linear | Ref
# None is a float or a double.
Value = Stored | Long | Compared | None


def symbols_in_value(value: Value) -> frozenset[Symbol]:
    if isinstance(value, Ref):
        guards = (fact for target in value.targets for fact in target.guard)
        return symbols_of((value.null, value.length, *value.identity, *guards))
    return symbols_of([value] if isinstance(value, Linear) else filter(None, value or ()))
