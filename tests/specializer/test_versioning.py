from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import build_ssa
from jextant_specializer.passes.devirtualize.rewrite.versions import Versions


def test_an_object_that_is_dropped_before_its_constructor_is_forgotten():
    """Kotlin's `val box = Box(if (c) 1 else continue)`, with a branch after it."""
    dropped, joined, following = map(ir.Label, range(3))
    flag, pop = ir.Local(Op.ILOAD, 0), ir.Simple(Op.POP)
    items = (
        *(ir.TypeOperation(Op.NEW, "Box"), ir.Simple(Op.DUP), flag, ir.Jump(Op.IFEQ, dropped)),
        *(ir.Invoke(Op.INVOKESPECIAL, "Box", "<init>", "()V"), ir.Local(Op.ASTORE, 1)),
        *(flag, ir.Jump(Op.IFEQ, joined), ir.Simple(Op.NOP), joined, ir.Jump(Op.GOTO, following)),
        *(dropped, pop, pop, following, ir.Simple(Op.RETURN)),
    )
    nodes = Versions(build_ssa(ir.Code(items, 2), ["I"]), ()).vertices
    assert [node.unfinished for node in nodes if node.position == items.index(following)] == [()]
