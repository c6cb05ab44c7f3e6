"""Bit-vector dataflow problems within one method. A set is an integer with a bit for each fact."""

from collections.abc import Mapping
from operator import and_, or_

from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.dataflow import solve
from jextant_bytecode.ir.structure import Structure


class GenKill:
    """A solved forward problem: each position removes its `kill` set, then adds its `gen` set.

    A `must` fact holds on every path, and any other on some path. Any instruction may throw, before
    or after its effect.
    """

    def __init__(
        self, structure: Structure, kill: Mapping[int, int], gen: Mapping[int, int], *, must: bool
    ):
        self._structure, self._kill, self._gen = structure, kill, gen
        self._meet = and_ if must else or_
        self._events = {
            block: [at for at in block.positions if at in kill or at in gen]
            for block in structure.blocks
        }
        self.exits: dict[Block, int] = {}
        self._entries = solve({0: 0}, self._transfer, lambda _, old, new: self._meet(old, new))

    def at(self, position: int) -> int:
        """What holds after the position's kill, and before its gen."""
        return self.before(position) & ~self._kill.get(position, 0)

    def before(self, position: int) -> int:
        block = self._structure.block_at(position)
        held = self._entries[self._structure.order[block]]
        for event in self._events[block]:
            if event >= position:
                break
            held = held & ~self._kill.get(event, 0) | self._gen.get(event, 0)
        return held

    def _transfer(self, number: int, held: int) -> list[tuple[int, int]]:
        block, thrown, order = self._structure.blocks[number], held, self._structure.order
        for position in self._events[block]:
            held &= ~self._kill.get(position, 0)
            thrown = self._meet(thrown, held)
            held |= self._gen.get(position, 0)
            thrown = self._meet(thrown, held)
        self.exits[block] = held
        normal = [(order[each], held) for each in block.successors]
        return normal + [(order[each], thrown) for each in block.handlers]


def used_later(structure: Structure, uses: Mapping[int, int]) -> dict[Block, int]:
    """For each block, the facts that are used in it or in a block that it leads to."""
    blocks, order = structure.blocks, structure.order
    used = dict.fromkeys(range(len(blocks)), 0)
    for position, facts in uses.items():
        used[order[structure.block_at(position)]] |= facts

    def transfer(number: int, facts: int) -> list[tuple[int, int]]:
        return [(order[each], facts) for each in structure.predecessors[blocks[number]]]

    solve(used, transfer, lambda _, old, new: old | new, backward=True)
    return dict(zip(blocks, used.values(), strict=True))
