"""A draft is a method's plan with the figures and reasons behind it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from jextant_bytecode.classes import MethodInfo
from jextant_specializer.plan import Cloning, Guard, Link, MethodPlan, Region
from jextant_specializer.planning import costs
from jextant_specializer.planning.costs import Option, Reach
from jextant_specializer.planning.placement import Stand
from jextant_specializer.planning.proofs import Proof
from jextant_specializer.planning.uses import Use
from jextant_specializer.remarks import Kind
from jextant_specializer.sizes import is_looped


@dataclass(frozen=True)
class Tests:
    """A chain of class tests that serves `uses`. A `region` has no arms yet."""

    kind: Kind
    uses: Sequence[Use]
    options: Sequence[Option]
    executions: float
    stands: Sequence[Stand] = ()
    region: Region | None = None
    argument: int = 0

    @property
    def gain(self) -> float:
        return costs.gain(self.options) * self.executions

    @property
    def indexes(self) -> frozenset[int]:
        return frozenset(use.call.index for use in self.uses)

    @property
    def reaches(self) -> list[Reach]:
        return [reach for option in self.options for reach in option.reaches]

    @property
    def learns_first(self) -> bool:
        """A class's first object may be its only one, and bring a long loop."""
        return is_looped(sum(use.calls for use in self.uses), self.executions)

    def shortened(self) -> "Tests":
        return replace(self, options=costs.choose(self.options[:-1]))


@dataclass(frozen=True)
class Known:
    """A call that goes to a clone with no test, and `how` its caller knows which."""

    link: Link
    position: int
    how: str
    gain: float
    reaches: tuple[Reach, ...]


@dataclass(frozen=True)
class Draft:
    """`refusals` say why a candidate, by its index, has no tests."""

    method: MethodInfo
    chains: tuple[Tests, ...] = ()
    known: tuple[Known, ...] = ()
    proofs: tuple[Proof, ...] = ()
    refusals: dict[int, str] = field(default_factory=dict)
    is_compact: bool = False

    @property
    def gain(self) -> float:
        return sum(chain.gain for chain in self.chains)

    @property
    def reaches(self) -> list[Reach]:
        tested = [reach for chain in self.chains for reach in chain.reaches]
        return tested + [reach for each in self.known for reach in each.reaches]

    def with_chains(self, chains: Iterable[Tests]) -> "Draft":
        return replace(self, chains=tuple(chain for chain in chains if chain.options))

    def plan(self) -> MethodPlan:
        """With only the clones that the method calls itself."""
        guards, regions, cloning = [], [], None
        for chain in self.chains:
            arms, use = costs.arms_of(chain.options), chain.uses[0]
            if chain.region:
                regions.append(replace(chain.region, arms=arms, learns_first=chain.learns_first))
            elif chain.kind is Kind.CLONE:
                clones = [c for each in costs.in_test_order(chain.options) for c in each.clones]
                cloning = Cloning(chain.argument, arms, tuple(clones), chain.learns_first)
            else:
                guards.append(Guard(use.call.index, arms, use.operand or 0))
        return MethodPlan(
            self.method,
            tuple(guards),
            tuple(regions),
            cloning,
            directs=tuple(proof.direct for proof in self.proofs),
            links=tuple(each.link for each in self.known),
            clones=cloning.clones if cloning else (),
            is_compact=self.is_compact and bool(self.chains),
        )
