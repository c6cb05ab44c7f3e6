"""The check of the final class file refuses a rewrite that breaks the promise."""

from dataclasses import replace

import pytest

from jextant_bytecode.classes import PRIVATE, PUBLIC
from jextant_bytecode.ir.instructions import FieldAccess, Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer import class_rewriter
from jextant_specializer.passes.devirtualize.rewrite import body_writer
from jextant_specializer.passes.devirtualize.rewrite.clones import clone_access
from jextant_specializer.passes.devirtualize.selection import alternatives
from jextant_specializer.settings import Settings
from jextant_specializer.transforms.class_tests import helpers, members
from tests.support.programs import build, train

SOURCE = """public class Main {
    static int count;
    static int one(Shape shape) { return shape.area(); }
    static int many(Shape shape) { return shape.area() + shape.area() + shape.area(); }
    static int deep(Shape s, int n) {
        return s.area() + s.area() + s.area() + (n == 0 ? 0 : deep(s, n - 1));
    }
    public static void main(String[] args) {
        Shape[] shapes = Shape.all();
        Case.heat(i -> one(shapes[i % 3]) + many(shapes[i % 3]) + deep(shapes[i % 3], 2));
    }
}"""
READ = FieldAccess(Op.GETSTATIC, "Main", "count", "I")
BREACHES = {
    "comes to Main.count": (
        body_writer,
        "split_call",
        lambda c: [READ, Simple(Op.POP), replace(c)],
    ),
    "names Shape$Circle before": (helpers.LazyTest, "unless_live", lambda *_: []),
    "has lost its entry": (class_rewriter, "with_parameter_names", lambda body, _: body),
    "declarations have changed": (members, "PREFIX", "jextant$"),
    "is not private, static and synthetic": (members, "PRIVATE", PUBLIC),
    "is not hidden": (body_writer, "clone_access", lambda c, **k: clone_access(c, **k) & ~PRIVATE),
    "overflow the stack": (alternatives, "can_forward", lambda *_: 1),
}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drop-in")
    return train("Main", [build(SOURCE, folder)], folder)


def faults(program, folder, **options):
    result = program.specialize(folder / "out", **options)
    return " ".join([*result.notices, *(each.reason for each in result.skipped)])


def test_the_honest_plan_passes(program, tmp_path):
    result = program.specialize(tmp_path / "out")
    kinds = {each.site.method.name: each.kind for each in result.rewrites}
    assert (kinds, result.notices) == ({"one": "guard", "many": "clone", "deep": "region"}, ())


@pytest.mark.parametrize("fault", BREACHES)
def test_a_breach_is_refused(program, tmp_path, monkeypatch, fault):
    monkeypatch.setattr(*BREACHES[fault])
    assert fault in faults(program, tmp_path)


def test_inlined_code_is_refused(program, tmp_path, monkeypatch):
    monkeypatch.setattr(Settings, "is_drop_in", True)
    assert "a path comes to" in faults(
        program, tmp_path, whole_program=True, stress=True, target="c1"
    )
