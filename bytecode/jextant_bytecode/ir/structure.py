"""The dominators and natural loops of a flow graph, and which paths lead where."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import Block, FlowGraph


@dataclass(frozen=True, eq=False)
class Loop:
    header: Block
    blocks: frozenset[Block]


class Structure:
    """Edges to handlers count as edges, but close no loop."""

    def __init__(self, graph: FlowGraph):
        self.blocks = graph.blocks
        self.order = {block: number for number, block in enumerate(self.blocks)}
        self._in_place = sorted(self.blocks[1:], key=lambda block: block.positions.start)
        self._starts = [block.positions.start for block in self._in_place]
        self.predecessors: dict[Block, list[Block]] = {block: [] for block in self.blocks}
        for block in self.blocks:
            for successor in dict.fromkeys(block.successors + block.handlers):
                self.predecessors[successor].append(block)
        self.dominator = self._immediate_dominators()
        backward = [
            (block, to)
            for block in self.blocks
            for to in block.successors
            if self.order[to] <= self.order[block]
        ]
        closing = [(block, to) for block, to in backward if self.dominates(to, block)]
        self.is_reducible = len(closing) == len(backward)
        headers = sorted({to for _, to in closing}, key=self.order.__getitem__)
        self.loops = [
            Loop(header, self._body(header, [block for block, to in closing if to is header]))
            for header in headers
        ]

    def block_at(self, position: int) -> Block:
        """The position must be reachable."""
        return self._in_place[bisect_right(self._starts, position) - 1]

    def dominates(self, first: Block, second: Block) -> bool:
        while self.order[second] > self.order[first]:
            second = self.dominator[second]
        return first is second

    def always_precedes(self, first: int, second: int) -> bool:
        """Whether every path to the second position passes the first, or they are the same."""
        above, below = self.block_at(first), self.block_at(second)
        return first <= second if above is below else self.dominates(above, below)

    def loops_around(self, block: Block) -> list[Loop]:
        """The outermost comes first."""
        return [loop for loop in self.loops if block in loop.blocks]

    def leading_to(self, goals: Iterable[int], barrier: int) -> set[int]:
        """The positions from which a goal can be reached, going back as far as `barrier`."""
        found: set[int] = set()
        pending = list(goals)
        while pending:
            position = pending.pop()
            block = self.block_at(position)
            while position >= block.positions.start and position not in found:
                found.add(position)
                if position == barrier:
                    break
                if position == block.positions.start:
                    pending += [b.positions[-1] for b in self.predecessors[block] if b.positions]
                position -= 1
        return found

    def _immediate_dominators(self) -> dict[Block, Block]:
        found = {self.blocks[0]: self.blocks[0]}
        is_settled = False
        while not is_settled:
            is_settled = True
            for block in self.blocks[1:]:
                shared, *others = [each for each in self.predecessors[block] if each in found]
                for other in others:
                    while shared is not other:
                        if self.order[shared] > self.order[other]:
                            shared = found[shared]
                        else:
                            other = found[other]
                is_settled &= found.get(block) is shared
                found[block] = shared
        return found

    def _body(self, header: Block, latches: list[Block]) -> frozenset[Block]:
        inside = reachable(latches, lambda each: () if each is header else self.predecessors[each])
        return frozenset({header, *inside})
