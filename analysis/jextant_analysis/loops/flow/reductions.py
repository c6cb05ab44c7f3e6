"""Recognizes reductions: `sum += x`, and `if (x > most) most = x` or the same with `?:`."""

from collections.abc import Iterator

from jextant_analysis.loops.flow.forest import LoopForest, NestedLoop
from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import FieldAccess, Instruction, Invoke, Jump
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi, Result, Value

_MATH = ("java/lang/Math", "java/lang/StrictMath")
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
_JUMPS_IF_LESS = (Op.IFLT, Op.IFLE, Op.IF_ICMPLT, Op.IF_ICMPLE)
_JUMPS_IF_GREATER = (Op.IFGT, Op.IFGE, Op.IF_ICMPGT, Op.IF_ICMPGE)


def reduction_operator(forest: LoopForest, loop: NestedLoop, phi: Phi) -> str | None:
    """The operator, if the loop does nothing with a variable but fold values into it."""

    def users(value: Value) -> Iterator[Value]:
        found = (Result(x) if isinstance(x, int) else x for x in forest.users.get(value, ()))
        return filter(loop.defines, found)

    chain: list[Value] = reachable([phi], users)
    operators = {_folding(forest, x.position, chain) for x in chain if isinstance(x, Result)}
    if len(operators) == 1 and None not in operators and not _assigned(forest, loop, phi, chain):
        return operators.pop()
    return _extreme(forest, loop, phi)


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


def _assigned(
    forest: LoopForest, loop: NestedLoop, phi: Phi, chain: list[Value]
) -> list[Value | None]:
    """What the loop puts into the variable from outside the `chain`, which starts at its phi."""
    ends = (forest.ssa.exits[latch][phi.slot] for latch in loop.latches)
    inputs = (x for each in chain[1:] if isinstance(each, Phi) for x in each.inputs)
    return [each for each in (*ends, *inputs) if each not in chain]


def _folding(forest: LoopForest, position: int, partial: list[Value]) -> str | None:
    item = forest.operations[position]
    places = [at for at, each in enumerate(forest.ssa.operands[position]) if each in partial]
    if len(places) != 1 or (item.op in _SUBTRACTIONS and places[0]):
        return None
    if isinstance(item, Invoke) and item.owner in _MATH:
        return item.name if item.name in ("min", "max") else None
    return _OPERATORS.get(item.op)


def _extreme(forest: LoopForest, loop: NestedLoop, phi: Phi) -> str | None:
    """`max` or `min`, if the loop only compares the variable with a value that may replace it."""
    chain: list[Value] = reachable(
        [phi], lambda x: (y for y in forest.users[x] if isinstance(y, Phi) and loop.defines(y))
    )
    tests, new = forest.reads_in(loop, chain), _assigned(forest, loop, phi, chain)
    if len(tests) != 1 or len(new) != 1:
        return None
    block, compared = forest.structure.block_at(tests[0]), forest.ssa.operands[tests[0]]
    jump = _jump_on(forest, block, tests[0])
    arms = _arms(forest, block, chain) if jump and len(compared) == 2 else None
    if jump is None or arms is None:
        return None
    is_first = compared[1] in chain
    candidate, (taken, fallen), assigned = compared[not is_first], arms, new[0]
    if assigned is None or assigned not in arms or (taken in chain) == (fallen in chain):
        return None
    if not _is_recomputed(forest, block, candidate, assigned):
        return None
    takes_greater = (jump.op in _JUMPS_IF_GREATER) == is_first
    return "max" if takes_greater == (taken == assigned) else "min"


def _jump_on(forest: LoopForest, block: Block, test: int) -> Jump | None:
    """The jump that ends the block, if the order of the test's operands decides it."""
    position, jump = forest.instructions[block][-1]
    if not isinstance(jump, Jump) or jump.op not in _JUMPS_IF_LESS + _JUMPS_IF_GREATER:
        return None
    if position == test:
        return jump
    is_comparison = Op.LCMP <= forest.operations[test].op <= Op.DCMPG
    return jump if is_comparison and forest.ssa.operands[position] == (Result(test),) else None


def _arms(forest: LoopForest, block: Block, chain: list[Value]) -> list[Value | None] | None:
    """The variable after each way out of the block, if the two join and change nothing else."""
    alone = [forest.structure.predecessors[each] == [block] for each in block.successors]
    lasts = [each if own else block for each, own in zip(block.successors, alone, strict=True)]
    joins = {
        tuple(each.successors) if own else (each,)
        for each, own in zip(block.successors, alone, strict=True)
    }
    if len(lasts) != 2 or len(joins) != 1 or len(join := joins.pop()) != 1:
        return None
    code = (item for each in (block, *lasts) for _, item in forest.instructions[each])
    differing = [
        each
        for each in forest.phis[join[0]]
        if len({forest.ssa.exits[last][each.slot] for last in lasts}) > 1
    ]
    if not all(map(_only_computes, code)) or len(differing) != 1 or differing[0] not in chain:
        return None
    return [forest.ssa.exits[last][differing[0].slot] for last in lasts]


def _only_computes(item: Instruction) -> bool:
    if isinstance(item, Invoke):
        return item.owner in _MATH and item.name != "random"
    if isinstance(item, FieldAccess):
        return item.op in (Op.GETFIELD, Op.GETSTATIC)
    is_load = item.op <= Op.SALOAD or item.op is Op.ARRAYLENGTH
    return is_load or Op.IADD <= item.op <= Op.GOTO


def _is_recomputed(forest: LoopForest, block: Block, first: Value, second: Value) -> bool:
    """Whether `second` is `first`, or repeats how the block has computed it."""
    pairs = [(first, second)]
    for one, other in pairs:
        if one != other:
            if not (isinstance(one, Result) and isinstance(other, Result)):
                return False
            items, operands = forest.operations, forest.ssa.operands
            is_fresh = one.position in block.positions and other.position >= block.positions.start
            if not is_fresh or items[one.position] != items[other.position]:
                return False
            below = zip(operands[one.position], operands[other.position], strict=True)
            pairs += [each for each in below if each not in pairs]
    return True
