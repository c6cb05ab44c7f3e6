"""Finds the state before every node. Its types are those that the written frames will declare.

A label's hint fixes a type, as the compiler's frame did. Inferring it anew would often give a
narrower one, and the verifier loads classes to check those.
"""

import heapq
from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.classes import CONSTRUCTOR, OBJECT, STATIC
from jextant_bytecode.descriptors import parameter_types, width
from jextant_bytecode.ir.cfg import jump_targets
from jextant_bytecode.ir.instructions import FrameType, Instruction, Label, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_specializer.inlining.effects import ENDS_FLOW
from jextant_specializer.inlining.flow import Flow
from jextant_specializer.inlining.listing import (
    NULL,
    UNINITIALIZED_THIS,
    Node,
    RefusedError,
    hint_of,
)
from jextant_specializer.inlining.values import (
    State,
    Value,
    execute,
    frame_type,
    is_constructor_call,
)

THROWABLE = "java/lang/Throwable"
_INVALID = "the code does not verify"


class Signature:
    """A method, as far as it decides the state in which its code begins."""

    def __init__(self, owner: str, access: int, name: str, descriptor: str):
        self.owner = owner
        locals_ = {}
        if not access & STATIC:
            is_new = name == CONSTRUCTOR and owner != OBJECT
            locals_[0] = Value(UNINITIALIZED_THIS if is_new else owner, is_non_null=True)
        self.slots = len(locals_)
        for type_ in parameter_types(descriptor):
            locals_[self.slots] = Value(frame_type(type_))
            self.slots += width(type_)
        self.entry = State(locals_, ())


class Dataflow:
    """Every node must be reachable. `widenings` are the pairs of types that meet at frames."""

    def __init__(self, hierarchy: Hierarchy, signature: Signature, nodes: Sequence[Node]):
        self.nodes = nodes
        self.flow = Flow(nodes)
        self.states: dict[int, State] = {}
        self.widenings: set[tuple[str, str]] = set()
        self._hierarchy = hierarchy
        self._owner = signature.owner
        self._pending: list[int] = []
        try:
            self._walk(0, signature.entry)
            while self._pending:
                label = heapq.heappop(self._pending)
                self._walk(label + 1, self.states[label])
        except (IndexError, KeyError) as error:
            raise RefusedError(_INVALID) from error

    def with_all_hints(self) -> list[Node]:
        """The nodes, with the types that were inferred at each label made its hint."""
        nodes = list(self.nodes)
        for index in self.flow.places.values():
            state = self.states[index]
            live = {s: v.type for s, v in state.locals.items() if self.flow.live[index] >> s & 1}
            hint = hint_of(live, [value.type for value in state.stack])
            nodes[index] = replace(nodes[index], hint=hint)
        return nodes

    def _walk(self, index: int, state: State) -> None:
        thrown_with, catches = None, None
        while not isinstance(item := (node := self.nodes[index]).item, Label):
            self.states[index] = state
            if state.locals is not thrown_with or node.context.catches is not catches:
                thrown_with, catches = state.locals, node.context.catches
                self._throw(node, state)
            state = self._execute(node, item, index, state)
            jumping = state
            if item.op in (Op.IFNULL, Op.IFNONNULL):
                known = state.knowing_non_null(self.states[index].stack[-1])
                jumping, state = (state, known) if item.op is Op.IFNULL else (known, state)
            for target in jump_targets(item):
                self._arrive(self.flow.places[target], jumping)
            if item.op in ENDS_FLOW:
                return
            index += 1
        self._arrive(index, state)

    def _execute(self, node: Node, item: Instruction, index: int, before: State) -> State:
        if node.is_tracked and isinstance(item, TypeOperation):
            tracked = Value(item.class_name, is_non_null=True, origin=index, may_be_tracked=True)
            return before.pushing(tracked)
        after = execute(item, index, before)
        if is_constructor_call(item) and (made := before.operands(item)[0]).is_unconstructed:
            new = self.nodes[made.type.number].item if isinstance(made.type, Label) else None
            name = new.class_name if isinstance(new, TypeOperation) else self._owner
            after = after.retyping(made.type, name)
            # HotSpot also holds the state after a constructor call against the handlers.
            self._throw(node, after)
        return after

    def _throw(self, node: Node, state: State) -> None:
        for catch in node.context.catches:
            thrown = Value(catch.caught or THROWABLE, is_non_null=True)
            self._arrive(self.flow.places[catch.handler], State(state.locals, (thrown,)))

    def _arrive(self, label: int, state: State) -> None:
        state = self._hinted(label, state)
        if (old := self.states.get(label)) is not None:
            state = self._merge_states(old, state, self.flow.live[label])
        if state != old:
            self.states[label] = state
            if label not in self._pending:
                heapq.heappush(self._pending, label)

    def _hinted(self, label: int, state: State) -> State:
        hint, live = self.nodes[label].hint, self.flow.live[label]
        locals_ = dict(state.locals)
        for slot, name in hint.locals.items():
            if (value := locals_.get(slot)) is not None:
                locals_[slot] = self._widen(value, name)
                # The store that the hint speaks of may have been removed as dead.
                if not live >> slot & 1 and not self.is_assignable(value.type, name):
                    del locals_[slot]
        split = len(state.stack) - len(hint.stack)
        top = map(self._widen, state.stack[split:], hint.stack)
        return State(locals_, (*state.stack[:split], *top))

    def _widen(self, value: Value, name: str | None) -> Value:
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

    def _merge_states(self, old: State, new: State, live: int) -> State:
        locals_ = {}
        for slot, left in old.locals.items():
            right = new.locals.get(slot)
            if right is None or (left.type != right.type and not live >> slot & 1):
                continue
            if (merged := self._merge(left, right)) is not None:
                locals_[slot] = merged
        stack = tuple(filter(None, map(self._merge, old.stack, new.stack)))
        if not len(stack) == len(old.stack) == len(new.stack):
            raise RefusedError(_INVALID)
        return State(locals_, stack)

    def _merge(self, left: Value, right: Value) -> Value | None:
        if left == right:
            return left
        type_ = self._join(left.type, right.type)
        if type_ is None:
            return None
        return Value(
            type_,
            left.constant if left.constant == right.constant else None,
            left.is_non_null and right.is_non_null,
            left.origin if left.origin == right.origin else None,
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
