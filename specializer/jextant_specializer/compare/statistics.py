"""Turns paired time ratios into one figure and its uncertainty."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    """A geometric mean, and the bounds of its 95% confidence interval."""

    mean: float
    low: float
    high: float


def summarize(ratios: Sequence[float]) -> Estimate:
    """The geometric mean of `ratios`, with Student's t interval taken over their logarithms.

    A single ratio says nothing about the spread, so its interval runs from 0 to infinity.
    """
    if not ratios or not all(0 < ratio < math.inf for ratio in ratios):
        raise ValueError(f"expected one or more positive ratios, not {list(ratios)}")
    if len(ratios) == 1:
        return Estimate(ratios[0], 0.0, math.inf)
    logs = [math.log(ratio) for ratio in ratios]
    centre = statistics.fmean(logs)
    margin = _t_quantile(len(logs) - 1) * statistics.stdev(logs) / math.sqrt(len(logs))
    return Estimate(math.exp(centre), math.exp(centre - margin), math.exp(centre + margin))


def _t_quantile(degrees_of_freedom: int) -> float:
    # Imported here so that commands which compare nothing start without SciPy.
    from scipy.special import stdtrit

    return float(stdtrit(degrees_of_freedom, (1 + CONFIDENCE) / 2))
