import pytest

from jextant_specializer.planning import context, costs
from tests.specializer.generator import sources
from tests.support.jvm import class_path, javac, run_java
from tests.support.programs import pack, train

SLOW = [pytest.param(seed, 12, marks=pytest.mark.slow) for seed in (11, 12, 13, 14, 18)]
FLAGS = ("-XX:-OmitStackTraceInFastThrow", "-XX:TieredStopAtLevel=1", "-cp")


def jar_of(name):
    return "late" if name.startswith("Late") else "lib" if name.startswith("lib/") else "app"


@pytest.mark.parametrize(("seed", "entries"), [(13, 3), *SLOW])
def test_a_random_program_behaves_the_same(seed, entries, tmp_path, monkeypatch):
    # Nearly every call is hot and copies cost little, so a short run gets many rewrites.
    monkeypatch.setattr(context, "_MIN_HOT_CALLS", 60)
    monkeypatch.setattr(context, "_MIN_HOT_SHARE", 0)
    monkeypatch.setattr(costs, "CLONE_BYTE", 0.002)
    monkeypatch.setattr(costs, "REGION_BYTE", 0.001)
    jars = pack(javac(sources(seed, entries), tmp_path / "classes"), jar_of, tmp_path)
    program = train("Main", [jars["app"], jars["lib"]], tmp_path)
    expected = run_java(*FLAGS, class_path(*jars.values()), "Main").stdout
    for target, least in (("c2", entries), ("c1", 1)):
        result = program.specialize(tmp_path / target, target=target, budget="10M")
        assert len(result.rewrites) >= least and not result.notices
        assert run_java(*FLAGS, class_path(*result.files, jars["late"]), "Main").stdout == expected
