"""Recognizes the steps of induction variables, and reductions."""

from jextant_analysis.loops.flow.forest import LoopForest, NestedLoop
from jextant_bytecode.ir.constants import Number, Tag
from jextant_bytecode.ir.instructions import (
    Immediate,
    Increment,
    Invoke,
    Item,
    Jump,
    LoadConstant,
    Marker,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi, Result, Value

_OPERATORS = {
    Op[kind + name]: symbol
    for kinds, name, symbol in [
        ("ILFD", "ADD", "+"),
        ("ILFD", "SUB", "+"),
        ("ILFD", "MUL", "*"),
        ("IL", "AND", "&"),
        ("IL", "OR", "|"),
        ("IL", "XOR", "^"),
    ]
    for kind in kinds
} | {Op.IINC: "+"}
_SUBTRACTIONS = (Op.ISUB, Op.LSUB, Op.FSUB, Op.DSUB)
_SIGNS = {Op.IADD: 1, Op.LADD: 1, Op.ISUB: -1, Op.LSUB: -1}
_SMALL = {Op(Op.ICONST_0 + n): n for n in range(-1, 6)} | {Op.LCONST_0: 0, Op.LCONST_1: 1}


def constant_of(item: Item) -> int | None:
    """The int or long that an instruction pushes."""
    match item:
        case Immediate(Op.BIPUSH | Op.SIPUSH, operand):
            return operand
        case LoadConstant(Number(Tag.INT | Tag.LONG, bits)):
            return bits
    return None if isinstance(item, Marker) else _SMALL.get(item.op)


def likely_step(forest: LoopForest, loop: NestedLoop, phi: Phi) -> int | None:
    """Guesses the step of an induction variable. That saves a pass, and the next one checks it."""
    value, step, items = forest.ssa.exits[loop.latches[0]][phi.slot], 0, forest.code.items
    while isinstance(value, Result) and loop.defines(value):
        item, operands = items[value.position], forest.ssa.operands[value.position]
        if isinstance(item, Increment):
            step += item.amount
        elif (
            not isinstance(item, Marker)
            and item.op in _SIGNS
            and isinstance(operands[1], Result)
            and (amount := constant_of(items[operands[1].position])) is not None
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


def reduction_operator(forest: LoopForest, loop: NestedLoop, phi: Phi) -> str | None:
    """The operator, if the loop does nothing with a variable but fold values into it."""
    chain: list[Value] = [phi]
    for value in chain:
        users = (
            Result(each) if isinstance(each, int) else each for each in forest.users.get(value, ())
        )
        chain += [each for each in dict.fromkeys(users) if loop.defines(each) and each not in chain]
    inputs = [x for each in chain[1:] if isinstance(each, Phi) for x in each.inputs]
    ends = [forest.ssa.exits[latch][phi.slot] for latch in loop.latches]
    if not set(chain).issuperset([*inputs, *ends]):
        return None
    steps = [each.position for each in chain if isinstance(each, Result)]
    operators = {_folding(forest, position, chain) for position in steps}
    return operators.pop() if len(operators) == 1 else None


def updated_loads(forest: LoopForest, store: int) -> list[tuple[int, str]]:
    """For a store of `x op y`, the position of each operand that has no other use, with `op`."""
    value = forest.ssa.operands[store][-1:]
    if not value or not isinstance(value[0], Result) or len(forest.users[value[0]]) > 1:
        return []
    position = value[0].position
    return [
        (operand.position, operator)
        for operand in forest.ssa.operands[position]
        if isinstance(operand, Result) and len(forest.users[operand]) == 1
        if (operator := _folding(forest, position, [operand]))
    ]


def _folding(forest: LoopForest, position: int, partial: list[Value]) -> str | None:
    item = forest.code.items[position]
    places = [at for at, each in enumerate(forest.ssa.operands[position]) if each in partial]
    if isinstance(item, Marker) or len(places) != 1 or (item.op in _SUBTRACTIONS and places[0]):
        return None
    if isinstance(item, Invoke) and item.owner in ("java/lang/Math", "java/lang/StrictMath"):
        return item.name if item.name in ("min", "max") else None
    return _OPERATORS.get(item.op)
