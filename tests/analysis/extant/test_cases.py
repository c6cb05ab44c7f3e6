"""Each folder of cases/ has a program, and in `expected.txt` the states of its calls and fields.

The world is what `world.txt` lists, or else the whole folder. To write the expected files anew,
set `JEXTANT_UPDATE_EXPECTED=1`, and read the differences before committing them.
"""

import os
from pathlib import Path

import pytest

from jextant_analysis.extant import ExtantAnalysis
from jextant_analysis.extant.short_names import class_name, member_name, site_name
from jextant_analysis.world.closed_world import ClosedWorld
from jextant_analysis.world.listed import listed
from jextant_analysis.world.selection import everything
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac

CASES = Path(__file__).with_name("cases")


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    with open_class_path([javac(CASES, tmp_path_factory.mktemp("cases") / "classes")]) as found:
        yield found


def describe(result):
    proof = f" by {result.proof}" if result.proof else ""
    targets = ", ".join(map(member_name, result.targets))
    return f"{result.state}{proof}" + (f" -> {targets}" if targets else "")


def report(classes, folder):
    own = [info for info in classes.input_classes if info.name.startswith(f"{folder.name}/")]
    file = folder / "world.txt"
    selection = listed(classes, [file], []).selection if file.exists() else everything(own)
    linker = Linker(Hierarchy(classes))
    world = ClosedWorld(linker.hierarchy, selection)
    sound, optimistic = (ExtantAnalysis(linker, world, optimistic=each) for each in (False, True))
    calls = [(m, call) for m in world.methods for call in classes.code(m).virtual_calls()]
    for method, call in sorted(calls, key=lambda each: (each[1].line, each[0].id, each[1].index)):
        site = site_name(method, classes[method.owner].source_file, call.line)
        result, hoped = sound.state_of(method, call), optimistic.state_of(method, call)
        yield f"{site} calls {call.instruction.name}: {describe(result)}"
        yield from (f"    {step}" for step in sound.why(method, call))
        if hoped != result:
            yield f"  if optimistic: {describe(hoped)}"
    for info in sorted(own, key=lambda info: info.name):
        for field in filter(lambda field: is_reference(field.descriptor), info.fields):
            access = FieldAccess(Op.GETFIELD, info.name, field.name, field.descriptor)
            yield f"field {class_name(info.name)}.{field.name}: {sound.field_state(access)}"


@pytest.mark.parametrize("folder", sorted(CASES.iterdir()), ids=lambda folder: folder.name)
def test_states_and_their_reasons(classes, folder):
    found = "".join(f"{line}\n" for line in report(classes, folder))
    if os.environ.get("JEXTANT_UPDATE_EXPECTED"):
        (folder / "expected.txt").write_text(found)
    assert found == (folder / "expected.txt").read_text()
