"""Escape analysis within one method: which of its new objects no other code or thread can reach."""

from collections.abc import Callable
from functools import cached_property

from jextant_analysis.effects.instructions import Effect
from jextant_analysis.effects.values import Values
from jextant_analysis.gen_kill import GenKill
from jextant_bytecode.ir.ssa import Result, Ssa, Value
from jextant_bytecode.ir.structure import Structure


class EscapeAnalysis:
    """`effect_at` gives the whole effect of an instruction, with that of what it calls."""

    def __init__(self, ssa: Ssa, values: Values, effect_at: Callable[[int], Effect]):
        self._ssa, self._values = ssa, values
        # Each allocation that escapes anywhere has a bit.
        self._bits: dict[int, int] = {}
        self._leaks: dict[int, int] = {}
        for position, operands in ssa.operands.items():
            if any(map(self._allocations, operands)):
                leaked = {
                    n for at in effect_at(position).leaks for n in self._allocations(operands[at])
                }
                self._leaks[position] = sum(
                    self._bits.setdefault(n, 1 << len(self._bits)) for n in leaked
                )

    def is_local(self, value: Value, position: int) -> bool:
        """Whether the value is a new object that has not escaped before the position."""
        allocations = self._allocations(value)
        if not allocations or len(allocations) < len(self._values.roots(value)):
            return False
        bits = sum(self._bits.get(each, 0) for each in allocations)
        # Where paths meet, the object may be from an earlier iteration of a loop.
        is_latest = isinstance(self._ssa.without_casts(value), Result)
        return not bits or (is_latest and not bits & self._escaped.before(position))

    def _allocations(self, value: Value) -> list[int]:
        return [each.position for each in self._values.roots(value) if isinstance(each, Result)]

    @cached_property
    def _escaped(self) -> GenKill:
        """The allocations whose latest objects may have escaped. Allocating again clears that."""
        return GenKill(Structure(self._ssa.graph), self._bits, self._leaks, must=False)
