"""What tuning tried, and what it kept."""

from dataclasses import asdict, dataclass

from jextant_specializer.compare import Comparison
from jextant_specializer.settings import Tuning


@dataclass(frozen=True)
class Trial:
    """A plan, and its `speedup` over the original in so many `runs`. The fastest of several noisy
    figures flatters, so none of them decides. One that was not run says why in `skipped`."""

    name: str
    tuning: Tuning
    runs: int = 0
    speedup: float | None = None
    skipped: str | None = None

    def to_json(self) -> dict[str, object]:
        return asdict(self)


@dataclass(frozen=True)
class Tuned:
    """The `best` trial had the `confirmation` of fresh runs, and is `kept` if it won that.

    `chosen` is what the copies were made with, and `note` says all this in a sentence.
    """

    trials: tuple[Trial, ...]
    best: str | None
    confirmation: Comparison | None
    kept: bool
    chosen: Tuning
    note: str

    def to_json(self) -> dict[str, object]:
        return {
            "trials": [each.to_json() for each in self.trials],
            "best": self.best,
            "confirmation": self.confirmation and self.confirmation.to_json(),
            "kept": self.kept,
            "chosen": asdict(self.chosen),
            "note": self.note,
        }
