"""A specialized program gives the profile that its original gives, call for call."""

from dataclasses import replace

import pytest

from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import LoopProfile
from tests.monitoring.support import counts_of
from tests.support.jvm import javac
from tests.support.programs import CASES, COMMON, pack, train

# Between them these have each kind of rewrite and of class test.
QUICK = ["Escapes", "Lambdas", "Library", "Regions"]
# Left out: one that looks at its own synthetic members, and those with settings of their own.
PLAIN = (file for file in CASES.glob("*.java") if not file.read_text().startswith("// specialize"))
# The iteration that tests a field stands before the copies of its loop.
PEELED = ("Regions.fields(", "Regions.ofAnother(")
NAMES = sorted({file.stem for file in PLAIN} - {"Reflection"})


@pytest.mark.parametrize("whole", [False, True], ids=["default", "whole-program"])
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[] if name in QUICK else pytest.mark.slow) for name in NAMES]
)
def test_counts_go_to_the_original_code(name, whole, tmp_path):
    sources = [CASES / f"{name}.java", *(CASES / name).rglob("*.java"), *COMMON]
    classes = javac(sources, tmp_path / "classes")
    jars = pack(classes, lambda file: "lib" if file.startswith("lib/") else "app", tmp_path)
    program = train(name, list(jars.values()), tmp_path)
    result = program.specialize(tmp_path / "out", whole_program=whole)

    again = train(name, result.files, tmp_path / "out")

    before, after = read_profiles([program.profile]), read_profiles([again.profile])
    expected = counts_of(before)
    for key, loop in expected.items():
        if key[0].startswith(PEELED) and isinstance(loop, LoopProfile):
            expected[key] = replace(loop, iterations=loop.iterations - loop.entries)
    assert counts_of(after) == expected
    hashes = {loaded.name: loaded.content_hash for loaded in before.classes}
    assert all(hashes.get(c.name, c.content_hash) == c.content_hash for c in after.classes)
    assert bool(after.guards) == any(each.guarded for each in result.rewrites)
    second = replace(program, profile=again.profile).specialize(
        tmp_path / "second", whole_program=whole
    )
    assert second.profile_match == result.profile_match
    assert {each.site for each in second.rewrites} == {each.site for each in result.rewrites}
