"""The four extant states, and how two of them combine."""

from collections.abc import Iterable
from enum import StrEnum
from functools import reduce


class ExtantState(StrEnum):
    """Whether a reference stays in the closed world: always, for some objects, or never.

              UNKNOWN           no object has been found yet
             /       \\
        EXTANT     NON_EXTANT
             \\       /
            CONDITIONAL
    """

    EXTANT = "extant"
    CONDITIONAL = "conditional"
    NON_EXTANT = "non-extant"
    UNKNOWN = "unknown"

    def meet(self, other: "ExtantState") -> "ExtantState":
        if other in (self, ExtantState.UNKNOWN):
            return self
        return other if self is ExtantState.UNKNOWN else ExtantState.CONDITIONAL

    @property
    def verdict(self) -> "ExtantState":
        """The state to report: a reference for which no object was found counts as conditional."""
        return ExtantState.CONDITIONAL if self is ExtantState.UNKNOWN else self


VERDICTS = (ExtantState.EXTANT, ExtantState.CONDITIONAL, ExtantState.NON_EXTANT)


def meet(states: Iterable[ExtantState]) -> ExtantState:
    return reduce(ExtantState.meet, states, ExtantState.UNKNOWN)
