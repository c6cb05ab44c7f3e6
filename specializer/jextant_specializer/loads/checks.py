"""The checking mode, in which each removed load is still made, and compared with its variable.

    if (Float.floatToRawIntBits(p.x) != Float.floatToRawIntBits(x)) System.err.println("...");
    sum += x;

The program goes on with the reused value, as it does without the check.
"""

from dataclasses import dataclass

from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Instruction,
    Invoke,
    Jump,
    Label,
    LoadConstant,
    Local,
    Simple,
)
from jextant_bytecode.ir.opcodes import Op

MISMATCH = "jextant: a reused value differs: "

_ERRORS = FieldAccess(Op.GETSTATIC, "java/lang/System", "err", "Ljava/io/PrintStream;")
_PRINT = Invoke(Op.INVOKEVIRTUAL, "java/io/PrintStream", "println", "(Ljava/lang/String;)V")
_BITS = {
    "F": [Invoke(Op.INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I")],
    "D": [Invoke(Op.INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J")],
}


@dataclass(frozen=True)
class Checks:
    """The class `counter`, if one is named, has a static method without parameters for each kind
    of removed load, which each run of such a load calls."""

    counter: str | None = None

    def counting(self, name: str) -> list[Instruction]:
        return [Invoke(Op.INVOKESTATIC, self.counter, name, "()V")] if self.counter else []


def comparison(read: Local, type_: str, place: str, same: Label) -> list[Instruction | Label]:
    """Takes the loaded value from the stack."""
    bits = _BITS.get(type_, [])
    test: list[Instruction] = [Jump(Op.IF_ACMPEQ if is_reference(type_) else Op.IF_ICMPEQ, same)]
    if type_ in ("J", "D"):
        test = [Simple(Op.LCMP), Jump(Op.IFEQ, same)]
    message = LoadConstant(Text(Tag.STRING, MISMATCH + place))
    return [*bits, read, *bits, *test, _ERRORS, message, _PRINT, same]
