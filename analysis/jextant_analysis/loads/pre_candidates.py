"""PRE candidates: the loads that code motion would make redundant, and what blocks the others."""

from collections import defaultdict, deque
from collections.abc import Hashable
from functools import cache, cached_property

from jextant_analysis.gen_kill import GenKill
from jextant_analysis.loads.availability import Availability
from jextant_analysis.loads.interference import Action, Step
from jextant_analysis.loads.places import PlaceKey
from jextant_analysis.loads.result import Join
from jextant_analysis.loads.steps import STORES
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.ssa import Parameter, Result, Value
from jextant_bytecode.ir.structure import Loop


class PreCandidates:
    def __init__(self, found: Availability):
        self._found, self._structure = found, found.problem.structure
        self._is_promotable = cache(self._can_promote)
        self.obstacle = cache(self._obstacle)

    def is_partial(self, position: int) -> bool:
        return bool(self._partially_available.at(position) & self._found.gen[position])

    def promotion_loop(self, position: int) -> Loop | None:
        """The outermost loop in which the address is invariant, and no alias changes the place."""
        loops = self._structure.loops_around(self._structure.block_at(position))
        return next((loop for loop in loops if self._is_promotable(position, loop)), None)

    def is_stored_in(self, position: int, loop: Loop) -> bool:
        found = self._found
        return any(
            bit == found.gen[position] and found.problem.accesses[at].op in STORES
            for at, bit in found.gen.items()
            if self._structure.block_at(at) in loop.blocks
        )

    def join(self, position: int) -> Join | None:
        found, structure = self._found, self._structure
        block, bit = structure.block_at(position), found.gen[position]
        while len(before := structure.predecessors[block]) == 1 and _follows(before[0], block):
            block = before[0]
        start = block.positions.start
        is_special = any(loop.header is block for loop in structure.loops) or any(
            block in each.handlers or not each.positions for each in before
        )
        between = range(start, position + 1)
        if is_special or any((found.kill.get(at, 0) & bit) for at in between):
            return None
        lacking = [each.positions[-1] for each in before if not found.available.exits[each] & bit]
        return Join(start, tuple(lacking)) if len(lacking) < len(before) else None

    def _obstacle(self, position: int) -> tuple[Step, str] | None:
        """The nearest kill on a path from an earlier access.

        If the load's base comes from a load that is itself blocked, and an earlier copy of that
        base was used in the same way, it is the obstacle of that load.
        """
        found = self._found
        place = found.places[position]
        if self._without_stores.before(position) & found.gen[position]:
            return self._nearest_change(position)
        for base in self._loads_among(found.numbering.roots(place)):
            alike = self._uses[place.kind, found.places[base].kind]
            if any(other != place and root != base for other, root in alike) and (
                cause := self.obstacle(base)
            ):
                return cause
        return None

    @cached_property
    def _uses(self) -> dict[Hashable, list[tuple[PlaceKey, int]]]:
        """Pairs of a place and a load that gives its base or index, by the kinds of the two."""
        found = self._found
        uses: defaultdict[Hashable, list[tuple[PlaceKey, int]]] = defaultdict(list)
        for place in dict.fromkeys(found.places.values()):
            for root in self._loads_among(found.numbering.roots(place)):
                uses[place.kind, found.places[root].kind].append((place, root))
        return uses

    def _loads_among(self, values: frozenset[Value]) -> list[int]:
        positions = (value.position for value in values if isinstance(value, Result))
        return sorted(at for at in positions if at in self._found.gen)

    def _nearest_change(self, position: int) -> tuple[Step, str] | None:
        found, structure = self._found, self._structure
        causes, bit = found.causes[found.places[position]], found.gen[position]
        if position in causes:
            return causes[position]
        pending, seen = deque([(structure.block_at(position), position)]), set[Block]()
        while pending:
            block, end = pending.popleft()
            for at in reversed(range(block.positions.start, end)):
                if at in causes and self._without_stores.before(at) & bit:
                    return causes[at]
                if (found.gen.get(at, 0) | found.renamed.get(at, 0)) & bit:
                    break
            else:
                earlier = [each for each in structure.predecessors[block] if each not in seen]
                seen.update(earlier)
                pending += [(each, each.positions.stop) for each in earlier]
        return None

    def _can_promote(self, position: int, loop: Loop) -> bool:
        found = self._found
        roots = found.numbering.roots(found.places[position])
        return (
            position not in found.problem.kept
            and not self._is_changed_in(loop, position)
            and all(self._is_invariant(root, loop) for root in roots)
        )

    def _is_invariant(self, value: Value, loop: Loop) -> bool:
        if isinstance(value, Parameter):
            return True
        if self._structure.block_at(value.position) not in loop.blocks:
            return True
        return (
            isinstance(value, Result)
            and value.position in self._found.gen
            and self._is_promotable(value.position, loop)
            and not self.is_stored_in(value.position, loop)
        )

    def _is_changed_in(self, loop: Loop, position: int) -> bool:
        """An initialization that precedes the load in the first iteration does not recur."""
        found, structure = self._found, self._structure
        return any(
            step.action is not Action.INITIALIZATION or not structure.always_precedes(at, position)
            for at, (step, _) in found.causes[found.places[position]].items()
            if structure.block_at(at) in loop.blocks
        )

    @cached_property
    def _partially_available(self) -> GenKill:
        found = self._found
        return GenKill(self._structure, found.kill, found.gen, must=False)

    @cached_property
    def _without_stores(self) -> GenKill:
        """Where a value would be available on some path if nothing changed the heap."""
        found = self._found
        return GenKill(self._structure, found.renamed, found.gen, must=False)


def _follows(before: Block, block: Block) -> bool:
    is_next = bool(before.positions) and before.positions.stop == block.positions.start
    return is_next and block in before.successors
