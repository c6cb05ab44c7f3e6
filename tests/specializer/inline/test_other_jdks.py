"""What is inlined on one JDK runs on another, whose classes have other supertypes."""

import os
from pathlib import Path

import pytest

from jextant_bytecode.linking.hierarchy import Hierarchy
from tests.support.jvm import DEFAULT_JDK, JDKS, class_path, run_java, run_python

POOL, PLAIN = "Supertypes$Pool", "Supertypes$Plain"
INLINE_EVERYWHERE = """
import sys
from pathlib import Path
from jextant_bytecode.classpath import open_class_path
from tests.specializer.inline.everywhere import Everywhere

output, *jars = map(Path, sys.argv[1:])
with open_class_path(jars) as classes:
    everywhere = Everywhere(classes)
    everywhere.write(output, {"Supertypes": everywhere.rewrite(classes["Supertypes"])})
    assert everywhere.inlined and everywhere.replaced
"""


@pytest.mark.parametrize(
    ("name", "of", "expected"),
    [
        (POOL, "java/util/concurrent/ExecutorService", "always"),
        (POOL, "java/util/concurrent/Executor", "maybe"),
        (POOL, "java/lang/AutoCloseable", "maybe"),
        (POOL, "java/lang/Thread", "never"),
        (POOL, PLAIN, "never"),
        (PLAIN, "java/lang/AutoCloseable", "never"),
        ("java/lang/Integer", "java/lang/Object", "always"),
        ("java/lang/Integer", "java/lang/Number", "maybe"),
        ("java/lang/Integer", "java/lang/Thread", "maybe"),
        ("java/lang/Integer", PLAIN, "never"),
        (f"[L{POOL};", "[Ljava/lang/AutoCloseable;", "maybe"),
        (f"[L{POOL};", "java/lang/AutoCloseable", "never"),
        ("[[I", "[Ljava/lang/Cloneable;", "always"),
    ],
)
def test_only_the_programs_own_declarations_decide(cases, name, of, expected):
    hierarchy = Hierarchy(cases.classes)
    answers = hierarchy.is_always_subtype(name, of), hierarchy.may_be_subtype(name, of)
    assert answers == (expected == "always", expected != "never")


@pytest.mark.skipif(len(JDKS) < 2, reason="there is only one JDK")
def test_what_is_inlined_on_the_other_jdk_runs_on_each(cases, tmp_path):
    """`test_hazards.py` has the other direction."""
    other = next(home for home in JDKS.values() if home != DEFAULT_JDK)
    environment = os.environ | {"JAVA_HOME": str(other)}
    root = Path(__file__).parents[3]
    run_python(INLINE_EVERYWHERE, tmp_path, *cases.original, env=environment, cwd=root)
    rewritten = [tmp_path / jar.name for jar in cases.original]

    for jdk in JDKS.values():
        before, after = (
            run_java("-cp", class_path(*jars), "Supertypes", jdk=jdk).stdout
            for jars in (cases.original, rewritten)
        )
        assert after == before
