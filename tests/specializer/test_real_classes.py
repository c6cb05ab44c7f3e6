"""Every shape of rewrite, at every call of real classes, whether it would pay there or not."""

import random
from collections import Counter

import pytest

import jextant
from benchmarks.harness.jvms import choose_jvms
from benchmarks.harness.programs import MEASURING_SEED, PROGRAMS, build, original_jars
from benchmarks.linking import LinkCheck
from tests.support.jvm import class_path, run_java
from tests.support.programs import entries
from tests.support.zips import write_zip


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("jar", ["kotlin-stdlib.jar", "scala-library.jar"])
def test_a_sample_of_classes_passes_the_verifier_and_the_check(libraries, jar, whole, tmp_path):
    files = entries(libraries / jar)
    classes = [name for name in sorted(files) if name.endswith(".class")]
    small = [name for name in classes if 2500 < len(files[name]) < 9000]
    sample = set(random.Random(2).sample(small, 40))
    write_zip(tmp_path / "sample.jar", {name: files[name] for name in sorted(sample)})
    write_zip(tmp_path / "rest.jar", {name: files[name] for name in files if name not in sample})
    result = jextant.specialize(
        tmp_path / "sample.jar",
        (),
        tmp_path / "out",
        classpath=tmp_path / "rest.jar",
        stress=True,
        whole_program=whole,
        db=None,
    )
    assert not result.faulty, result.notices
    made = Counter(each.kind for each in result.rewrites)
    assert min(made["guard"], made["region"]) >= 5, made


@pytest.mark.slow
def test_a_whole_program_links_and_prints_the_same(tmp_path):
    def output(jars, *options):
        main = ("benchmarks.runner.Main", "commonmark", MEASURING_SEED, 3)
        return run_java(*options, "-cp", class_path(*jars), *main).stdout

    build([PROGRAMS["commonmark"]])
    original, profile = original_jars(PROGRAMS["commonmark"]), tmp_path / "seen.jxp"
    expected = output(original, f"-javaagent:{jextant.agent_path()}=destfile={profile}")
    result = jextant.specialize(original, profile, tmp_path / "out", stress=True, db=None)
    assert len(result.rewrites) > 1000 and not result.faulty
    assert output(result.files) == expected != ""
    found = LinkCheck(choose_jvms([]), tmp_path).of(original[1], result.files[1], ())
    assert found.resolved > 100 and not found.faults
