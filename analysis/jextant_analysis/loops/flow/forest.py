"""The loop nesting forest of a method, with the def-use chains that the interpreter needs."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import Increment, Instruction, Local, Marker
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Ssa, Value
from jextant_bytecode.ir.stack_effects import STORES
from jextant_bytecode.ir.structure import Structure


@dataclass(frozen=True, eq=False)
class NestedLoop:
    """A natural loop. `span` is its text, with the blocks that leave it by `break` or `return`."""

    ordinal: int
    header: Block
    blocks: frozenset[Block]
    latches: tuple[Block, ...]
    span: range
    depth: int
    parent: "NestedLoop | None"

    @cached_property
    def positions(self) -> frozenset[int]:
        return frozenset(position for block in self.blocks for position in block.positions)

    def defines(self, value: Value) -> bool:
        return not isinstance(value, Parameter) and value.position in self.positions


class LoopForest:
    """`must_throw` has the blocks from which every path ends in a `throw`. `users` has, for each
    live value, the positions of the instructions and the phis that use it.

    `operations` has the reachable instructions by position, but not those that only move values.
    """

    def __init__(self, ssa: Ssa):
        self.ssa, self.code = ssa, ssa.code
        self.structure = Structure(ssa.graph)
        self.blocks = ssa.graph.blocks
        self.parameters = list(filter(None, ssa.entries[self.blocks[0]]))
        self.operations = {at: cast(Instruction, self.code.items[at]) for at in ssa.operands}
        self.instructions = {block: self._instructions(block) for block in self.blocks}
        throws_forward = all(map(self._throws_forward, self.blocks))
        self.is_reducible = self.structure.is_reducible and throws_forward
        self.loop_at = self._loops()
        self.loops = sorted(self.loop_at.values(), key=lambda loop: loop.ordinal)
        self.users = self._users()
        self.phis: dict[Block, list[Phi]] = {block: [] for block in self.blocks}
        for value in self.users:
            if isinstance(value, Phi):
                self.phis[self.structure.block_at(value.position)].append(value)
        self.must_throw = self._must_throw()
        self.regions = self._regions()
        self.live_out = {
            loop: [
                value
                for value in filter(loop.defines, self.users)
                if not loop.positions.issuperset(self._uses(value))
            ]
            for loop in self.loops
        }

    def handlers(self, block: Block) -> list[Block]:
        """The block's handlers, except where the code that releases a monitor covers itself."""
        order = self.structure.order
        return [each for each in block.handlers if order[each] > order[block]]

    def throw_paths(self, blocks: Iterable[Block], *, handlers: bool) -> set[int]:
        """The positions in those of the blocks that must throw, and in all that follow them."""
        seen = reachable(
            filter(self.must_throw.__contains__, blocks),
            lambda block: block.successors + (self.handlers(block) if handlers else []),
        )
        return {position for block in seen for position, _ in self.instructions[block]}

    def text_of(self, loop: NestedLoop) -> list[int]:
        """The positions of the loop as the source shows it, with its `throw` statements."""
        exits = (each for block in loop.blocks for each in block.successors)
        return sorted(loop.positions.union(loop.span, self.throw_paths(exits, handlers=False)))

    def is_read_in(self, phi: Phi, loop: NestedLoop) -> bool:
        """Whether the loop reads the variable. One that it only assigns has a phi all the same."""
        places = loop.positions.union(loop.span)
        if places.isdisjoint(self._uses(phi)):
            return False
        items = (self.code.items[at] for at in places)
        return phi.slot >= self.code.max_locals or any(
            isinstance(item, Local | Increment) and item.slot == phi.slot and item.op not in STORES
            for item in items
        )

    def reads_in(self, loop: NestedLoop, values: Iterable[Value]) -> list[int]:
        """The position of each use that the loop's instructions make of the values."""
        users = (user for value in values for user in self.users[value])
        return [user for user in users if isinstance(user, int) and user in loop.positions]

    def _uses(self, value: Value) -> list[int]:
        return [u.position if isinstance(u, Phi) else u for u in self.users.get(value, ())]

    def _instructions(self, block: Block) -> list[tuple[int, Instruction]]:
        return [(at, self.operations[at]) for at in block.positions if at in self.operations]

    def _throws_forward(self, block: Block) -> bool:
        """Whether no exception can take it back to an earlier block."""
        items = (self.code.items[at] for at in block.positions)
        return len(self.handlers(block)) == len(block.handlers) or all(
            isinstance(item, Marker | Local) or item.op is Op.MONITOREXIT for item in items
        )

    def _loops(self) -> dict[Block, NestedLoop]:
        starts = sorted(each.header.positions.start for each in self.structure.loops)
        found: dict[Block, NestedLoop] = {}
        for each in self.structure.loops:
            around = (loop for loop in reversed(found.values()) if each.header in loop.blocks)
            parent = next(around, None)
            places = [block.positions for block in each.blocks]
            found[each.header] = NestedLoop(
                starts.index(each.header.positions.start),
                each.header,
                each.blocks,
                tuple(b for b in self.structure.predecessors[each.header] if b in each.blocks),
                range(min(p.start for p in places), max(p.stop for p in places)),
                parent.depth + 1 if parent else 1,
                parent,
            )
        return found

    def _users(self) -> dict[Value, list[int | Phi]]:
        users: dict[Value, list[int | Phi]] = {}
        uses: list[tuple[Value, int | Phi]] = [
            (value, at) for at, operands in self.ssa.operands.items() for value in operands
        ]
        for value, user in uses:
            if value not in users and isinstance(value, Phi):
                uses += [(each, value) for each in value.inputs]
            users.setdefault(value, []).append(user)
        return users

    def _must_throw(self) -> set[Block]:
        must_throw: set[Block] = set()
        for block in reversed(self.blocks[1:]):
            throws = any(each.op is Op.ATHROW for _, each in self.instructions[block])
            following = block.successors + self.handlers(block)
            if (throws or block.successors) and must_throw.issuperset(following):
                must_throw.add(block)
        return must_throw

    def _regions(self) -> dict[NestedLoop | None, dict[Block, None]]:
        """The blocks of the method and of each loop, in order. An inner loop is just its header."""
        owners = {block: loop for loop in self.loop_at.values() for block in loop.blocks}
        regions: dict[NestedLoop | None, dict[Block, None]] = {x: {} for x in (None, *self.loops)}
        for block in self.blocks:
            regions[owners.get(block)][block] = None
            if loop := self.loop_at.get(block):
                regions[loop.parent][block] = None
        return regions
