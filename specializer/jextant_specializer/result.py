"""What one run of the specializer did."""

from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.names import Method
from jextant_specializer.remarks import Decision, RemovedLoad, TypeDecision
from jextant_specializer.settings import Settings


@dataclass(frozen=True, slots=True)
class CodeChange:
    """A rewritten method as text. `after` ends with its clones."""

    method: Method
    before: str
    after: str


@dataclass(frozen=True)
class Specialization:
    """`files` are the copies in `output`. `decisions` has every profiled call, the hottest first.

    `profile_match` is the share of the inputs' profiled calls whose code is unchanged, 0 to 1.
    `notices` are warnings for the user. The class files have grown by `growth` bytes, of the
    `budget` that they had. The stress setting has none. The methods that were `thrown_back`
    failed the verifier or the safety check, and got less. `loads` are those that were removed.
    `type_tests` has the slow casts and `instanceof` tests, the slowest first.
    """

    output: Path
    files: tuple[Path, ...]
    settings: Settings
    decisions: tuple[Decision, ...]
    changes: tuple[CodeChange, ...]
    profile_match: float
    hot_megamorphic_sites: int
    notices: tuple[str, ...]
    growth: int
    budget: int | None
    thrown_back: tuple[Method, ...]
    loads: tuple[RemovedLoad, ...] = ()
    type_tests: tuple[TypeDecision, ...] = ()

    @property
    def rewrites(self) -> tuple[Decision, ...]:
        return tuple(decision for decision in self.decisions if decision.kind)

    @property
    def shortcuts(self) -> tuple[TypeDecision, ...]:
        return tuple(each for each in self.type_tests if each.known)

    @property
    def skipped(self) -> tuple[Decision, ...]:
        """The hot calls that were left alone."""
        return tuple(decision for decision in self.decisions if decision.hot and not decision.kind)

    @property
    def covered_share(self) -> float:
        """The share of all profiled virtual calls that now have code for their receiver's class."""
        total = sum(decision.calls for decision in self.decisions)
        return sum(each.calls * each.coverage for each in self.rewrites) / total if total else 0.0

    def to_json(self) -> dict[str, object]:
        return {
            "output": str(self.output),
            "files": [str(file) for file in self.files],
            "target": self.settings.target.value,
            "stress": self.settings.stress,
            "rewrites": [decision.to_json() for decision in self.rewrites],
            "skipped": [decision.to_json() for decision in self.skipped],
            "loads": [load.to_json() for load in self.loads],
            "type_tests": [each.to_json() for each in self.type_tests],
            "profile_match": self.profile_match,
            "hot_megamorphic_sites": self.hot_megamorphic_sites,
            "covered_share": self.covered_share,
            "growth": self.growth,
            "budget": self.budget,
            "notices": list(self.notices),
        }
