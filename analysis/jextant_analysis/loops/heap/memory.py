"""What all the states of one run share: its symbols, its sites and the enclosing loops."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from jextant_analysis.loops.heap.state import HeapField, HeapState, Write
from jextant_analysis.loops.heap.values import HeapSite, Long, Pointee, Ref, SiteKind, Value
from jextant_analysis.loops.integers.arithmetic import Arithmetic
from jextant_analysis.loops.integers.linear import ZERO, Linear, Symbol, variable
from jextant_analysis.loops.integers.solver import Solver
from jextant_analysis.loops.integers.symbols import ANY, FLAG, LENGTH, RANGES, LoopSet, Symbols
from jextant_analysis.loops.limits import Meter, WorkBudget
from jextant_bytecode.classes import OBJECT
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.linking.hierarchy import Hierarchy


class Lookup(NamedTuple):
    """A load, which no earlier iteration of the `fresh` loops can affect. None matches all."""

    site: HeapSite | None
    field: HeapField | None
    fresh: tuple[Symbol, ...] = ()


class Injection(NamedTuple):
    """A write maps `place` to `image`, and no other place to the same image.

    The image is where the element was before a shuffle, or the vector of an object stored once.
    """

    write: Write
    place: tuple[Linear, ...]
    image: tuple[Linear, ...]


class Memory:
    """`lookups` and `changes` only grow: loops and handlers read what was added since they began.

    `finals_are_set` is false while the run's first method may still assign final fields.
    """

    def __init__(
        self, hierarchy: Hierarchy, budget: WorkBudget, meter: Meter, finals_are_set: bool
    ):
        self.hierarchy, self.names, self.finals_are_set = hierarchy, budget.names, finals_are_set
        self.symbols = Symbols()
        self.solver = Solver(self.symbols, meter, budget.operations)
        self.arithmetic = Arithmetic(self.solver)
        self.loops: tuple[Symbol, ...] = ()
        self.sites: dict[Hashable, HeapSite] = {}
        self.lookups: list[Lookup] = []
        self.changes: list[HeapSite] = []
        self.injections: dict[Symbol, Injection] = {}

    @property
    def active(self) -> LoopSet:
        return frozenset(self.loops)

    def site(
        self, key: Hashable, kind: SiteKind, type_: str, loops: tuple[Symbol, ...] = ()
    ) -> HeapSite:
        return self.sites.setdefault(
            (key, kind, type_), HeapSite(len(self.sites), kind, type_, loops)
        )

    def static(self, name: str) -> HeapSite:
        """The site of a static field, or of a class."""
        return self.site(None, SiteKind.STATIC, name)

    def allocate(self, state: HeapState, key: Hashable, type_: str, length: Linear = ZERO) -> Ref:
        site = self.site(key, SiteKind.NEW, type_, self.loops)
        state.allocated |= {site}
        return Ref((Pointee(site, tuple(map(variable, self.loops))),), length=length)

    def unknown(
        self, key: Hashable, type_: str, loops: Iterable[Symbol], kind: SiteKind = SiteKind.FOREIGN
    ) -> Value:
        """Any value of a type. The same key gives the same value."""
        new, loops = self.symbols.new, frozenset(loops)
        if is_reference(type_):
            identity = new((key, "identity"), ANY, loops)
            target = Pointee(self.site(None, kind, class_of(type_)), (identity,))
            may_be_array = type_[0] == "[" or self.hierarchy.is_subtype("[I", class_of(type_))
            length = new((key, "length"), LENGTH, loops) if may_be_array else ZERO
            return Ref((target,), new((key, "null"), FLAG, loops), length)
        if type_ not in RANGES:
            return None
        value = new(key, RANGES[type_], loops)
        return Long(value) if type_ == "J" else value

    def is_exposed(self, state: HeapState, site: HeapSite | None) -> bool:
        """Whether code that is not followed can reach it."""
        if site is None or site.is_outside or site in state.escaped:
            return True
        return site.kind is SiteKind.STATIC and state.statics_escaped

    def may_be_same(self, first: HeapSite, second: HeapSite, escaped: frozenset[HeapSite]) -> bool:
        if not first.is_outside and not second.is_outside:
            return first == second
        own, outside = sorted((first, second), key=lambda site: site.kind)
        if not own.is_outside and (own.kind, outside.kind) != (SiteKind.NEW, SiteKind.FOREIGN):
            return False
        return (own.is_outside or own in escaped) and self.may_overlap(own.type, outside.type)

    def may_overlap(self, first: str, second: str) -> bool:
        """Whether one object may have both types."""
        if first == second or OBJECT in (first, second):
            return True
        if first[0] == second[0] == "[":
            nested = is_reference(first[1:]) and is_reference(second[1:])
            return nested and self.may_overlap(class_of(first[1:]), class_of(second[1:]))
        hierarchy = self.hierarchy
        if hierarchy.is_subtype(first, second) or hierarchy.is_subtype(second, first):
            return True
        return "[" not in (first[0], second[0]) and any(
            not hierarchy.is_complete(name) or hierarchy.classes[name].is_interface
            for name in (first, second)
        )
