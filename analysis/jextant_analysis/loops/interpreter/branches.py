"""The facts that hold on each outgoing edge of a block."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from jextant_analysis.loops.heap.values import Compared, Value
from jextant_analysis.loops.integers.linear import (
    FALSE,
    NOTHING,
    ONE,
    ZERO,
    Facts,
    Linear,
    Symbol,
    all_of,
    at_most,
    denial,
    either,
    equal,
    less,
    number,
    symbols_in,
    unequal,
)
from jextant_analysis.loops.interpreter.run import Cursor, modular, reference
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import Instruction, Jump, Label, Switch
from jextant_bytecode.ir.opcodes import Op


class Branch(NamedTuple):
    target: Block
    facts: Facts = NOTHING
    test: frozenset[Symbol] | None = None


def branches(
    step: Cursor, block: Block, last: Instruction, operands: Sequence[Value]
) -> Iterator[Branch]:
    if len(block.successors) > 1 and isinstance(last, Switch):
        yield from _switch(step, block, last, step.integer(operands[0]))
    elif len(block.successors) > 1 and (test := _test(step, last, operands)):
        taken, fallen = block.successors
        yield Branch(taken, test[0], symbols_in(test[1]))
        yield Branch(fallen, denial(test[0]), symbols_in(test[1]))
    else:
        yield from map(Branch, block.successors)


def _test(
    step: Cursor, jump: Instruction, operands: Sequence[Value]
) -> tuple[Facts, Linear] | None:
    """What holds if the jump is taken, and the number that decides it."""
    op, first = jump.op, operands[0]
    if not isinstance(jump, Jump) or op in (Op.IF_ACMPEQ, Op.IF_ACMPNE):
        return None
    if op in (Op.IFNULL, Op.IFNONNULL):
        null = reference(first).null
        return all_of([at_most(ONE, null) if op is Op.IFNULL else at_most(null, ZERO)]), null
    if isinstance(first, Compared) and len(operands) == 1:
        if first.difference is None:
            return None
        value = first.difference
    else:
        value = step.integer(first).minus(step.integer(modular((*operands, ZERO)[1])))
    relations = (
        equal(value, ZERO),
        unequal(value, ZERO),
        all_of([less(value, ZERO)]),
        all_of([value]),
        all_of([less(ZERO, value)]),
        all_of([at_most(value, ZERO)]),
    )
    return relations[(op - Op.IFEQ) % len(relations)], value


def _switch(step: Cursor, block: Block, switch: Switch, value: Linear) -> Iterator[Branch]:
    items = step.point.frame.forest.code.items
    for target in block.successors:
        label = items[target.positions.start]
        assert isinstance(label, Label)
        keys = [key for key, to in zip(switch.keys, switch.targets, strict=True) if to == label]
        if label != switch.default:
            facts = either([[at_most(number(min(keys)), value), at_most(value, number(max(keys)))]])
        else:
            is_other = not value.terms and value.constant in set(switch.keys).difference(keys)
            facts = frozenset({FALSE}) if is_other else NOTHING
        yield Branch(target, facts, symbols_in(value))
