"""Andersen's points-to analysis of the world's own methods, on demand.

Asking for a variable adds the statements that define it, and so on backwards, with calls resolved
on the fly. Each boundary point on the way supplies an object of any class that its type allows.
"""

from collections.abc import Iterator
from functools import cache, partial

from jextant_analysis.extant.boundaries import Boundaries
from jextant_analysis.extant.dispatch import Dispatch
from jextant_analysis.extant.escape import WorldEscapes
from jextant_analysis.extant.flow import FlowNode, Propagator
from jextant_analysis.extant.heap import Heap
from jextant_analysis.extant.objects import ObjectTable
from jextant_analysis.extant.short_names import class_name
from jextant_analysis.extant.statements import (
    CaughtException,
    Definition,
    ElementUse,
    FieldUse,
    Formal,
    Invocation,
    NewObject,
    Procedure,
    Reference,
)


class PointsTo:
    def __init__(self, objects: ObjectTable, dispatch: Dispatch, boundaries: Boundaries):
        self._objects, self._dispatch, self._boundaries = objects, dispatch, boundaries
        self._escapes = WorldEscapes(dispatch, boundaries)
        self._flow = Propagator(objects)
        self.heap = Heap(objects, self._flow, boundaries, self._escapes, self._node)
        self._nodes: dict[Reference, FlowNode] = {}
        self._passing: set[Invocation] = set()
        self._returned = cache(self._summarize)

    def solve(self, variable: Reference) -> FlowNode:
        return self.settled(self._node(variable))

    def settled(self, node: FlowNode) -> FlowNode:
        self._flow.settle()
        return node

    def _node(self, variable: Reference) -> FlowNode:
        if (node := self._nodes.get(variable)) is None:
            node = self._nodes[variable] = FlowNode(variable.type)
            self._flow.later(partial(self._define, variable, node))
        return node

    def _define(self, variable: Reference, node: FlowNode) -> None:
        for definition in variable.definitions:
            self._apply(definition, variable, node)
        if not variable.definitions and variable.type == "java/lang/invoke/MethodHandle":
            self._flow.open(node, ("{} loads a method handle", variable.body))

    def _apply(self, definition: Definition, variable: Reference, node: FlowNode) -> None:
        body = variable.body
        match definition:
            case Reference():
                why = None if definition.body is body else ("{} captures it", body)
                self._flow.connect(self._node(definition), node, why)
            case NewObject():
                note = ("{} creates a new {}", body, class_name(definition.type))
                self._flow.seed(node, self.heap.object_of(definition), note)
            case Formal(number):
                self._define_parameter(body, number, node)
            case CaughtException():
                self._flow.open(node, ("{} catches an exception, which any code may throw", body))
            case FieldUse() | ElementUse():
                self.heap.load(definition, body, node)
            case Invocation():
                self._define_result(definition, node)

    def _define_parameter(self, body: Procedure, number: int, node: FlowNode) -> None:
        footprint = self._escapes.footprint(body.created) if body.created else None
        if body.created and footprint and not footprint.escape:
            for call in footprint.calls:
                if self._dispatch.body_for(body.created.type, call.ref) is body:
                    self._enter(call, body, first=1)
            return
        callers = self._boundaries.callers(body)
        if callers.why_open:
            way = "call it on" if number == 0 else "pass it"
            words = "{} {}: other code may {} any {}"
            self._flow.open(node, (words, body, callers.why_open, way, class_name(node.type)))
        for call in callers.known:
            if call not in self._passing:
                self._passing.add(call)
                self._pass_arguments(call)

    def _pass_arguments(self, call: Invocation) -> None:
        receiver = call.operands[0]
        if not self._dispatch.dispatches(call):
            if target := self._dispatch.bound_body(call):
                self._enter(call, target, first=0)
        elif receiver:
            source = self._node(receiver)
            self._flow.watch(source, partial(self._pass_on_dispatch, call, source, set()))

    def _pass_on_dispatch(
        self, call: Invocation, source: FlowNode, entered: set[Procedure], objects: int
    ) -> None:
        for receivers, target in self._targets(call, objects, of_inexact=True):
            this = target.parameters[0] if target else None
            if target and this and not self._boundaries.callers(target).why_open:
                node = self._node(this)
                if target not in entered:
                    entered.add(target)
                    self._enter(call, target, first=1)
                    # Only the objects that select this method become its `this`.
                    node.selected_from += ((source, ("{} calls {} on it", call, target)),)
                self._flow.add(node, receivers)

    def _enter(self, call: Invocation, target: Procedure, first: int) -> None:
        for number in range(first, len(target.parameters)):
            argument, parameter = call.operands[number], target.parameters[number]
            if argument and parameter:
                note = ("{} passes it to {}" if number else "{} calls {} on it", call, target)
                self._flow.connect(self._node(argument), self._node(parameter), note)

    def _targets(
        self, call: Invocation, objects: int, *, of_inexact: bool
    ) -> Iterator[tuple[int, Procedure | None]]:
        """Pairs of receivers and the body that they select. Unless `of_inexact`, an object of
        unknown class selects only code outside the world, whose result covers all others."""
        fitting = self._objects.admitted(objects, call.ref.owner)
        for single, member in self._objects.members(fitting):
            if member.exact:
                yield single, self._dispatch.body_for(member.type, call.ref)
            elif of_inexact:
                for target in self._dispatch.bodies_below(member.type, call.ref):
                    yield single, target
            else:
                yield single, None

    def _define_result(self, call: Invocation, node: FlowNode) -> None:
        if not self._dispatch.dispatches(call):
            self._take_result(call, self._dispatch.bound_body(call), node)
        elif receiver := call.operands[0]:
            taken: set[Procedure | None] = set()

            def take_results(objects: int) -> None:
                for _, target in self._targets(call, objects, of_inexact=False):
                    if target not in taken:
                        taken.add(target)
                        self._take_result(call, target, node)

            self._flow.watch(self._node(receiver), take_results)

    def _take_result(self, call: Invocation, target: Procedure | None, node: FlowNode) -> None:
        if target is None:
            words = "{} calls {}, and code outside the world may return any {}"
            self._flow.open(node, (words, call, call.callee, class_name(node.type)))
            return
        numbers, others = self._returned(target)
        self._flow.connect(others, node, ("{} returns it to {}", target, call))
        for number in numbers:
            if argument := call.operands[number]:
                note = ("{} gets it back from {}", call, target)
                self._flow.connect(self._node(argument), node, note)

    def _summarize(self, body: Procedure) -> tuple[list[int], FlowNode]:
        """The parameters that a method returns unchanged, and a node for its other results.

        Each caller then gets its own argument back, and not what other callers may pass.
        """
        numbers, others = [], FlowNode(body.result.type if body.result else None)
        variables = [body.result] if body.result else []
        seen = set(variables)
        for variable in variables:
            match variable.definitions:
                case [Formal(number)]:
                    numbers.append(number)
                case [*sources] if sources and (local := _local(sources, body)) == sources:
                    new = [each for each in local if each not in seen]
                    seen.update(new)
                    variables += new
                case _:
                    self._flow.connect(self._node(variable), others)
        return numbers, others


def _local(definitions: list[Definition], body: Procedure) -> list[Reference]:
    return [each for each in definitions if isinstance(each, Reference) and each.body is body]
