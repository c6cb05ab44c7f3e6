"""Labels and local variables for new code, and ways to reach a call's operands on the stack."""

import itertools
from collections.abc import Sequence

from jextant_bytecode.classes import ClassInfo, ClassVersion
from jextant_bytecode.descriptors import is_reference, parameter_types, width
from jextant_bytecode.ir.instructions import Code, Invoke, Item, Label, Local, Simple, unused_labels
from jextant_bytecode.ir.opcodes import Op, load_op, store_op

# For arguments that fill 0, 1 or 2 slots: how to lift the receiver above them, how to put it back,
# and how to put it back and keep a copy on top.
_LIFT = ((), (Op.SWAP,), (Op.DUP2_X1, Op.POP2))
_SINK = ((), (Op.SWAP,), (Op.DUP_X2, Op.POP))
_SINK_COPY = ((Op.DUP,), (Op.DUP_X1,), (Op.DUP_X2,))


class Scratch:
    """Hands out what the method's code does not use yet.

    The verifier of class files before Java 7 loads classes to merge two types, so there no local
    is used twice.
    """

    def __init__(self, code: Code, host: ClassInfo):
        self._labels = unused_labels(code.items)
        self._first_free = self.max_locals = code.max_locals
        self._reuses_locals = host.version >= ClassVersion.MANDATORY_FRAMES

    def label(self) -> Label:
        return next(self._labels)

    def copy_operand(self, call: Invoke, number: int) -> list[Item]:
        """Pushes one more of the call's operands, which are on the stack. The receiver is 0."""
        slots, items, spilled = self._spill(call, number)
        items += map(Simple, (*_LIFT[slots], *_SINK_COPY[slots]))
        for type_, slot in spilled:
            items += [*_reload(type_, slot), *map(Simple, _LIFT[width(type_)])]
        return items

    def on_receiver(self, call: Invoke, meanwhile: Sequence[Item]) -> list[Item]:
        """Runs `meanwhile` with the receiver on top of the stack, where it must leave it."""
        slots, items, spilled = self._spill(call, 0)
        items += [*map(Simple, _LIFT[slots]), *meanwhile, *map(Simple, _SINK[slots])]
        return items + [item for each in spilled for item in _reload(*each)]

    def _spill(self, call: Invoke, operand: int) -> tuple[int, list[Item], list[tuple[str, int]]]:
        """Stores the values that put an operand out of reach. Gives the slots that stay above it,
        the stores, and each value's type and local."""
        kept, types = split_operands(call, operand)
        free, spilled = self._first_free if self._reuses_locals else self.max_locals, []
        for type_ in types:
            spilled.append((type_, free))
            free += width(type_)
        self.max_locals = max(self.max_locals, free)
        return kept, [Local(store_op(type_), slot) for type_, slot in reversed(spilled)], spilled


def split_operands(call: Invoke, operand: int) -> tuple[int, Sequence[str]]:
    """The slots above an operand that stack instructions can reach past, and the other values."""
    above = parameter_types(call.descriptor)[operand + (call.op is Op.INVOKESTATIC) :]
    slots = [0, *itertools.accumulate(map(width, above))]
    count = sum(each < len(_LIFT) for each in slots) - 1
    return slots[count], above[count:]


def _reload(type_: str, slot: int) -> list[Item]:
    """The local is cleared, or the interpreter would keep the object alive."""
    load = Local(load_op(type_), slot)
    return [load, Simple(Op.ACONST_NULL), Local(Op.ASTORE, slot)] if is_reference(type_) else [load]
