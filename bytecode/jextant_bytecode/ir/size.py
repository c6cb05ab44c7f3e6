"""How many bytes instructions take, which decides what the JIT will inline and compile."""

from collections.abc import Iterable

from jextant_bytecode.ir.instructions import (
    Immediate,
    Increment,
    Item,
    Local,
    Marker,
    Simple,
    Switch,
)
from jextant_bytecode.ir.opcodes import Op

_LONG_FORMS = {Op.INVOKEINTERFACE: 5, Op.INVOKEDYNAMIC: 5, Op.MULTIANEWARRAY: 4}


def size_of(items: Iterable[Item]) -> int:
    """An upper bound below 32 KB: it takes `ldc` to be wide, and a switch to be fully padded."""
    return sum(map(_size, items))


def _size(item: Item) -> int:
    if isinstance(item, Marker):
        return 0
    match item:
        case Simple():
            return 1
        case Immediate(op):
            return 3 if op is Op.SIPUSH else 2
        case Local(op, slot):
            return 4 if slot > 255 else 2 if slot > 3 or op is Op.RET else 1
        case Increment(slot, amount):
            return 3 if slot <= 255 and -128 <= amount <= 127 else 6
        case Switch(op, keys):
            return 16 + 4 * len(keys) if op is Op.TABLESWITCH else 12 + 8 * len(keys)
    return _LONG_FORMS.get(item.op, 3)
