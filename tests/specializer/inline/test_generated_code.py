"""Random programs, in which far more objects stay local than in real code."""

import pytest

from jextant_bytecode.classpath import open_class_path
from tests.specializer.inline.everywhere import Everywhere
from tests.specializer.inline.generating import generate
from tests.support.jvm import javac, run_java


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_a_random_program_prints_the_same(seed, tmp_path):
    original = javac({"Generated.java": generate(seed, methods=16)}, tmp_path / "classes")
    with open_class_path([original]) as classes:
        everywhere = Everywhere(classes)
        (rewritten,) = everywhere.write(tmp_path / "out")
    assert everywhere.replaced >= 5
    expected = run_java("-cp", original, "Generated").stdout
    assert run_java("-cp", rewritten, "Generated").stdout == expected != ""
