"""Labels and local variables for new code, and ways to reach a call's operands on the stack."""

import itertools
from collections.abc import Sequence

from jextant_bytecode.code.instructions import (
    Code,
    Invoke,
    Item,
    Label,
    Local,
    Simple,
)
from jextant_bytecode.code.opcodes import Op, load_op, store_op
from jextant_bytecode.descriptors import is_reference, parameter_types, width

# For arguments that fill 0, 1 or 2 slots: how to lift the receiver above them, how to put it back,
# and how to put it back and keep a copy on top.
_LIFT = ((), (Op.SWAP,), (Op.DUP2_X1, Op.POP2))
_SINK = ((), (Op.SWAP,), (Op.DUP_X2, Op.POP))
_SINK_COPY = ((Op.DUP,), (Op.DUP_X1,), (Op.DUP_X2,))


class Scratch:
    """Hands out what the method's code does not use yet."""

    def __init__(self, code: Code):
        used = [item.number for item in code.items if isinstance(item, Label)]
        self._labels = itertools.count(max(used, default=-1) + 1)
        self.max_locals = code.max_locals

    def label(self) -> Label:
        return Label(next(self._labels))

    def copy_operand(self, call: Invoke, number: int) -> list[Item]:
        """Pushes one more of the call's operands, which are on the stack. The receiver is 0."""
        receiver = () if call.op is Op.INVOKESTATIC else ("L",)
        types = (*receiver, *parameter_types(call.descriptor))[number:]
        slots = sum(map(width, types[1:]))
        if slots < len(_LIFT):
            return [Simple(op) for op in (*_LIFT[slots], *_SINK_COPY[slots])]
        return self._through_locals(types, [], repeat_first=True)

    def on_receiver(self, call: Invoke, items: Sequence[Item]) -> list[Item]:
        """Runs `items` with the receiver on top of the stack, where they must leave it."""
        types = parameter_types(call.descriptor)
        slots = sum(map(width, types))
        if slots < len(_LIFT):
            return [*map(Simple, _LIFT[slots]), *items, *map(Simple, _SINK[slots])]
        return self._through_locals(types, items, repeat_first=False)

    def _through_locals(
        self, types: Sequence[str], meanwhile: Sequence[Item], *, repeat_first: bool
    ) -> list[Item]:
        """Takes values off the stack, and puts them back after `meanwhile`.

        The locals are cleared, or the interpreter would keep the objects alive. They are not used
        again, because the verifier of old class files loads classes to merge two types.
        """
        places = []
        for type_ in types:
            places.append((type_, self.max_locals))
            self.max_locals += width(type_)
        items: list[Item] = [Local(store_op(type_), slot) for type_, slot in reversed(places)]
        items += meanwhile
        items += [Local(load_op(type_), slot) for type_, slot in places + places[:repeat_first]]
        for type_, slot in places:
            if is_reference(type_):
                items += [Simple(Op.ACONST_NULL), Local(Op.ASTORE, slot)]
        return items
