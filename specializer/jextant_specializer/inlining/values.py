"""What is known of a value, and how each instruction changes the locals and the stack."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from jextant_bytecode.classes import CONSTRUCTOR, OBJECT
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.constants import Dynamic
from jextant_bytecode.ir.instructions import (
    FrameType,
    Increment,
    Instruction,
    Invoke,
    Label,
    LoadConstant,
    Local,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import SHUFFLES
from jextant_specializer.inlining.arithmetic import NARROW_TYPES, evaluate, narrow_types, wrap
from jextant_specializer.inlining.effects import LOADS, popped_slots, result_type
from jextant_specializer.inlining.jdk_methods import REQUIRE_NON_NULL
from jextant_specializer.inlining.listing import (
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    NULL,
    TOP,
    UNINITIALIZED_THIS,
)

_ALLOCATIONS = {Op.NEW, Op.NEWARRAY, Op.ANEWARRAY, Op.MULTIANEWARRAY}
_DEREFERENCES = {Op.GETFIELD, Op.PUTFIELD, Op.INVOKEVIRTUAL, Op.INVOKEINTERFACE, Op.ARRAYLENGTH}
_DESCRIPTORS: dict[FrameType, str] = {INT: "I", FLOAT: "F", LONG: "J", DOUBLE: "D"}


class Value(NamedTuple):
    """`type` is the verifier's. That of an unconstructed object is `Label(index of its new)`."""

    type: FrameType
    # An int, a long, or 0 for a null reference.
    constant: int | None = None
    is_non_null: bool = False
    # The index of the node whose latest run made the value.
    origin: int | None = None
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

    def is_same(self, other: "Value") -> bool:
        return (self.origin is not None and self.origin == other.origin) or (
            self.copy_of is not None and self.copy_of == other.copy_of
        )


# On the stack, this follows each long and double.
SECOND_HALF = Value(TOP)


def frame_type(descriptor: str) -> FrameType:
    if is_reference(descriptor):
        return class_of(descriptor)
    return {"F": FLOAT, "J": LONG, "D": DOUBLE}.get(descriptor, INT)


class State(NamedTuple):
    locals: Mapping[int, Value]
    stack: tuple[Value, ...]

    def operands(self, instruction: Instruction) -> list[Value]:
        popped = self.stack[len(self.stack) - popped_slots(instruction) :]
        return [value for value in popped if value.type != TOP]

    def read(self, slot: int) -> Value:
        value = self.locals[slot]
        return value._replace(copy_of=slot) if value.copy_of is None else value

    def knowing_non_null(self, known: Value) -> "State":
        if known.is_non_null:
            return self

        def marked(value: Value, slot: int = -1) -> Value:
            is_same = slot == known.copy_of or value.is_same(known)
            return value._replace(is_non_null=True) if is_same else value

        locals_ = {slot: marked(value, slot) for slot, value in self.locals.items()}
        return State(locals_, tuple(map(marked, self.stack)))

    def pushing(self, value: Value) -> "State":
        return State(
            self.locals, (*self.stack, value, SECOND_HALF)[: len(self.stack) + value.width]
        )

    def storing(self, slot: int, value: Value) -> "State":
        lost = set(range(slot, slot + value.width))
        if slot - 1 in self.locals and self.locals[slot - 1].width == 2:
            lost.add(slot - 1)

        def kept(each: Value) -> Value:
            return each._replace(copy_of=None) if each.copy_of in lost else each

        locals_ = {at: kept(each) for at, each in self.locals.items() if at not in lost}
        return State(locals_ | {slot: kept(value)}, tuple(map(kept, self.stack)))

    def retyping(self, old: FrameType, new: FrameType) -> "State":
        def retyped(value: Value) -> Value:
            return value._replace(type=new) if value.type == old else value

        locals_ = {slot: retyped(value) for slot, value in self.locals.items()}
        return State(locals_, tuple(map(retyped, self.stack)))


def execute(instruction: Instruction, index: int, before: State) -> State:
    """The state after the instruction, but for the effect of a constructor on types."""
    op, split = instruction.op, len(before.stack) - popped_slots(instruction)
    if split < 0:
        raise IndexError("the operand stack is empty")
    popped, state = before.stack[split:], State(before.locals, before.stack[:split])
    if isinstance(instruction, Local):
        if op in LOADS:
            return state.pushing(state.read(instruction.slot))
        return state.storing(instruction.slot, popped[0])
    if isinstance(instruction, Increment):
        old = state.locals[instruction.slot].constant
        new = None if old is None else wrap(old + instruction.amount, 32)
        return state.storing(instruction.slot, Value(INT, new, origin=index))
    if op in SHUFFLES:
        return State(state.locals, state.stack + tuple(popped[at] for at in SHUFFLES[op]))
    if op in _DEREFERENCES:
        state = state.knowing_non_null(popped[0])
    descriptor = result_type(instruction)
    if descriptor == "V":
        return state
    operands = [value for value in popped if value.type != TOP]
    if is_reference(descriptor):
        return state.pushing(_reference(instruction, index, class_of(descriptor), operands))
    return state.pushing(_primitive(instruction, index, descriptor, operands))


def _reference(instruction: Instruction, index: int, name: str, operands: Sequence[Value]) -> Value:
    op = instruction.op
    if op is Op.ACONST_NULL:
        return Value(NULL, 0)
    if op is Op.CHECKCAST:
        return operands[0]._replace(type=name)
    if instruction == REQUIRE_NON_NULL:
        return operands[0]._replace(type=OBJECT, is_non_null=True)
    if op is Op.AALOAD:
        array = operands[0].type
        return Value(class_of(array[1:]) if isinstance(array, str) else NULL, origin=index)
    is_literal = isinstance(instruction, LoadConstant) and not isinstance(
        instruction.constant, Dynamic
    )
    type_ = Label(index) if op is Op.NEW else name
    return Value(type_, is_non_null=is_literal or op in _ALLOCATIONS, origin=index)


def _primitive(
    instruction: Instruction, index: int, type_: str, operands: Sequence[Value]
) -> Value:
    constant = evaluate(instruction, [operand.constant for operand in operands])
    if constant is not None:
        fits = narrow_types(constant, constant)
    elif instruction.op is Op.IAND and any("Z" in operand.fits for operand in operands):
        fits = NARROW_TYPES["Z"]
    else:
        fits = NARROW_TYPES.get(type_, frozenset())
    return Value(frame_type(type_), constant, origin=index, fits=fits)


def is_constructor_call(instruction: Instruction | Label) -> bool:
    return isinstance(instruction, Invoke) and instruction.name == CONSTRUCTOR
