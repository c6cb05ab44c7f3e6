"""Estimates how often a place in a method runs, from the counts of its calls and loops."""

import math
from collections.abc import Mapping
from copy import copy

from jextant_bytecode.ir.cfg import Block, loop_spans
from jextant_bytecode.ir.instructions import Code
from jextant_bytecode.ir.structure import Loop, Structure
from jextant_profiler.profile import LoopProfile, MethodProfile

# By default the agent counts only loops that hold a virtual call.
_UNCOUNTED_ITERATIONS = 10


class Frequencies:
    def __init__(self, code: Code, structure: Structure, profile: MethodProfile):
        self._structure = structure
        self._entries = max(1, profile.calls)
        calls = {site.site.index: site.calls for site in profile.sites}
        reachable = {at for block in structure.blocks for at in block.positions}
        self._counted: dict[Block, float] = {
            structure.block_at(call.position): calls.get(call.index, 0)
            for call in reversed(code.virtual_calls())
            if call.position in reachable and (profile.complete or call.index in calls)
        }
        self._loops: dict[Loop | None, LoopProfile] = {}
        starts = [span.start for span in loop_spans(code)]
        for each in profile.loops:
            if each.number < len(starts) and starts[each.number] in reachable:
                self._loops[self._innermost(structure.block_at(starts[each.number]))] = each

    def with_counts(self, counts: Mapping[int, float]) -> "Frequencies":
        """With estimates for some more positions. The highest in a block counts."""
        better = copy(self)
        ascending = sorted(counts, key=counts.__getitem__)
        blocks = {self._structure.block_at(at): counts[at] for at in ascending}
        better._counted = blocks | self._counted
        return better

    def at(self, position: int) -> float:
        """A position before the code stands for the method's entry."""
        return self._entries if position < 0 else self._of(self._structure.block_at(position))

    def entering(self, loop: Loop) -> float:
        if counted := self._loops.get(loop):
            return max(1, counted.entries)
        around = self._structure.loops_around(loop.header)[:-1]
        return self._above(self._structure.dominator[loop.header], around[-1] if around else None)

    def _of(self, block: Block) -> float:
        return self._above(block, self._innermost(block))

    def _above(self, block: Block, loop: Loop | None) -> float:
        """Within one loop, a block runs no more often than those that dominate it."""
        while block.positions:
            if block in self._counted and self._innermost(block) is loop:
                return self._counted[block]
            if loop and block is loop.header:
                return self._iterations(loop)
            block = self._structure.dominator[block]
        return self._entries

    def _iterations(self, loop: Loop) -> float:
        """An uncounted loop runs as often as its calls, or less often than those of inner loops."""
        if counted := self._loops.get(loop):
            return counted.iterations
        entries = self.entering(loop)
        inside = {block: count for block, count in self._counted.items() if block in loop.blocks}
        own = [count for block, count in inside.items() if self._innermost(block) is loop]
        deeper = math.sqrt(entries * max(inside.values(), default=0))
        return max(own, default=0) or deeper or entries * _UNCOUNTED_ITERATIONS

    def _innermost(self, block: Block) -> Loop | None:
        return next(reversed(self._structure.loops_around(block)), None)
