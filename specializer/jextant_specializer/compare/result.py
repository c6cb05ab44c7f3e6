"""What a comparison found."""

import math
from dataclasses import asdict, dataclass
from enum import StrEnum


class Outcome(StrEnum):
    """Whether stdout and the exit code agree."""

    SAME = "same"
    SAME_WHERE_STABLE = "same where stable"
    DIFFERENT = "different"
    INCONCLUSIVE = "inconclusive"


class Verdict(StrEnum):
    """Whether the specialized program takes less time."""

    FASTER = "faster"
    SLOWER = "slower"
    NO_DIFFERENCE = "no measurable difference"

    @classmethod
    def of(cls, low: float, high: float) -> "Verdict":
        """A gain or a loss counts only if the whole interval of the speedup shows it."""
        if low > 1:
            return cls.FASTER
        return cls.SLOWER if high < 1 else cls.NO_DIFFERENCE


@dataclass(frozen=True)
class Comparison:
    """`note` puts `outcome` into a sentence for the user.

    `same_output` is true if stdout and the exit code agree in all that is stable in the original,
    and `deterministic` if all of it is. Otherwise `difference` shows where they part, and only
    `Outcome.DIFFERENT` lays that on the specialized jars.

    `exit_code` and `stderr_tail` are the original's. `speedup` is the geometric mean of the paired
    ratios, and `interval` its 95% confidence interval: from 0 to infinity if there is only one
    pair, or if the two sides ended differently and so did different work.
    """

    outcome: Outcome
    note: str
    same_output: bool
    same_stderr: bool
    difference: str | None
    deterministic: bool
    exit_code: int
    stderr_tail: str
    original_seconds: tuple[float, ...]
    specialized_seconds: tuple[float, ...]
    speedup: float
    interval: tuple[float, float]
    verdict: Verdict

    def to_json(self) -> dict[str, object]:
        """JSON has no infinity, so an interval without an upper bound ends in null."""
        return asdict(self) | {
            "outcome": self.outcome.value,
            "verdict": self.verdict.value,
            "original_seconds": list(self.original_seconds),
            "specialized_seconds": list(self.specialized_seconds),
            "interval": [bound if math.isfinite(bound) else None for bound in self.interval],
        }
