"""Asks the three oracles about the loads of a program."""

import shutil
from pathlib import Path

from jextant_analysis.effects import StrictOracle, TypeBasedOracle
from jextant_analysis.effects.checker import InternalOracle
from jextant_analysis.effects.world import OutsideInputs
from jextant_analysis.loads import find_loads
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac

OUTSIDE = sorted(Path(__file__).with_name("outside").rglob("*.java"))
ORACLES = ("types", "summaries", "internal analysis")


def compile_apart(sources, folder):
    """Returns the classes of the sources, and those of the package `outside`."""
    classes = javac([*sources, *OUTSIDE], folder / "classes")
    (folder / "late").mkdir()
    shutil.move(classes / "outside", folder / "late")
    return classes, folder / "late"


def last_loads(classes):
    """For each oracle, the last load of each line, by the path of its file and its number."""
    linker, outside = Linker(Hierarchy(classes)), OutsideInputs(classes)
    weaker = [kind(linker, outside.is_stable, outside) for kind in (TypeBasedOracle, StrictOracle)]
    found = {name: {} for name in ORACLES}
    for name, oracle in zip(ORACLES, [*weaker, InternalOracle(linker)], strict=True):
        for info in classes.input_classes:
            for method in info.methods.values():
                if ssa := classes.ssa(method):
                    for load in find_loads(linker, method, ssa, oracle.within(method, ssa)).loads:
                        found[name][file_of(info), load.line] = load
    return found


def file_of(info):
    return Path(info.name).with_name(info.source_file).as_posix()
