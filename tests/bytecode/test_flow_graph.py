from jextant_bytecode.ir.instructions import Code, Handler, Increment, Jump, Label, Local, Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Result, build_ssa


def test_a_label_at_the_end_of_a_range_does_not_lead_to_its_handler():
    start, joined, end, handler = map(Label, range(4))
    one, leave = Simple(Op.ICONST_1), Simple(Op.RETURN)
    items = (
        *(Local(Op.ILOAD, 0), Jump(Op.IFEQ, joined), one, Local(Op.ISTORE, 1)),
        *(start, leave, joined, end, leave),
        *(handler, Increment(1, 1), Simple(Op.ATHROW)),
    )

    ssa = build_ssa(Code(items, 2, (Handler(start, end, handler, None),)), ["I"])

    covered = [block.positions.start for block in ssa.graph.blocks if block.handlers]
    assert covered == [items.index(start)]
    assert ssa.operands[items.index(Increment(1, 1))] == (Result(items.index(one)),)
