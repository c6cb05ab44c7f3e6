"""The JVM's integer arithmetic and comparisons, on constants. Floating point is left to the JIT."""

import operator
from collections.abc import Callable, Sequence

from jextant_bytecode.ir.constants import Number, Tag
from jextant_bytecode.ir.instructions import Immediate, Instruction, LoadConstant, Simple
from jextant_bytecode.ir.opcodes import Op


def wrap(number: int, bits: int) -> int:
    half = 1 << bits - 1
    return (number + half) % (2 * half) - half


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (-1 if (left < 0) != (right < 0) else 1)


def _operations(prefix: str, bits: int) -> dict[Op, tuple[Callable[..., int], int]]:
    functions: dict[str, Callable[..., int]] = {
        "ADD": operator.add,
        "SUB": operator.sub,
        "MUL": operator.mul,
        "DIV": _quotient,
        "REM": lambda left, right: left - _quotient(left, right) * right,
        "NEG": operator.neg,
        "AND": operator.and_,
        "OR": operator.or_,
        "XOR": operator.xor,
        "SHL": lambda left, right: left << right % bits,
        "SHR": lambda left, right: left >> right % bits,
        "USHR": lambda left, right: left % (1 << bits) >> right % bits,
    }
    return {Op[prefix + name]: (function, bits) for name, function in functions.items()}


# Each operation, with the number of bits that its result keeps.
_OPERATIONS: dict[Op, tuple[Callable[..., int], int]] = {
    **_operations("I", 32),
    **_operations("L", 64),
    Op.I2L: (int, 64),
    Op.L2I: (int, 32),
    Op.I2B: (int, 8),
    Op.I2S: (int, 16),
    Op.I2C: (lambda number: number & 0xFFFF, 32),
    Op.LCMP: (lambda left, right: (left > right) - (left < right), 32),
}
_CONDITIONS = (operator.eq, operator.ne, operator.lt, operator.ge, operator.gt, operator.le)
_RANGES = {"Z": (0, 1), "B": (-128, 127), "C": (0, 0xFFFF), "S": (-0x8000, 0x7FFF)}
_CONVERSIONS = {"Z": (Op.ICONST_1, Op.IAND), "B": (Op.I2B,), "C": (Op.I2C,), "S": (Op.I2S,)}


def evaluate(instruction: Instruction, operands: Sequence[int | None]) -> int | None:
    """The int or long that the instruction pushes, if that is certain."""
    op = instruction.op
    if Op.ICONST_M1 <= op <= Op.LCONST_1:
        return op - (Op.LCONST_0 if op >= Op.LCONST_0 else Op.ICONST_0)
    match instruction:
        case Immediate(Op.BIPUSH | Op.SIPUSH, number):
            return number
        case LoadConstant(Number(Tag.INT | Tag.LONG, number)):
            return number
    if op not in _OPERATIONS or None in operands:
        return None
    function, bits = _OPERATIONS[op]
    try:
        return wrap(function(*operands), bits)
    except ZeroDivisionError:
        return None


def is_taken(op: Op, left: int, right: int = 0) -> bool:
    """Whether a jump from `ifeq` to `if_icmple` is taken."""
    return bool(_CONDITIONS[(op - Op.IFEQ) % len(_CONDITIONS)](left, right))


def push(number: int, *, is_long: bool = False) -> Instruction:
    if is_long:
        is_short = number in (0, 1)
        return (
            Simple(Op(Op.LCONST_0 + number)) if is_short else LoadConstant(Number(Tag.LONG, number))
        )
    if -1 <= number <= 5:
        return Simple(Op(Op.ICONST_0 + number))
    if number == wrap(number, 16):
        return Immediate(Op.BIPUSH if number == wrap(number, 8) else Op.SIPUSH, number)
    return LoadConstant(Number(Tag.INT, number))


def narrow_types(low: int, high: int) -> frozenset[str]:
    """Those of boolean, byte, char and short that hold the whole range."""
    return frozenset(
        name for name, (least, most) in _RANGES.items() if least <= low and high <= most
    )


NARROW_TYPES = {name: narrow_types(*bounds) for name, bounds in _RANGES.items()}


def narrowing(type_: str) -> list[Instruction]:
    """What `ireturn` and `putfield` do to an int on its way into a narrower type."""
    return [Simple(op) for op in _CONVERSIONS.get(type_, ())]
