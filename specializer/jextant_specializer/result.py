"""What one run of the specializer did."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from jextant_bytecode.names import Method
from jextant_specializer.passes import REMARK_TYPES
from jextant_specializer.remarks import Decision, Remark
from jextant_specializer.settings import Settings

_Kind = TypeVar("_Kind", bound=Remark)


@dataclass(frozen=True, slots=True)
class CodeChange:
    """A rewritten method as text. `after` ends with its clones."""

    method: Method
    before: str
    after: str


@dataclass(frozen=True, kw_only=True)
class Remarks:
    """The remarks of all passes, and the views of them that the JSON fields have."""

    remarks: tuple[Remark, ...] = ()

    def of(self, kind: type[_Kind]) -> tuple[_Kind, ...]:
        return tuple(each for each in self.remarks if isinstance(each, kind))

    @property
    def others(self) -> tuple[Remark, ...]:
        """Those that are not about a call."""
        return tuple(each for each in self.remarks if not isinstance(each, Decision))

    @cached_property
    def decisions(self) -> tuple[Decision, ...]:
        return self.of(Decision)

    @property
    def rewrites(self) -> tuple[Decision, ...]:
        return tuple(each for each in self.decisions if each.kind)

    @property
    def loads(self) -> tuple[Remark, ...]:
        return self.of(REMARK_TYPES["loads"])

    @property
    def type_tests(self) -> tuple[Remark, ...]:
        return self.of(REMARK_TYPES["type_tests"])

    @property
    def shortcuts(self) -> tuple[Remark, ...]:
        return tuple(each for each in self.type_tests if each.verdict)

    def topics_json(self) -> dict[str, object]:
        return {
            topic: [each.to_json() for each in self.of(kind)]
            for topic, kind in REMARK_TYPES.items()
        }


@dataclass(frozen=True)
class Specialization(Remarks):
    """`files` are the copies in `output`. `decisions` has every profiled call, the hottest first.

    `profile_match` is the share of the inputs' profiled calls whose code is unchanged, 0 to 1.
    `notices` are warnings for the user. The class files have grown by `growth` bytes, of the
    `budget` that they had. The stress setting has none. The `faulty` methods failed the
    verifier or the safety check, and got less.
    """

    output: Path
    files: tuple[Path, ...]
    settings: Settings
    changes: tuple[CodeChange, ...]
    profile_match: float
    hot_megamorphic_sites: int
    notices: tuple[str, ...]
    growth: int
    budget: int | None
    faulty: tuple[Method, ...]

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
            **self.topics_json(),
            "profile_match": self.profile_match,
            "hot_megamorphic_sites": self.hot_megamorphic_sites,
            "covered_share": self.covered_share,
            "growth": self.growth,
            "budget": self.budget,
            "notices": list(self.notices),
        }
