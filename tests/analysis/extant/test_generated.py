"""Random programs, in worlds with random holes, against a late class that tries every way in."""

import random
from pathlib import Path

import pytest

import jextant
from benchmarks.extant import check
from jextant import record
from jextant_profiler.jxp import read_profiles
from tests.analysis.extant.generator import Unit
from tests.support.jvm import class_path, java_command, javac
from tests.support.programs import pack

FIXED = {file.name: file.read_text() for file in Path(__file__).with_name("generated").iterdir()}
UNITS = 16


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 9))]
)
def test_an_extant_site_meets_only_the_classes_that_it_lists(seed, tmp_path):
    units = [Unit(f"Unit{number}", seed * UNITS + number) for number in range(UNITS)]
    sources = FIXED | {f"{unit.name}.java": unit.source() for unit in units}
    classes = javac(sources, tmp_path / "classes", debug="-g" if seed % 2 else "-g:lines,source")
    jars = pack(classes, lambda name: "late" if "Intruder" in name else "app", tmp_path)
    names = [f"generated.{unit.name}" for unit in units]
    command = java_command("-cp", class_path(*jars.values()), "generated.Intruder", *names)
    profile = tmp_path / "run.jxp"
    assert record(command, profile, exact=True).exit_code == 0
    run = read_profiles([profile])

    whole, dice = jextant.analyze(jars["app"], db=None), random.Random(seed)
    kept = [each for each in whole.methods if each.class_name not in names or dice.random() < 0.85]
    (world := tmp_path / "world").write_text("".join(f"{each}{each.descriptor}\n" for each in kept))
    thinned = jextant.analyze(jars["app"], world=world, db=None)
    assert set(thinned.methods) >= set(kept)
    for analysis in (whole, thinned):
        found = check(analysis, run)
        assert (found.refuted, found.mispredicted) == ([], [])
        assert min(found.ran, found.met_outsiders) > UNITS
    assert check(jextant.analyze(jars["app"], optimistic=True, db=None), run).refuted
