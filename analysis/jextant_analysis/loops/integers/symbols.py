"""The symbol table of one run. Symbols are interned, so all passes over a loop share them."""

from collections.abc import Collection, Hashable, Iterable
from enum import Enum, auto
from typing import NamedTuple

from jextant_analysis.loops.integers.linear import Linear, Symbol, symbols_of, variable
from jextant_bytecode.graphs import reachable

LoopSet = frozenset[Symbol]


class Range(NamedTuple):
    low: int
    high: int


UNBOUNDED = 1 << 100
ANY = Range(-UNBOUNDED, UNBOUNDED)
NATURAL = Range(0, UNBOUNDED)
FLAG = Range(0, 1)
INT = Range(-(1 << 31), (1 << 31) - 1)
LONG = Range(-(1 << 63), (1 << 63) - 1)
# HotSpot refuses longer arrays, whatever the size of the heap.
LENGTH = Range(0, INT.high - 2)
RANGES = {
    "Z": FLAG,
    "B": Range(-128, 127),
    "C": Range(0, 65535),
    "S": Range(-32768, 32767),
    "I": INT,
    "J": LONG,
}


class Role(Enum):
    COUNTER = auto()  # how many iterations of a loop are complete; it also names the loop
    AFFINE = auto()  # a function of its operands that facts describe exactly
    NONLINEAR = auto()  # any other function of its operands
    CHOICE = auto()  # one of its operands
    DATA = auto()  # anything in its range
    BOUND = auto()  # quantified in a mapping


class SymbolInfo(NamedTuple):
    """`loops` are those in whose iterations the symbol may have different values."""

    role: Role
    range: Range
    loops: LoopSet
    operands: frozenset[Symbol]


class Symbols:
    """A negative symbol stands for the positive one in another iteration."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, Symbol] = {}
        self._infos = [SymbolInfo(Role.DATA, ANY, frozenset(), frozenset())]

    def __getitem__(self, name: Symbol) -> SymbolInfo:
        return self._infos[abs(name)]

    def named(self, key: Hashable, info: SymbolInfo) -> Symbol:
        name = self._numbers.setdefault((key, info), len(self._infos))
        if name == len(self._infos):
            loops = info.loops | {name} if info.role is Role.COUNTER else info.loops
            self._infos.append(info._replace(loops=loops))
        return name

    def new(
        self, key: Hashable, range_: Range, loops: Iterable[Symbol], role: Role = Role.DATA
    ) -> Linear:
        return variable(self.named(key, SymbolInfo(role, range_, frozenset(loops), frozenset())))

    def bound(self, key: Hashable, range_: Range = ANY) -> Linear:
        return self.new(key, range_, (), Role.BOUND)

    def function(self, name: Hashable, role: Role, range_: Range, *operands: Linear) -> Linear:
        info = SymbolInfo(role, range_, self.loops_of(operands), symbols_of(operands))
        return variable(self.named((name, operands), info))

    def loops_of(self, values: Iterable[Linear]) -> LoopSet:
        return LoopSet().union(*(self[name].loops for value in values for name, _ in value.terms))

    def varying(self, names: Iterable[Symbol], loop: Symbol) -> frozenset[Symbol]:
        return frozenset(name for name in names if loop in self[name].loops)

    def interval(self, value: Linear) -> Range:
        low = high = value.constant
        for name, coefficient in value.terms:
            least, most = self._infos[abs(name)].range
            low += coefficient * (least if coefficient > 0 else most)
            high += coefficient * (most if coefficient > 0 else least)
        return Range(low, high)

    def follows_from(
        self, names: Iterable[Symbol], loop: Symbol, given: Collection[Symbol]
    ) -> bool:
        """Whether they are functions of `given` and of what the loop does not change."""
        functions = (Role.AFFINE, Role.NONLINEAR)
        return all(self[name].role in functions for name in self._sources(names, loop, given))

    def is_affine(self, names: Iterable[Symbol], loop: Symbol) -> bool:
        opaque = (Role.NONLINEAR, Role.DATA)
        return not any(self[name].role in opaque for name in self._sources(names, loop, ()))

    def _sources(
        self, names: Iterable[Symbol], loop: Symbol, given: Collection[Symbol]
    ) -> list[Symbol]:
        """Those that vary in the loop, and all that they are made of, up to what is `given`."""
        starts = self.varying(names, loop).difference(given)
        return reachable(starts, lambda x: self.varying(self[x].operands, loop).difference(given))
