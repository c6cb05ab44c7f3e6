from pathlib import Path
from types import SimpleNamespace

import pytest

from jextant_bytecode.classpath import open_class_path
from tests.specializer.inline.everywhere import Everywhere
from tests.support.jvm import javac
from tests.support.programs import pack


def jar_of(name):
    package = name.partition("/")[0]
    return package if package in ("lib", "optional") else "app"


@pytest.fixture(scope="session")
def cases(tmp_path_factory):
    """The programs in `cases/`, with everything inlined and replaced that can be."""
    folder = tmp_path_factory.mktemp("inlining")
    jars = pack(javac(Path(__file__).parent / "cases", folder / "classes"), jar_of, folder)
    with open_class_path(list(jars.values())) as classes:
        everywhere = Everywhere(classes)
        rewritten = everywhere.write(folder / "out")
        yield SimpleNamespace(
            everywhere=everywhere,
            classes=classes,
            inliner=everywhere.inliner,
            original=[jar for jar in jars.values() if jar.stem != "optional"],
            rewritten=[jar for jar in rewritten if jar.stem != "optional"],
        )
