"""Puts a method's code in the place of a call.

Before:

    total = base + counter.next(step);
    synchronized int next(int step) { return count += step; }

After:

    int saved = base; Counter self = counter; int by = step;
    self.getClass();                                    // throws if it is null
    synchronized (self) { result = self.count += by; }
    total = saved + result;

A handler empties the operand stack, and the JIT enters a running loop only where it is empty. So
the caller's stack waits in locals if the callee has either. The callee's handlers come before the
caller's. All the code takes the line of the call: a trace is the original's less one frame.

This is safe if `legality` allows it, and the checks here pass for the place of the call.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import by_slot, return_type, width
from jextant_bytecode.ir.arithmetic import narrowing
from jextant_bytecode.ir.body import InlinedCall
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.frame_state import AbstractValue, frame_type
from jextant_bytecode.ir.frames import Frames
from jextant_bytecode.ir.instructions import (
    GET_CLASS,
    FieldAccess,
    Increment,
    Instruction,
    Invoke,
    Jump,
    Label,
    LoadConstant,
    Local,
    Simple,
    Switch,
    TypeOperation,
)
from jextant_bytecode.ir.nodes import NULL, TOP, Catch, Hint, Node, RefusedError, hint_of
from jextant_bytecode.ir.opcodes import Op, load_op, store_op
from jextant_bytecode.ir.stack_effects import LOADS, RETURNS, popped_slots
from jextant_specializer.transforms.inline.access import check_class, check_links
from jextant_specializer.transforms.inline.editor import InliningEditor

_DEEPEST = 8


def splice(
    caller: InliningEditor,
    frames: Frames,
    index: int,
    callee: MethodInfo,
    *,
    on_replaced: bool = False,
) -> list[Node]:
    """What takes the place of a call. A replaced receiver needs no cast, null check or lock."""
    node, state = frames.nodes[index], frames.states[index]
    call, code = node.item, caller.legality.verifier.frames(callee)
    if not isinstance(call, Invoke) or callee.is_static != (call.op is Op.INVOKESTATIC):
        raise RefusedError("the call does not fit the method")
    check_links(caller.assumptions, caller.source_class(node), call)
    if callee in node.scope.inlined or len(node.scope.inlined) == _DEEPEST:
        raise RefusedError("the calls are nested too deeply")
    locks = callee.is_synchronized and not on_replaced
    if locks or any(each.op is Op.MONITORENTER for each in code.nodes):
        _check_holds_no_monitor(frames, index)
    saved: list[AbstractValue] = []
    if locks or any(code.graph.handlers) or any(map(code.graph.jumps_back, range(len(code.nodes)))):
        if any(value.is_unconstructed for value in (*state.stack, *state.locals.values())):
            raise RefusedError("an object is under construction")
        below = state.stack[: len(state.stack) - popped_slots(call)]
        saved = [value for value in below if value.type != TOP]

    renaming = _Renaming(caller)
    entry = _take_arguments(callee, renaming)
    if callee.is_static:
        entry += caller.legality.initializers.trigger(caller.method, callee.owner)
    elif not on_replaced:
        entry[-1:-1] = _cast(caller, call, callee, state.operands(call)[0])
        if locks or not _starts_by_reading_field(caller, code.nodes):
            entry += [Local(Op.ALOAD, renaming.variable(0, Op.ALOAD)), GET_CLASS, Simple(Op.POP)]
    places = [(value.kind, caller.variable(value.width)) for value in saved]
    entry += [Local(store_op(kind), slot) for kind, slot in reversed(places)]
    if locks:
        body = _synchronized(caller, node, callee, renaming)
    else:
        body = _body(node, callee, code.nodes, renaming)
    restore = _restore(places, return_type(callee.descriptor), caller)
    first, *rest = [*node.becomes(*entry), *body, *node.becomes(*restore)]
    if first.op is None:
        first, rest = Node(Simple(Op.NOP), node.scope), [first, *rest]
    receiver = state.operands(call)[0].type if on_replaced else None
    name = receiver if isinstance(receiver, str) else None
    counted = (InlinedCall(node.origin, callee, name),) if node.origin else ()
    return [replace(first, inlined_calls=counted), *rest]


class _Renaming:
    """The callee's labels and locals in the caller. A slot gets a variable for each kind of use."""

    def __init__(self, editor: Editor):
        self.editor = editor
        self.label = defaultdict[Label, Label](editor.label).__getitem__
        self._variables: dict[tuple[int, Op], int] = {}

    def variable(self, slot: int, op: Op) -> int:
        load = op if op in LOADS else Op(op - Op.ISTORE + Op.ILOAD)
        if (slot, load) not in self._variables:
            self._variables[slot, load] = self.editor.variable(load.pushes)
        return self._variables[slot, load]

    def item(self, item: Instruction | Label) -> Instruction | Label:
        match item:
            case Label():
                return self.label(item)
            case Local(op, slot):
                return Local(op, self.variable(slot, op))
            case Increment(slot, amount):
                return Increment(self.variable(slot, Op.ILOAD), amount)
            case Jump(op, target):
                return Jump(op, self.label(target))
            case Switch(op, keys, targets, default):
                return Switch(op, keys, tuple(map(self.label, targets)), self.label(default))
        return item

    def hint(self, hint: Hint) -> Hint:
        locals_ = {self.variable(slot, Op.ALOAD): name for slot, name in hint.locals.items()}
        return Hint(locals_, hint.stack)


def _check_holds_no_monitor(frames: Frames, index: int) -> None:
    """It might be the same object, and HotSpot compiles no method that locks one twice."""
    held = frames.graph.monitors
    if held is None or held.get(index) != 0:
        raise RefusedError("the caller holds a monitor")


def _take_arguments(callee: MethodInfo, renaming: _Renaming) -> list[Instruction]:
    ops = {slot: store_op(type_) for slot, type_ in by_slot(callee.argument_types).items()}
    return list(reversed([Local(op, renaming.variable(slot, op)) for slot, op in ops.items()]))


def _cast(
    caller: InliningEditor, call: Invoke, callee: MethodInfo, receiver: AbstractValue
) -> list[Instruction]:
    """Unlike leaving the types to the verifier, a cast loads no class before it runs.

    Nor does it fail the whole caller where a loader has its own copy of the callee's class only.
    """
    name = receiver.type
    if name in (callee.owner, NULL) or (call.owner == callee.owner and not call.is_interface):
        return []
    check_class(caller.assumptions, caller.owner, callee.owner)
    return [TypeOperation(Op.CHECKCAST, callee.owner)]


def _starts_by_reading_field(caller: InliningEditor, code: Sequence[Node]) -> bool:
    """Then the callee's own first step throws for a null receiver."""
    if code[0].item != Local(Op.ALOAD, 0) or code[1].scope.catches:
        return False
    read = code[1].item
    return (
        isinstance(read, FieldAccess) and read.op is Op.GETFIELD and caller.is_loadable(read.owner)
    )


def _body(call: Node, callee: MethodInfo, code: Sequence[Node], renaming: _Renaming) -> list[Node]:
    """The callee's code, which ends by falling through with its result on the stack."""
    outer, done, result = call.scope, renaming.editor.label(), return_type(callee.descriptor)
    nodes: list[Node] = []
    own, scope = None, outer
    for node in code:
        if node.scope.catches != own:
            own = node.scope.catches
            catches = (*(Catch(renaming.label(c.handler), c.caught) for c in own), *outer.catches)
            scope = replace(outer, catches=catches, inlined=(*outer.inlined, callee))
        if node.op in RETURNS:
            nodes += [Node(item, scope) for item in (*narrowing(result), Jump(Op.GOTO, done))]
        else:
            origin = node.origin and replace(node.origin, inlined_at=call.origin)
            hint = renaming.hint(node.hint)
            nodes.append(Node(renaming.item(node.item), scope, hint=hint, origin=origin))
    on_stack = [frame_type(result)] * width(result)
    return [*nodes, Node(done, outer, hint=hint_of({}, on_stack))]


def _synchronized(
    caller: InliningEditor, call: Node, callee: MethodInfo, renaming: _Renaming
) -> list[Node]:
    """The body in a `synchronized` block exactly as javac writes one, which HotSpot recognizes."""
    lock, thrown, failed, done = (
        caller.variable(1),
        caller.variable(1),
        caller.label(),
        caller.label(),
    )
    subject: Instruction = Local(Op.ALOAD, renaming.variable(0, Op.ALOAD))
    if callee.is_static:
        check_class(caller.assumptions, caller.owner, callee.owner)
        subject = LoadConstant(Text(Tag.CLASS, callee.owner))
    catches = (Catch(failed, None), *call.scope.catches)
    holding = replace(call, scope=replace(call.scope, catches=catches))
    unlock = (Local(Op.ALOAD, lock), Simple(Op.MONITOREXIT))
    return [
        *call.becomes(subject, Simple(Op.DUP), Local(Op.ASTORE, lock), Simple(Op.MONITORENTER)),
        *_body(holding, callee, caller.legality.verifier.frames(callee).nodes, renaming),
        *holding.becomes(*unlock),
        *call.becomes(Jump(Op.GOTO, done)),
        *holding.becomes(failed, Local(Op.ASTORE, thrown), *unlock),
        *call.becomes(Local(Op.ALOAD, thrown), Simple(Op.ATHROW), done),
    ]


def _restore(places: Sequence[tuple[str, int]], result: str, editor: Editor) -> list[Instruction]:
    """Puts the caller's stack back under the result."""
    loads: list[Instruction] = [Local(load_op(kind), slot) for kind, slot in places]
    if not loads or result == "V":
        return loads
    slot = editor.variable(width(result))
    return [Local(store_op(result), slot), *loads, Local(load_op(result), slot)]
