"""Every call inlined and every allocation replaced that can be, in real libraries and programs."""

import random

import pytest

from benchmarks.harness.programs import MEASURING_SEED, PROGRAMS, build, original_jars
from jextant_bytecode.classpath import open_class_path
from tests.specializer.inline.everywhere import Everywhere
from tests.support.jvm import class_path, run_java


@pytest.mark.parametrize("jar", ["kotlin-stdlib.jar", "scala-library.jar"])
def test_a_sample_of_classes_verifies(libraries, jar):
    with open_class_path([libraries / jar]) as classes:
        everywhere = Everywhere(classes)
        for info in random.Random(2).sample(classes.input_classes, 25):
            everywhere.rewrite(info)  # Fails if the verifier refuses the class.
        assert everywhere.inlined > 20


@pytest.mark.slow
@pytest.mark.parametrize("name", ["commonmark", "antlr"])
def test_a_whole_program_prints_the_same(name, tmp_path):
    build([PROGRAMS[name]])
    original = original_jars(PROGRAMS[name])
    with open_class_path(original) as classes:
        everywhere = Everywhere(classes)
        rewritten = everywhere.write(tmp_path)
    assert everywhere.inlined > 80

    def output(jars):
        main = ("benchmarks.runner.Main", name, MEASURING_SEED, 3)
        return run_java("-cp", class_path(*jars), *main).stdout

    assert output(rewritten) == output(original) != ""
