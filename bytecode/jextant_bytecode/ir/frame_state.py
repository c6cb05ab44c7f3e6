"""Abstract values, and how each instruction changes the locals and the operand stack."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from jextant_bytecode.classes import CONSTRUCTOR, OBJECT
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.arithmetic import NARROW_TYPES, evaluate, narrow_types, wrap
from jextant_bytecode.ir.constants import Dynamic
from jextant_bytecode.ir.instructions import (
    REQUIRE_NON_NULL,
    FrameType,
    Increment,
    Instruction,
    Invoke,
    Label,
    LoadConstant,
    Local,
)
from jextant_bytecode.ir.nodes import DOUBLE, FLOAT, INT, LONG, NULL, TOP, UNINITIALIZED_THIS
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import LOADS, SHUFFLES, popped_slots, result_type

_ALLOCATIONS = {Op.NEW, Op.NEWARRAY, Op.ANEWARRAY, Op.MULTIANEWARRAY}
_DEREFERENCES = {Op.GETFIELD, Op.PUTFIELD, Op.INVOKEVIRTUAL, Op.INVOKEINTERFACE, Op.ARRAYLENGTH}
_DESCRIPTORS: dict[FrameType, str] = {INT: "I", FLOAT: "F", LONG: "J", DOUBLE: "D"}


class AbstractValue(NamedTuple):
    """`type` is the verifier's. That of an unconstructed object is `Label(index of its new)`."""

    type: FrameType
    # An int, a long, or 0 for a null reference.
    constant: int | None = None
    is_non_null: bool = False
    # The index of the node whose latest run made the value.
    definition: int | None = None
    # A local that still holds the same value.
    copy_of: int | None = None
    # The types narrower than int that can hold it.
    fits: frozenset[str] = frozenset()
    # Whether it may be an object of the tracked allocation.
    may_be_tracked: bool = False

    @property
    def width(self) -> int:
        return 2 if self.type in (LONG, DOUBLE) else 1

    @property
    def kind(self) -> str:
        """The descriptor of a primitive, or `L`."""
        return _DESCRIPTORS.get(self.type, "L")

    @property
    def is_unconstructed(self) -> bool:
        return isinstance(self.type, Label) or self.type == UNINITIALIZED_THIS

    def is_same(self, other: "AbstractValue") -> bool:
        return (self.definition is not None and self.definition == other.definition) or (
            self.copy_of is not None and self.copy_of == other.copy_of
        )


# On the stack, this follows each long and double.
SECOND_HALF = AbstractValue(TOP)


def frame_type(descriptor: str) -> FrameType:
    if is_reference(descriptor):
        return class_of(descriptor)
    return {"F": FLOAT, "J": LONG, "D": DOUBLE}.get(descriptor, INT)


class FrameState(NamedTuple):
    locals: Mapping[int, AbstractValue]
    stack: tuple[AbstractValue, ...]

    def operands(self, instruction: Instruction) -> list[AbstractValue]:
        popped = self.stack[len(self.stack) - popped_slots(instruction) :]
        return [value for value in popped if value.type != TOP]

    def read(self, slot: int) -> AbstractValue:
        value = self.locals[slot]
        return value._replace(copy_of=slot) if value.copy_of is None else value

    def knowing_non_null(self, known: AbstractValue) -> "FrameState":
        if known.is_non_null:
            return self

        def marked(value: AbstractValue, slot: int = -1) -> AbstractValue:
            is_same = slot == known.copy_of or value.is_same(known)
            return value._replace(is_non_null=True) if is_same else value

        locals_ = {slot: marked(value, slot) for slot, value in self.locals.items()}
        return FrameState(locals_, tuple(map(marked, self.stack)))

    def pushing(self, value: AbstractValue) -> "FrameState":
        return FrameState(
            self.locals, (*self.stack, value, SECOND_HALF)[: len(self.stack) + value.width]
        )

    def storing(self, slot: int, value: AbstractValue) -> "FrameState":
        lost = set(range(slot, slot + value.width))
        if slot - 1 in self.locals and self.locals[slot - 1].width == 2:
            lost.add(slot - 1)

        def kept(each: AbstractValue) -> AbstractValue:
            return each._replace(copy_of=None) if each.copy_of in lost else each

        locals_ = {at: kept(each) for at, each in self.locals.items() if at not in lost}
        return FrameState(locals_ | {slot: kept(value)}, tuple(map(kept, self.stack)))

    def retyping(self, old: FrameType, new: FrameType) -> "FrameState":
        def retyped(value: AbstractValue) -> AbstractValue:
            return value._replace(type=new) if value.type == old else value

        locals_ = {slot: retyped(value) for slot, value in self.locals.items()}
        return FrameState(locals_, tuple(map(retyped, self.stack)))


def execute(instruction: Instruction, index: int, before: FrameState) -> FrameState:
    """The state after the instruction, but for the effect of a constructor on types."""
    op, split = instruction.op, len(before.stack) - popped_slots(instruction)
    if split < 0:
        raise IndexError("the operand stack is empty")
    popped, state = before.stack[split:], FrameState(before.locals, before.stack[:split])
    if isinstance(instruction, Local):
        if op in LOADS:
            return state.pushing(state.read(instruction.slot))
        return state.storing(instruction.slot, popped[0])
    if isinstance(instruction, Increment):
        old = state.locals[instruction.slot].constant
        new = None if old is None else wrap(old + instruction.amount, 32)
        return state.storing(instruction.slot, AbstractValue(INT, new, definition=index))
    if op in SHUFFLES:
        return FrameState(state.locals, state.stack + tuple(popped[at] for at in SHUFFLES[op]))
    if op in _DEREFERENCES:
        state = state.knowing_non_null(popped[0])
    descriptor = result_type(instruction)
    if descriptor == "V":
        return state
    operands = [value for value in popped if value.type != TOP]
    if is_reference(descriptor):
        return state.pushing(_reference(instruction, index, class_of(descriptor), operands))
    return state.pushing(_primitive(instruction, index, descriptor, operands))


def _reference(
    instruction: Instruction, index: int, name: str, operands: Sequence[AbstractValue]
) -> AbstractValue:
    op = instruction.op
    if op is Op.ACONST_NULL:
        return AbstractValue(NULL, 0)
    if op is Op.CHECKCAST:
        return operands[0]._replace(type=name)
    if instruction == REQUIRE_NON_NULL:
        return operands[0]._replace(type=OBJECT, is_non_null=True)
    if op is Op.AALOAD:
        array = operands[0].type
        return AbstractValue(
            class_of(array[1:]) if isinstance(array, str) else NULL, definition=index
        )
    is_literal = isinstance(instruction, LoadConstant) and not isinstance(
        instruction.constant, Dynamic
    )
    type_ = Label(index) if op is Op.NEW else name
    return AbstractValue(type_, is_non_null=is_literal or op in _ALLOCATIONS, definition=index)


def _primitive(
    instruction: Instruction, index: int, type_: str, operands: Sequence[AbstractValue]
) -> AbstractValue:
    constant = evaluate(instruction, [operand.constant for operand in operands])
    if constant is not None:
        fits = narrow_types(constant, constant)
    elif instruction.op is Op.IAND and any("Z" in operand.fits for operand in operands):
        fits = NARROW_TYPES["Z"]
    else:
        fits = NARROW_TYPES.get(type_, frozenset())
    return AbstractValue(frame_type(type_), constant, definition=index, fits=fits)


def is_constructor_call(instruction: Instruction | Label) -> bool:
    return isinstance(instruction, Invoke) and instruction.name == CONSTRUCTOR
