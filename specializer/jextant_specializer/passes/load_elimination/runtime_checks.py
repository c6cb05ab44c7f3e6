"""The checking mode, in which each removed load is still made, and compared with its variable.

    if (Float.floatToRawIntBits(p.x) != Float.floatToRawIntBits(x)) System.err.println("...");
    sum += x;

The program goes on with the reused value, as it does without the check.
"""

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
from jextant_specializer.passes.load_elimination.remarks import RemovedLoad

MISMATCH = "jextant: a reused value differs: "

_ERRORS = FieldAccess(Op.GETSTATIC, "java/lang/System", "err", "Ljava/io/PrintStream;")
_PRINT = Invoke(Op.INVOKEVIRTUAL, "java/io/PrintStream", "println", "(Ljava/lang/String;)V")
_BITS = {
    "F": [Invoke(Op.INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I")],
    "D": [Invoke(Op.INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J")],
}


CheckCode = list[Instruction | Label]


def comparison(load: RemovedLoad, read: Local, type_: str, same: Label) -> CheckCode:
    """Takes the loaded value from the stack."""
    bits = _BITS.get(type_, [])
    test: list[Instruction] = [Jump(Op.IF_ACMPEQ if is_reference(type_) else Op.IF_ICMPEQ, same)]
    if type_ in ("J", "D"):
        test = [Simple(Op.LCMP), Jump(Op.IFEQ, same)]
    place = f"{load.field} in {load.method}" + ("" if load.line is None else f":{load.line}")
    message = LoadConstant(Text(Tag.STRING, MISMATCH + place))
    return [*bits, read, *bits, *test, _ERRORS, message, _PRINT, same]
