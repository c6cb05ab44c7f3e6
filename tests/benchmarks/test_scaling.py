import pytest

from benchmarks.harness.jars import read_jar
from benchmarks.harness.processes import Cost
from benchmarks.harness.workspace import Specialization
from benchmarks.scaling import ClassPath, faults_of, shaded
from tests.support.zips import write_zip


def cost(megabytes, seconds, peak):
    return Specialization(megabytes * 10**6, 0, 0, 0, 0, Cost(1, peak, seconds))


@pytest.mark.parametrize(
    ("last", "faults"),
    [
        (cost(100, 21, 900), []),
        (cost(100, 30, 900), ["2.0 times the input took 3.0 times the time"]),
        (cost(100, 21, 2000), ["2.0 times the input took 4.0 times the memory"]),
    ],
)
def test_each_step_is_judged_so_that_fixed_costs_hide_little(last, faults):
    assert list(faults_of([cost(10, 5, 300), cost(50, 10, 500), last])) == faults


def test_the_shaded_jar_has_the_first_file_of_each_name_and_no_metadata(tmp_path):
    first = write_zip(tmp_path / "first.jar", {"A.class": "1", "META-INF/MANIFEST.MF": ""})
    second = write_zip(tmp_path / "second.jar", {"A.class": "2", "B.class": "2"})
    (jar,) = shaded(ClassPath([first, second], ()), tmp_path / "shaded.jar").jars
    assert read_jar(jar) == {"A.class": b"1", "B.class": b"2"}
