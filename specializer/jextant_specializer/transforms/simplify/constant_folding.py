"""Constant folding and copy propagation: uses what the caller knows in the inlined code.

Before:

    int mode = 2; Object key = "k"; int n = count;
    if (mode * 2 > 3 && key instanceof String) return ((String) key).length() + n;

After:

    return "k".length() + count;

Each edit replaces one instruction by others with the same effect, and leaves what they drop to
`dead_code`. Types are trusted only where the verifier enforces them, which it does not for
interfaces.
"""

from collections.abc import Iterator, Sequence

from jextant_bytecode.classes import OBJECT
from jextant_bytecode.ir.arithmetic import evaluate, is_taken, push
from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.frame_state import AbstractValue
from jextant_bytecode.ir.frames import Frames
from jextant_bytecode.ir.instructions import (
    GET_CLASS,
    Instruction,
    Jump,
    Label,
    Local,
    Simple,
    Switch,
    TypeOperation,
)
from jextant_bytecode.ir.nodes import LONG, NULL, Edit, Node
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import LOADS, pop, pushed_slots
from jextant_specializer.assumptions import Assumptions

_NARROWINGS = {Op.I2B: "B", Op.I2C: "C", Op.I2S: "S"}


def fold(assumptions: Assumptions, editor: Editor, nodes: Sequence[Node]) -> Iterator[Edit]:
    frames = editor.frames(nodes)
    for index, node in enumerate(nodes):
        item = node.item
        if isinstance(item, Label):
            continue
        operands = frames.states[index].operands(item)
        if isinstance(item, Local):
            new = _load(assumptions, editor, frames, index, item)
        elif isinstance(item, Jump | Switch):
            new = _branch(item, operands)
        elif isinstance(item, TypeOperation):
            new = _type_test(assumptions, editor, item, operands)
        elif item == GET_CLASS:
            is_null_check = node.position is None and nodes[index + 1].op is Op.POP
            new = [] if is_null_check and operands[0].is_non_null else None
        else:
            new = _computation(item, operands)
        if new is not None:
            yield {index: node.becomes(*new)}


def _dropping(operands: Sequence[AbstractValue]) -> list[Instruction]:
    return [pop(value.width) for value in reversed(operands)]


def _load(
    assumptions: Assumptions, editor: Editor, frames: Frames, index: int, load: Local
) -> list[Instruction] | None:
    """Reads a constant, or the first local with the same value, instead of a new variable."""
    if load.op not in LOADS or load.slot < editor.first_slot:
        return None
    if frames.nodes[index + 1].op is Op.MONITOREXIT:
        return None  # HotSpot pairs monitors by following the variable.
    state = frames.states[index]
    value = state.read(load.slot)
    if value.constant is not None:
        if load.op is Op.ALOAD:
            return [Simple(Op.ACONST_NULL)]
        return [push(value.constant, is_long=value.type == LONG)]
    for slot in sorted(slot for slot in state.locals if slot < load.slot):
        other = state.read(slot)
        if other.is_same(value) and _may_stand_for(assumptions, editor, other, value):
            return [Local(load.op, slot)]
    return None


def _may_stand_for(
    assumptions: Assumptions, editor: Editor, other: AbstractValue, value: AbstractValue
) -> bool:
    if isinstance(other.type, str) and isinstance(value.type, str) and other.type != value.type:
        is_subtype = _is_always_a(assumptions, other.type, value.type)
        return is_subtype and (
            value.type == OBJECT or assumptions.is_loadable(editor.owner, other.type)
        )
    return other.type == value.type


def _is_always_a(assumptions: Assumptions, name: str, above: str) -> bool:
    """A loader may define a class of the program again, and leave its subclasses to the parent."""
    is_one_class = name == above or assumptions.classes.is_jdk(above)
    return is_one_class and assumptions.hierarchy.is_always_subtype(name, above)


def _computation(item: Instruction, operands: Sequence[AbstractValue]) -> list[Instruction] | None:
    if not operands:
        return None
    number = evaluate(item, [value.constant for value in operands])
    if number is not None:
        return [*_dropping(operands), push(number, is_long=pushed_slots(item) == 2)]
    if _NARROWINGS.get(item.op) in operands[0].fits:
        return []
    if item.op is Op.IAND and "Z" in operands[0].fits and operands[1].constant == 1:
        return [pop(1)]
    return None


def _branch(item: Jump | Switch, operands: Sequence[AbstractValue]) -> list[Instruction] | None:
    constants = [value.constant for value in operands if value.constant is not None]
    if item.op in (Op.IFNULL, Op.IFNONNULL) and (constants or operands[0].is_non_null):
        taken = bool(constants) == (item.op is Op.IFNULL)
    elif len(constants) < len(operands) or item.op in (Op.GOTO, Op.IF_ACMPEQ, Op.IF_ACMPNE):
        return None
    else:
        taken = isinstance(item, Switch) or is_taken(item.op, *constants)
    if isinstance(item, Switch):
        target = dict(zip(item.keys, item.targets, strict=True)).get(constants[0], item.default)
    else:
        target = item.target
    return [*_dropping(operands), *[Jump(Op.GOTO, target)] * taken]


def _type_test(
    assumptions: Assumptions, editor: Editor, item: TypeOperation, operands: Sequence[AbstractValue]
) -> list[Instruction] | None:
    if item.op not in (Op.CHECKCAST, Op.INSTANCEOF):
        return None
    value = operands[0]
    answer = _is_instance(assumptions, editor, value, item.class_name)
    if item.op is Op.CHECKCAST:
        return [] if answer or value.type == NULL else None
    if value.constant is not None or answer is False:
        return [pop(1), push(0)]
    return [pop(1), push(1)] if answer and value.is_non_null else None


def _is_instance(
    assumptions: Assumptions, editor: Editor, value: AbstractValue, tested: str
) -> bool | None:
    """The answer if the value is not null, where that is certain and the test cannot throw."""
    name = value.type
    if not isinstance(name, str) or not (
        assumptions.is_loadable(editor.owner, name)
        and assumptions.is_loadable(editor.owner, tested)
    ):
        return None
    if assumptions.classes[name].is_interface or not assumptions.can_name(editor.owner, tested):
        return None
    if not all(map(assumptions.has_stable_supertypes, (name, tested))):
        return None
    if assumptions.hierarchy.may_be_subtype(name, tested):
        return _is_always_a(assumptions, name, tested) or None
    may_be = assumptions.classes[tested].is_interface or assumptions.hierarchy.may_be_subtype(
        tested, name
    )
    return None if may_be else False
