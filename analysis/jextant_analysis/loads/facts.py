"""Data flow over sets of facts. A set is a number with one bit for each fact."""

from collections.abc import Iterator, Mapping

from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.structure import Structure


class Facts:
    """At each position the facts in `ended` stop holding, and then those in `begun` start to.

    With `is_certain`, a fact holds where it does on every path, and otherwise on some path. Any
    instruction may throw, before or after its effect.
    """

    def __init__(
        self,
        structure: Structure,
        ended: Mapping[int, int],
        begun: Mapping[int, int],
        *,
        is_certain: bool,
    ):
        self._structure, self._ended, self._begun = structure, ended, begun
        self._is_certain = is_certain
        self._events: dict[Block, list[int]] = {
            block: [at for at in block.positions if at in ended or at in begun]
            for block in structure.blocks
        }
        self.entries: dict[Block, int] = {structure.blocks[0]: 0}
        self.exits: dict[Block, int] = {}
        self._stale = {structure.blocks[0]}
        while self._stale:
            for block in filter(self._stale.__contains__, structure.blocks):
                self._visit(block)

    def at(self, position: int) -> int:
        """What holds once the position has ended its facts."""
        return self.before(position) & ~self._ended.get(position, 0)

    def before(self, position: int) -> int:
        block = self._structure.block_at(position)
        held = self.entries[block]
        for event in self._events[block]:
            if event >= position:
                break
            held = held & ~self._ended.get(event, 0) | self._begun.get(event, 0)
        return held

    def _visit(self, block: Block) -> None:
        self._stale.remove(block)
        held = thrown = self.entries[block]
        for position in self._events[block]:
            held &= ~self._ended.get(position, 0)
            thrown = self._meet(thrown, held)
            held |= self._begun.get(position, 0)
            thrown = self._meet(thrown, held)
        self.exits[block] = held
        for targets, facts in ((block.successors, held), (block.handlers, thrown)):
            for target in targets:
                old = self.entries.get(target)
                self.entries[target] = facts if old is None else self._meet(old, facts)
                if self.entries[target] != old:
                    self._stale.add(target)

    def _meet(self, left: int, right: int) -> int:
        return left & right if self._is_certain else left | right


def wanted_from(structure: Structure, uses: Mapping[int, int]) -> dict[Block, int]:
    """For each block, the facts that are used in it or in one that it leads to."""
    wanted = dict.fromkeys(structure.blocks, 0)
    for position, facts in uses.items():
        wanted[structure.block_at(position)] |= facts
    pending = list(structure.blocks)
    while pending:
        block = pending.pop()
        for earlier in structure.predecessors[block]:
            if wanted[block] & ~wanted[earlier]:
                wanted[earlier] |= wanted[block]
                pending.append(earlier)
    return wanted


def bits_in(facts: int) -> Iterator[int]:
    while facts:
        lowest = facts & -facts
        yield lowest.bit_length() - 1
        facts ^= lowest
