import math

import pytest

from jextant_specializer.compare.statistics import Estimate, summarize


def test_the_interval_matches_a_table_of_students_t():
    # The logarithms are 1 to 5: mean 3, standard error sqrt(1/2), and t(4) is 2.7764.
    estimate = summarize([math.exp(power) for power in range(1, 6)])
    margin = 2.7764 * math.sqrt(0.5)
    assert math.log(estimate.mean) == pytest.approx(3)
    assert math.log(estimate.low) == pytest.approx(3 - margin, abs=1e-4)
    assert math.log(estimate.high) == pytest.approx(3 + margin, abs=1e-4)


def test_a_gain_and_an_equal_loss_cancel():
    assert summarize([2, 0.5]).mean == pytest.approx(1)


def test_one_ratio_has_no_bounds():
    assert summarize([1.5]) == Estimate(1.5, 0, math.inf)


@pytest.mark.parametrize("ratios", [[], [1, 0], [-1], [math.nan, 1], [math.inf]])
def test_what_is_no_ratio_is_refused(ratios):
    with pytest.raises(ValueError, match="positive ratios"):
        summarize(ratios)
