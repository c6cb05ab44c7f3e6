"""Finds the uses of one allocation, and the calls that decide whether its object escapes.

    Range r = new Range(0, n);      // the constructor: known, so it can be inlined and looked at
    r.width();                      // the class of r selects the method
    policy.clamp(r);                // a condition: r stays local if this runs a suitable method
    cache.last = r;                 // an escape

This is the parametric escape analysis of Sreedhar, Burke and Choi (PLDI 2000, section 4.2). Each
use must be of the object that the `new` made last. A value that may also be another object, or one
from an earlier iteration of a loop, counts as an escape when it is used.
"""

from dataclasses import dataclass, field

from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.frames import Frames
from jextant_bytecode.ir.instructions import (
    GET_CLASS,
    REQUIRE_NON_NULL,
    Instruction,
    Invoke,
    Label,
    Local,
    TypeOperation,
)
from jextant_bytecode.ir.nodes import RefusedError
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import MONITORS, SHUFFLES
from jextant_bytecode.linking.jdk_classes import EMPTY_CLASSES
from jextant_specializer.transforms.inline.editor import InliningEditor

_DIRECT = {
    *(Op.GETFIELD, Op.CHECKCAST, Op.INSTANCEOF, *MONITORS),
    *(Op.IFNULL, Op.IFNONNULL, Op.IF_ACMPEQ, Op.IF_ACMPNE),
}


@dataclass(frozen=True)
class Callee:
    method: MethodInfo
    is_on_object: bool


@dataclass
class Uses:
    """Of the object that the node at `allocation` makes. Nodes go by their indexes.

    `direct` ones need no object, and say for each operand whether it is the object. `conditions`
    are the positions of the caller's calls that take it and whose target is not known.
    """

    allocation: int
    class_name: str
    direct: dict[int, list[bool]] = field(default_factory=dict)
    calls: dict[int, Callee] = field(default_factory=dict)
    conditions: set[int] = field(default_factory=set)


def find_uses(caller: InliningEditor, frames: Frames) -> Uses:
    """Of the tracked allocation. Raises RefusedError if the object escapes in any case."""
    ((allocation, name),) = [
        (index, node.item.class_name)
        for index, node in enumerate(frames.nodes)
        if node.is_tracked and isinstance(node.item, TypeOperation)
    ]
    uses = Uses(allocation, name)
    for index, node in enumerate(frames.nodes):
        item, state = node.item, frames.states[index]
        if isinstance(item, Local):
            if item.op is Op.ALOAD and state.locals[item.slot].definition == allocation:
                uses.direct[index] = []
        elif not isinstance(item, Label) and item.op not in SHUFFLES:
            operands = state.operands(item)
            if any(value.may_be_tracked and value.definition != allocation for value in operands):
                raise RefusedError("the object is merged with another")
            if any(is_object := [value.may_be_tracked for value in operands]):
                _add_use(caller, frames, uses, index, item, is_object)
    return uses


def _add_use(
    caller: InliningEditor,
    frames: Frames,
    uses: Uses,
    index: int,
    item: Instruction,
    is_object: list[bool],
) -> None:
    node = frames.nodes[index]
    if not isinstance(item, Invoke):
        if item.op not in _DIRECT and not (item.op is Op.PUTFIELD and not is_object[1]):
            raise RefusedError("the object is stored, returned or thrown")
        uses.direct[index] = is_object
        return
    is_empty = item.owner in EMPTY_CLASSES and (item.name, item.descriptor) == (CONSTRUCTOR, "()V")
    if is_empty or item == REQUIRE_NON_NULL or (item == GET_CLASS and node.position is None):
        uses.direct[index] = is_object
        return
    is_on_object = is_object[0] and item.op is not Op.INVOKESTATIC
    if is_on_object and item.is_virtual:
        target = caller.assumptions.target_for(uses.class_name, item)
    else:
        target = caller.target(node, item)
    if target is not None:
        uses.calls[index] = Callee(target, is_on_object)
    elif node.position is not None and not is_on_object and caller.assumptions.is_overridable(item):
        uses.conditions.add(node.position)
    else:
        raise RefusedError("the object is passed to unknown code")
