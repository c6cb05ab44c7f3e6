"""Primitive and array types, as instructions imply them and as source code spells them."""

from jextant_bytecode.classes import OBJECT
from jextant_bytecode.descriptors import class_of, is_reference, type_of
from jextant_bytecode.ir.instructions import Immediate, Item, NewMatrix, TypeOperation
from jextant_bytecode.ir.opcodes import Op

PRIMITIVE_NAMES = dict(
    zip("ZBCSIJFD", "boolean byte char short int long float double".split(), strict=True)  # noqa: SIM905
)
# The descriptor of the elements that each opcode accesses. Those of bytes serve booleans too.
_ELEMENTS = (*"IJFD", type_of(OBJECT), *"BCS")
ARRAY_LOADS = {Op(Op.IALOAD + number): each for number, each in enumerate(_ELEMENTS)}
ARRAY_STORES = {Op(Op.IASTORE + number): each for number, each in enumerate(_ELEMENTS)}
ARRAY_ACCESSES = ARRAY_LOADS | ARRAY_STORES
_NEWARRAY_OPERANDS = dict(enumerate("ZCFDBSIJ", start=4))


def allocated_array(item: Item) -> str:
    """The descriptor of the array that an instruction creates. Empty if it creates none."""
    match item:
        case NewMatrix(descriptor):
            return descriptor
        case TypeOperation(Op.ANEWARRAY, name):
            return "[" + type_of(name)
        case Immediate(Op.NEWARRAY, operand):
            return "[" + _NEWARRAY_OPERANDS.get(operand, type_of(OBJECT))
    return ""


def element_class(name: str) -> str | None:
    """The type of the elements, if `name` is an array of references."""
    return class_of(name[1:]) if name[0] == "[" and is_reference(name[1:]) else None
