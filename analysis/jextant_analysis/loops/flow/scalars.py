"""Recognizes the steps and the bounds of induction variables."""

from jextant_analysis.loops.flow.forest import LoopForest, NestedLoop
from jextant_bytecode.ir.arithmetic import evaluate
from jextant_bytecode.ir.instructions import Increment, Jump
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi, Result, Value

_SIGNS = {Op.IADD: 1, Op.LADD: 1, Op.ISUB: -1, Op.LSUB: -1}


def likely_step(forest: LoopForest, loop: NestedLoop, phi: Phi) -> int | None:
    """Guesses the step of an induction variable. That saves a pass, and the next one checks it."""
    value, step, items = forest.ssa.exits[loop.latches[0]][phi.slot], 0, forest.operations
    while isinstance(value, Result) and loop.defines(value):
        item, operands = items[value.position], forest.ssa.operands[value.position]
        if isinstance(item, Increment):
            step += item.amount
        elif (
            item.op in _SIGNS
            and isinstance(operands[1], Result)
            and (amount := evaluate(items[operands[1].position], [None])) is not None
        ):
            step += _SIGNS[item.op] * amount
        else:
            return None
        value = operands[0]
    return step if value == phi else None


def late_bounds(forest: LoopForest, loop: NestedLoop) -> list[Value] | None:
    """What a loop compares with, if no test of order guards its body, as in `do` and `i != n`."""
    tests = [
        (block, at, item)
        for block in forest.regions[loop]
        for at, item in forest.instructions[block][-1:]
        if isinstance(item, Jump) and not loop.blocks.issuperset(block.successors)
    ]
    equalities = (Op.IFEQ, Op.IFNE, Op.IF_ICMPEQ, Op.IF_ICMPNE)
    late = [at for block, at, item in tests if item.op in equalities or block in loop.latches]
    return (
        [v for at in late for v in forest.ssa.operands[at] if not loop.defines(v)] if late else None
    )
