"""Which objects that a method creates are still its own: no other code or thread can reach them."""

from collections.abc import Callable

from jextant_analysis.effects.instructions import Effect
from jextant_analysis.effects.values import Root, Values
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.ssa import Result, Ssa, Value

_Allocations = frozenset[Root]


class Freshness:
    """`effect_at` gives the whole effect of an instruction, with that of what it calls."""

    def __init__(self, ssa: Ssa, values: Values, effect_at: Callable[[int], Effect]):
        self._ssa, self._values = ssa, values
        self._leaked: dict[int, _Allocations] = {}
        for position, operands in ssa.operands.items():
            if any(map(self._allocations, operands)):
                leaked = (self._allocations(operands[at]) for at in effect_at(position).leaks)
                self._leaked[position] = frozenset().union(*leaked)
        self._ever: _Allocations = frozenset().union(*self._leaked.values())
        self._before: dict[int, _Allocations] = {}
        if self._ever:
            self._follow()

    def is_fresh(self, value: Value, position: int) -> bool:
        """Whether that holds as the instruction at the position starts."""
        roots = self._values.roots(value)
        if not roots or roots != self._allocations(value):
            return False
        # Where paths meet, the object may be from an earlier turn of a loop.
        is_latest = isinstance(self._ssa.without_casts(value), Result)
        return roots.isdisjoint(self._before.get(position, self._ever) if is_latest else self._ever)

    def _allocations(self, value: Value) -> _Allocations:
        return frozenset(each for each in self._values.roots(value) if isinstance(each, Result))

    def _follow(self) -> None:
        """Finds for each position the allocations whose latest objects may have leaked."""
        entries: dict[Block, _Allocations] = {self._ssa.graph.blocks[0]: frozenset()}
        pending = list(entries)
        while pending:
            block = pending.pop()
            state = thrown = entries[block]
            for position in block.positions:
                self._before[position] = state
                if leaked := self._leaked.get(position):
                    state, thrown = state | leaked, thrown | leaked
                elif state and Result(position) in state:
                    state -= {Result(position)}
            for blocks, passed in ((block.successors, state), (block.handlers, thrown)):
                for each in blocks:
                    if each not in entries or not passed <= entries[each]:
                        entries[each] = entries.get(each, passed) | passed
                        pending.append(each)
