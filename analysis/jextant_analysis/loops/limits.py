"""The work budget. Work is counted and never timed, so every run gives the same verdicts."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

TOO_DEEP = "the loops and calls are nested too deeply"


@dataclass(frozen=True, slots=True)
class WorkBudget:
    """How much work one method may cost, with the calls that are followed from it.

    A step is an instruction, and a query to isl counts as several. `operations` limits isl on
    one query. `names` caps the symbolic names in one mapping.
    """

    steps: int = 40_000
    operations: int = 2_000
    names: int = 24


class UndecidedError(Exception):
    """A method cannot be analysed. The message is the reason of its loops' verdicts."""


class Meter:
    def __init__(self, steps: int):
        self.limit = steps
        self.spent = 0

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.limit:
            raise UndecidedError("the method is past the analysis budget")

    def has_spent(self, share: float) -> bool:
        return self.spent > share * self.limit


@contextmanager
def undecided_on_failure() -> Iterator[None]:
    """No verifier has seen the code, and one odd method must not cost the verdicts of the rest."""
    try:
        yield
    except RecursionError:
        raise UndecidedError(TOO_DEEP) from None
    except (
        ArithmeticError,
        AssertionError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        raise UndecidedError(f"the analysis fails on this code: {error!r}") from error
