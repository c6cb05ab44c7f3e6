"""Available loads: where each place's value is available, and from which loads and stores.

A load's result may itself be a base or an index, as in `a[i][j]`. Each round of value numbering
therefore finds more places equal than the one before, until nothing new is learned.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from jextant_analysis.gen_kill import GenKill, used_later
from jextant_analysis.loads.interference import Action, Step
from jextant_analysis.loads.places import Numbering, PlaceKey
from jextant_analysis.loads.steps import LOADS, STORES
from jextant_bytecode.ir.dataflow import bits_in
from jextant_bytecode.ir.instructions import FieldAccess, Instruction
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Result, Ssa, Value
from jextant_bytecode.ir.structure import Structure

_MOST_ROUNDS = 8


@dataclass(frozen=True)
class Problem:
    """`views` has the plain accesses whose value may be reused. `kept` are loads that must stay.

    `obstacle` asks the oracle about a step and the position of a load.
    """

    ssa: Ssa
    structure: Structure
    accesses: Mapping[int, Instruction]
    views: Mapping[int, Hashable]
    kept: Container[int]
    steps: Sequence[Step]
    obstacle: Callable[[Step, int], str | None]

    def solve(self) -> "Availability":
        found = Availability(self, {})
        for _ in range(_MOST_ROUNDS):
            same = {**found.repeats(), **found.same}
            if len(same) == len(found.same):
                break
            better = Availability(self, same)
            # An address may use the value of a load only if that load is removed, and gives just
            # that value. Otherwise a race could pair one object with the field of another.
            again, term = better.repeats(), better.numbering.term
            if not all(at in again and term(again[at]) == term(same[at]) for at in same):
                break
            found = better
        return found


class Availability:
    """One round. Each place that is loaded has a bit in `bits`.

    A position's `kill` set has the places that it may change, and those in `renamed`, whose base or
    index it computes anew. `causes` has the step and the reason for each change of a place.
    """

    def __init__(self, problem: Problem, same: Mapping[int, Value]):
        self.problem, self.same = problem, same
        self.numbering = Numbering(problem.ssa, same)
        self.places = {
            at: self.numbering.place(at, access, problem.views.get(at))
            for at, access in problem.accesses.items()
        }
        self.loads: defaultdict[PlaceKey, list[int]] = defaultdict(list)
        for at in problem.views:
            if problem.accesses[at].op in LOADS:
                self.loads[self.places[at]].append(at)
        self.bits = {place: 1 << number for number, place in enumerate(self.loads)}
        self.gen = {at: bit for at in problem.views if (bit := self.bits.get(self.places[at]))}
        self.causes: dict[PlaceKey, dict[int, tuple[Step, str]]] = {
            place: {} for place in self.loads
        }
        self.changed = self._changes()
        self.renamed = self._renamings()
        self.kill: defaultdict[int, int] = defaultdict(int, self.changed)
        for at, bits in self.renamed.items():
            self.kill[at] |= bits
        for at, bit in self.gen.items():
            # A store kills too: if it throws, the rewrite has already overwritten its temporary.
            if at in problem.kept or problem.accesses[at].op in STORES:
                self.kill[at] |= bit
        self.available = GenKill(problem.structure, self.kill, self.gen, must=True)
        self.redundant = {at for at, bit in self.gen.items() if self.available.at(at) & bit}

    @cached_property
    def sources(self) -> dict[int, tuple[int, ...]]:
        """For each redundant load, the loads that stay and the stores that may give its value."""
        return self._reaching(at for at in self.gen if at not in self.redundant)

    def repeats(self) -> dict[int, Value]:
        """Maps each redundant load that is sure to give one earlier value to that value."""
        found: dict[int, Value] = {}
        for reaching in (self._reaching(self.gen), self.sources) if self.redundant else ():
            for at, (source, *others) in reaching.items():
                access = self.problem.accesses[source]
                if not others and access.op in LOADS:
                    found[at] = Result(source)
                elif not others and not _may_narrow(access):
                    found[at] = self.problem.ssa.operands[source][-1]
        return found

    def _reaching(self, accesses: Iterable[int]) -> dict[int, tuple[int, ...]]:
        order = list(accesses)
        gen = {at: 1 << number for number, at in enumerate(order)}
        of_place: defaultdict[PlaceKey, int] = defaultdict(int)
        for at, bit in gen.items():
            of_place[self.places[at]] |= bit
        kill = {at: of_place[self.places[at]] for at in order}
        facts = GenKill(self.problem.structure, kill, gen, must=False)
        return {
            at: tuple(order[n] for n in bits_in(facts.before(at) & of_place[self.places[at]]))
            for at in self.redundant
        }

    def _changes(self) -> dict[int, int]:
        """The places that each position may change.

        A step matters to a place only on a path from one of its accesses to one of its loads. In a
        large method that rules out most pairs, before the oracle is asked.
        """
        structure, places = self.problem.structure, list(self.loads)
        accessed = GenKill(structure, {}, self.gen, must=False)
        used = used_later(structure, {at: self.gen[at] for at in chain(*self.loads.values())})
        changed: defaultdict[int, int] = defaultdict(int)
        for step in self.problem.steps:
            at = step.position
            stored = self.places[at] if step.action is Action.STORE else None
            for number in bits_in(accessed.before(at) & used[structure.block_at(at)]):
                place, bit = places[number], 1 << number
                if stored and (place.is_apart_from(stored) or self.gen.get(at) == bit):
                    continue
                answers = (self.problem.obstacle(step, load) for load in self.loads[place])
                if why := next(filter(None, answers), None) or _alias(place, stored):
                    changed[at] |= bit
                    self.causes[place][at] = step, why
        return changed

    def _renamings(self) -> dict[int, int]:
        renamed: defaultdict[int, int] = defaultdict(int)
        for place, bit in self.bits.items():
            for root in self.numbering.roots(place):
                if not isinstance(root, Parameter):
                    renamed[root.position] |= bit
        return renamed


def _alias(place: PlaceKey, stored: PlaceKey | None) -> str | None:
    """A store to the same base and index kills a place, whatever class or view it names."""
    is_same = stored and place.base and (place.base, place.element) == stored[2:]
    return "may write the same place" if is_same else None


def _may_narrow(store: Instruction) -> bool:
    if isinstance(store, FieldAccess):
        return store.descriptor in ("Z", "B", "C", "S")
    return store.op in (Op.BASTORE, Op.CASTORE, Op.SASTORE)
