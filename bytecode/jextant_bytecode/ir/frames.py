"""Infers the frame before every node, with the types that the written stack map will declare.

A label's hint fixes a type, as the compiler's frame did. Inferring it anew would often give a
narrower one, and the verifier loads classes to check those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from jextant_bytecode.classes import CONSTRUCTOR, OBJECT
from jextant_bytecode.descriptors import by_slot
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.cfg import jump_targets
from jextant_bytecode.ir.dataflow import solve
from jextant_bytecode.ir.frame_state import (
    AbstractValue,
    FrameState,
    execute,
    frame_type,
    is_constructor_call,
)
from jextant_bytecode.ir.instructions import FrameType, Instruction, Label, TypeOperation
from jextant_bytecode.ir.node_graph import NodeGraph
from jextant_bytecode.ir.nodes import NULL, UNINITIALIZED_THIS, Node, RefusedError, hint_of
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import ENDS_FLOW

THROWABLE = "java/lang/Throwable"
_INVALID = "the code does not verify"


_ENTRY = -1

# The index of a label, and a state that flows to it.
_Edge = tuple[int, FrameState]


class Subtyping(Protocol):
    def is_always_subtype(self, name: str, of: str) -> bool: ...

    def common_supertype(self, left: str, right: str) -> str: ...


class Frames:
    """Every node must be reachable. `widenings` are the pairs of types that meet at labels."""

    def __init__(self, hierarchy: Subtyping, body: Body, nodes: Sequence[Node]):
        self.nodes = nodes
        self.graph = NodeGraph(nodes)
        self.states = {_ENTRY: _entry_state(body)}
        self.widenings: set[tuple[str, str]] = set()
        self._hierarchy = hierarchy
        self._owner = body.method.owner
        try:
            solve(self.states, self._hinted_edges, self._merge_states)
        except (IndexError, KeyError) as error:
            raise RefusedError(_INVALID) from error

    def with_all_hints(self) -> list[Node]:
        """The nodes, with the types that were inferred at each label made its hint."""
        nodes = list(self.nodes)
        for index in self.graph.labels.values():
            state = self.states[index]
            live = {s: v.type for s, v in state.locals.items() if self.graph.live[index] >> s & 1}
            hint = hint_of(live, [value.type for value in state.stack])
            nodes[index] = replace(nodes[index], hint=hint)
        return nodes

    def _hinted_edges(self, label: int, state: FrameState) -> Iterator[_Edge]:
        return ((to, self._hinted(to, each)) for to, each in self._edges(label + 1, state))

    def _edges(self, index: int, state: FrameState) -> Iterator[_Edge]:
        """Runs the instructions from here to the next label, and notes the state before each."""
        thrown_with, catches = None, None
        while not isinstance(item := (node := self.nodes[index]).item, Label):
            before = self.states[index] = state
            if state.locals is not thrown_with or node.scope.catches is not catches:
                thrown_with, catches = state.locals, node.scope.catches
                yield from self._to_handlers(node, state)
            state = _execute(node, item, index, before)
            if is_constructor_call(item) and (made := before.operands(item)[0]).is_unconstructed:
                new = self.nodes[made.type.number].item if isinstance(made.type, Label) else None
                name = new.class_name if isinstance(new, TypeOperation) else self._owner
                state = state.retyping(made.type, name)
                # HotSpot also holds the state after a constructor call against the handlers.
                yield from self._to_handlers(node, state)
            jumping = state
            if item.op in (Op.IFNULL, Op.IFNONNULL):
                known = state.knowing_non_null(before.stack[-1])
                jumping, state = (state, known) if item.op is Op.IFNULL else (known, state)
            for target in jump_targets(item):
                yield self.graph.labels[target], jumping
            if item.op in ENDS_FLOW:
                return
            index += 1
        yield index, state

    def _to_handlers(self, node: Node, state: FrameState) -> Iterator[_Edge]:
        for catch in node.scope.catches:
            thrown = AbstractValue(catch.caught or THROWABLE, is_non_null=True)
            yield self.graph.labels[catch.handler], FrameState(state.locals, (thrown,))

    def _hinted(self, label: int, state: FrameState) -> FrameState:
        hint, live = self.nodes[label].hint, self.graph.live[label]
        locals_ = dict(state.locals)
        for slot, name in hint.locals.items():
            if (value := locals_.get(slot)) is not None:
                locals_[slot] = self._widen(value, name)
                # The store that the hint speaks of may have been removed as dead.
                if not live >> slot & 1 and not self.is_assignable(value.type, name):
                    del locals_[slot]
        split = len(state.stack) - len(hint.stack)
        top = map(self._widen, state.stack[split:], hint.stack)
        return FrameState(locals_, (*state.stack[:split], *top))

    def _widen(self, value: AbstractValue, name: str | None) -> AbstractValue:
        if name is None or value.type == name:
            return value
        if isinstance(value.type, str):
            self.widenings.add((value.type, name))
        elif value.type != NULL:
            return value
        return value._replace(type=name)

    def is_assignable(self, type_: FrameType, to: FrameType) -> bool:
        if isinstance(type_, str) and isinstance(to, str):
            return type_ == to or self._hierarchy.is_always_subtype(type_, to)
        return type_ == to or (type_ == NULL and isinstance(to, str))

    def _merge_states(self, label: int, old: FrameState, new: FrameState) -> FrameState:
        locals_, live = {}, self.graph.live[label]
        for slot, left in old.locals.items():
            right = new.locals.get(slot)
            if right is None or (left.type != right.type and not live >> slot & 1):
                continue
            if (merged := self._merge(left, right)) is not None:
                locals_[slot] = merged
        stack = tuple(filter(None, map(self._merge, old.stack, new.stack)))
        if not len(stack) == len(old.stack) == len(new.stack):
            raise RefusedError(_INVALID)
        return FrameState(locals_, stack)

    def _merge(self, left: AbstractValue, right: AbstractValue) -> AbstractValue | None:
        if left == right:
            return left
        type_ = self._join(left.type, right.type)
        if type_ is None:
            return None
        return AbstractValue(
            type_,
            left.constant if left.constant == right.constant else None,
            left.is_non_null and right.is_non_null,
            left.definition if left.definition == right.definition else None,
            left.copy_of if left.copy_of == right.copy_of else None,
            left.fits & right.fits,
            left.may_be_tracked or right.may_be_tracked,
        )

    def _join(self, left: FrameType, right: FrameType) -> FrameType | None:
        if self.is_assignable(left, right):
            joined = right
        elif self.is_assignable(right, left):
            joined = left
        elif isinstance(left, str) and isinstance(right, str):
            joined = self._hierarchy.common_supertype(left, right)
            if not (self.is_assignable(left, joined) and self.is_assignable(right, joined)):
                raise RefusedError("the type at which two values meet depends on the JDK")
        else:
            return None
        if isinstance(joined, str):
            self.widenings.update((each, joined) for each in (left, right) if isinstance(each, str))
        return joined


def _entry_state(body: Body) -> FrameState:
    arguments = by_slot(body.argument_types)
    locals_ = {slot: AbstractValue(frame_type(type_)) for slot, type_ in arguments.items()}
    if not body.is_static:
        is_new = body.name == CONSTRUCTOR and body.method.owner != OBJECT
        this = UNINITIALIZED_THIS if is_new else body.method.owner
        locals_[0] = AbstractValue(this, is_non_null=True)
    return FrameState(locals_, ())


def _execute(node: Node, item: Instruction, index: int, before: FrameState) -> FrameState:
    if node.is_tracked and isinstance(item, TypeOperation):
        made = AbstractValue(
            item.class_name, is_non_null=True, definition=index, may_be_tracked=True
        )
        return before.pushing(made)
    return execute(item, index, before)
