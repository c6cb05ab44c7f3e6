"""Instructions on numbers. Floats and doubles have no symbolic values."""

from collections.abc import Callable, Sequence

from jextant_analysis.loops.heap.values import NULL, Compared, Long, Value
from jextant_analysis.loops.integers.arithmetic import reduced
from jextant_analysis.loops.integers.linear import ZERO, Linear, number, unequal
from jextant_analysis.loops.integers.symbols import INT, LONG, RANGES, Range, Role
from jextant_analysis.loops.interpreter.events import Risk
from jextant_analysis.loops.interpreter.run import Cursor, modular
from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.ir.arithmetic import evaluate
from jextant_bytecode.ir.constants import Dynamic
from jextant_bytecode.ir.instructions import Increment, Instruction, LoadConstant
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import result_type

_SIGN = Range(-1, 1)


def _constant(step: Cursor, instruction: Instruction, _: Sequence[Value]) -> Value:
    value, type_ = evaluate(instruction, ()), result_type(instruction)
    if value is not None:
        return Long(reduced(number(value), LONG)) if type_ == "J" else reduced(number(value))
    if isinstance(instruction, LoadConstant) and isinstance(instruction.constant, Dynamic):
        step.barrier("it loads a dynamic constant", Risk.CALL)
        step.run_unknown()
        return step.unknown(type_)
    if instruction.op is Op.ACONST_NULL:
        return NULL
    return step.unknown_object(type_) if is_reference(type_) else None


def _ring(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    """Addition, subtraction, negation and multiplication, which are exact modulo 2**32 or 2**64."""
    name, range_ = instruction.op.name, LONG if instruction.op.name[0] == "L" else INT
    left, right = modular(operands[0]), modular(operands[-1])
    if isinstance(instruction, Increment):
        result = left.shifted(instruction.amount)
    elif name.endswith("MUL"):
        result = step.memory.arithmetic.multiply(left, right, range_)
    elif name.endswith("NEG"):
        result = left.times(-1)
    else:
        result = left.plus(right, 1 if name.endswith("ADD") else -1)
    return Long(result) if range_ is LONG else result


def _division(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    value, divisor = map(step.integer, operands)
    step.require(unequal(divisor, ZERO), Risk.DIVISION)
    arithmetic = step.memory.arithmetic
    operation = arithmetic.divide if instruction.op is Op.IDIV else arithmetic.remainder
    return operation(step.state, value, divisor)


def _long_division(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    step.require(unequal(_long(step, operands[1]), ZERO), Risk.DIVISION)
    return _other(step, instruction, operands)


def _shift(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    value, count = map(modular, operands)
    if count.terms:
        return _other(step, instruction, operands)
    bits, arithmetic = count.constant & 31, step.memory.arithmetic
    if instruction.op is Op.ISHL:
        return reduced(value.times(1 << bits))
    if instruction.op is Op.IUSHR:
        return arithmetic.unsigned_shift(step.state, value, bits)
    return arithmetic.floor(step.state, step.integer(value), 1 << bits)


def _and(step: Cursor, _: Instruction, operands: Sequence[Value]) -> Value:
    left, right = map(step.integer, operands)
    return step.memory.arithmetic.bitwise_and(step.state, left, right)


def _other(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    range_ = LONG if instruction.op.name[0] == "L" else INT
    values = map(modular, operands)
    result = step.memory.symbols.function(instruction.op, Role.NONLINEAR, range_, *values)
    return Long(result) if range_ is LONG else result


def _conversion(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    op, type_ = instruction.op, result_type(instruction)
    if op in (Op.I2B, Op.I2C, Op.I2S):
        return step.memory.arithmetic.fit(step.state, modular(operands[0]), RANGES[type_])
    if op is Op.I2L:
        return Long(step.integer(operands[0]))
    if op is Op.L2I:
        return reduced(modular(operands[0]))
    return step.unknown(type_)


def _comparison(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    result = step.memory.symbols.new(step.key, _SIGN, step.memory.loops)
    if instruction.op is not Op.LCMP:
        return Compared(None, result)
    return Compared(_long(step, operands[0]).minus(_long(step, operands[1])), result)


def _long(step: Cursor, value: Value) -> Linear:
    return step.memory.arithmetic.fit(step.state, modular(value), LONG)


Transfer = Callable[[Cursor, Instruction, Sequence[Value]], Value]


def between(first: Op, last: Op) -> list[Op]:
    return [op for op in Op if first <= op <= last]


def _named(names: str) -> list[Op]:
    return [Op[name] for name in names.split()]


TRANSFERS: dict[Op, Transfer] = {
    **dict.fromkeys(between(Op.ACONST_NULL, Op.LDC), _constant),
    **dict.fromkeys(_named("IADD LADD ISUB LSUB IMUL LMUL INEG LNEG IINC"), _ring),
    **dict.fromkeys(_named("IDIV IREM"), _division),
    **dict.fromkeys(_named("LDIV LREM"), _long_division),
    **dict.fromkeys(_named("ISHL ISHR IUSHR"), _shift),
    **dict.fromkeys(_named("LSHL LSHR LUSHR LAND IOR LOR IXOR LXOR"), _other),
    **dict.fromkeys(between(Op.I2L, Op.I2S), _conversion),
    **dict.fromkeys(between(Op.LCMP, Op.DCMPG), _comparison),
    Op.IAND: _and,
}
