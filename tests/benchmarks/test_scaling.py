import pytest

from benchmarks.scaling import Measurement, faults_of


def cost(megabytes, seconds, peak, is_reproducible=True):
    return Measurement(megabytes * 10**6, 0, 0, seconds, peak, is_reproducible)


@pytest.mark.parametrize(
    ("last", "faults"),
    [
        (cost(100, 21, 900), []),
        (cost(100, 30, 900), ["2.0 times the input took 3.0 times the time"]),
        (cost(100, 21, 2000), ["2.0 times the input took 4.0 times the memory"]),
        (cost(100, 21, 900, False), ["two runs on 100 MB wrote different bytes"]),
    ],
)
def test_each_step_is_judged_so_that_fixed_costs_hide_little(last, faults):
    assert list(faults_of([cost(10, 5, 300), cost(50, 10, 500), last])) == faults
