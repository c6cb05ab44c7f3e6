"""Every shape of rewrite, at every call of real classes, whether it would pay there or not."""

import random
from collections import Counter

import pytest

from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.hierarchy import Hierarchy
from jextant_bytecode.linking import Linker
from jextant_specializer.checking import unsafe_calls
from jextant_specializer.rewrites import rewrite_class
from tests.specializer.everywhere import Everywhere


@pytest.mark.parametrize("jar", ["kotlin-stdlib.jar", "scala-library.jar", "asm.jar"])
def test_rewritten_classes_verify_and_pass_the_check(libraries, jar):
    with open_class_path([libraries / jar]) as classes:
        linker = Linker(Hierarchy(classes))
        everywhere, made = Everywhere(linker, random.Random(2)), Counter()
        for info in random.Random(2).sample(classes.input_classes, 35):
            plans = everywhere.plans(info)
            rewritten = rewrite_class(everywhere.rewriter, info.name, plans)  # Raises if refused.
            assert not list(unsafe_calls(linker, [rewritten]))
            for plan in plans:
                made.update(guards=len(plan.guards), regions=len(plan.regions))
        assert made["guards"] > 30 and made["regions"] > 20
