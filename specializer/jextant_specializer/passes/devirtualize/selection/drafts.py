"""A draft is a method's plan with the figures and reasons behind it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from jextant_bytecode.classes import MethodInfo
from jextant_specializer.cost_model import is_looped
from jextant_specializer.passes.devirtualize.candidates.proofs import TargetProof
from jextant_specializer.passes.devirtualize.candidates.uses import Use
from jextant_specializer.passes.devirtualize.placement.points import WeightedPoint
from jextant_specializer.passes.devirtualize.plan import EntryTests, Guard, MethodPlan, Region
from jextant_specializer.passes.devirtualize.selection import gains
from jextant_specializer.passes.devirtualize.selection.gains import ArmOption, ServedCall
from jextant_specializer.remarks import Kind
from jextant_specializer.tags import Redirect


@dataclass(frozen=True)
class ChainDraft:
    """A possible chain of class tests, which would serve `uses`. A `region` has no arms yet."""

    kind: Kind
    uses: Sequence[Use]
    options: Sequence[ArmOption]
    executions: float
    placements: Sequence[WeightedPoint] = ()
    region: Region | None = None
    argument: int = 0

    @property
    def gain(self) -> float:
        return gains.gain(self.options) * self.executions

    @property
    def indexes(self) -> frozenset[int]:
        return frozenset(use.call.index for use in self.uses)

    @property
    def reaches(self) -> list[ServedCall]:
        return [reach for option in self.options for reach in option.reaches]

    @property
    def learns_first(self) -> bool:
        """A class's first object may be its only one, and bring a long loop."""
        return is_looped(sum(use.calls for use in self.uses), self.executions)

    def shortened(self) -> "ChainDraft":
        return replace(self, options=gains.choose(self.options[:-1]))


@dataclass(frozen=True)
class UntestedRedirect:
    """A call that goes to a clone with no test, and `how` its caller knows which."""

    redirect: Redirect
    position: int
    how: str
    gain: float
    reaches: tuple[ServedCall, ...]


@dataclass(frozen=True)
class Draft:
    """`refusals` say why a candidate, by its index, has no tests."""

    method: MethodInfo
    chains: tuple[ChainDraft, ...] = ()
    known: tuple[UntestedRedirect, ...] = ()
    proofs: tuple[TargetProof, ...] = ()
    refusals: dict[int, str] = field(default_factory=dict)
    is_compact: bool = False

    @property
    def gain(self) -> float:
        return sum(chain.gain for chain in self.chains)

    @property
    def reaches(self) -> list[ServedCall]:
        tested = [reach for chain in self.chains for reach in chain.reaches]
        return tested + [reach for each in self.known for reach in each.reaches]

    def with_chains(self, chains: Iterable[ChainDraft]) -> "Draft":
        return replace(self, chains=tuple(chain for chain in chains if chain.options))

    def plan(self) -> MethodPlan:
        """With only the clones that the method calls itself."""
        guards, regions, entry = [], [], None
        for chain in self.chains:
            arms, use = gains.arms_of(chain.options), chain.uses[0]
            if chain.region:
                regions.append(replace(chain.region, arms=arms, learns_first=chain.learns_first))
            elif chain.kind is Kind.CLONE:
                clones = [c for each in gains.in_test_order(chain.options) for c in each.clones]
                entry = EntryTests(chain.argument, arms, tuple(clones), chain.learns_first)
            else:
                guards.append(Guard(use.call.index, arms, use.operand or 0))
        return MethodPlan(
            self.method,
            tuple(guards),
            tuple(regions),
            entry,
            unguarded=tuple(proof.unguarded for proof in self.proofs),
            redirects=tuple(each.redirect for each in self.known),
            clones=entry.clones if entry else (),
            is_compact=self.is_compact and bool(self.chains),
        )
