"""Decides the extant state of a call: by the class hierarchy first, and then by points-to sets."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from jextant_analysis.extant.boundaries import Boundaries
from jextant_analysis.extant.dispatch import Dispatch
from jextant_analysis.extant.lattice import ExtantState, meet
from jextant_analysis.extant.objects import AbstractObject, ObjectTable
from jextant_analysis.extant.outcomes import CallOutcome, Outcomes, combined
from jextant_analysis.extant.paths import shortest_path
from jextant_analysis.extant.points_to import PointsTo
from jextant_analysis.extant.short_names import class_name, site_name
from jextant_analysis.extant.statements import Invocation, Reference
from jextant_analysis.world.closed_world import ClosedWorld
from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.ir.instructions import Call, FieldAccess
from jextant_bytecode.linking.linker import Linker


class Proof(StrEnum):
    """Why a call is extant. Reflection can defeat only a proof by points-to.

    It can also add targets and receivers to a call on a sealed type, which points-to narrows.
    """

    FINAL = "final"
    SEALED = "sealed"
    POINTS_TO = "points-to"


@dataclass(frozen=True, slots=True)
class CallState:
    """`targets` are the methods of the closed world that the call may run.

    An extant call has a `proof`, and in `receivers` all the classes that its receiver may have,
    unless its method is final. A lambda's class is named as in profiles.
    """

    state: ExtantState
    targets: tuple[MethodInfo, ...]
    proof: Proof | None = None
    receivers: tuple[str, ...] = ()


class ExtantAnalysis:
    """Answers on demand, so that the specializer pays only for the hot calls.

    It is sound whatever classes load later, unless it is `optimistic`: that is for reports only.
    """

    def __init__(self, linker: Linker, world: ClosedWorld, *, optimistic: bool = False):
        self._linker, self._world = linker, world
        self._dispatch = dispatch = Dispatch(linker, world)
        self._visibility = dispatch.visibility
        self._objects = ObjectTable(dispatch)
        boundaries = Boundaries(dispatch, optimistic=optimistic)
        self._points_to = PointsTo(self._objects, dispatch, boundaries)
        self._outcomes = Outcomes(dispatch)
        self._sorted = cache(_sorted)
        self._outcome = cache(lambda objects, ref: combined(self._each_outcome(objects, ref)))

    def targets_by_hierarchy(self, ref: MethodRef) -> tuple[MethodInfo, ...]:
        """The world's methods that a virtual call may run, whatever its receiver."""
        return self._sorted(self._outcomes.of_type(ref.owner, ref).targets)

    def state_of(self, method: MethodInfo, call: Call) -> CallState:
        ref = call.instruction.ref
        declared = self._outcomes.of_type(ref.owner, ref)
        if not declared.targets:
            return CallState(ExtantState.NON_EXTANT, ())
        if self._dispatch.is_fixed(ref):
            return self._state(declared, Proof.FINAL, 0)
        any_receiver = self._objects.any_of(ref.owner)
        if self._visibility.is_final(ref.owner):
            return self._state(declared, Proof.FINAL, any_receiver)
        receiver = self._receiver(method, call)
        objects = self._receivers(receiver, ref)
        if not objects:
            if declared.state is ExtantState.EXTANT:
                return self._state(declared, Proof.SEALED, any_receiver)
            return CallState(ExtantState.UNKNOWN.verdict, self._sorted(declared.targets))
        outcome = self._outcome(objects, ref)
        return self._state(outcome, self._proof(declared, receiver, ref), objects)

    def why(self, method: MethodInfo, call: Call) -> tuple[str, ...]:
        """For a conditional receiver, a shortest path from a boundary point to the call."""
        if self.state_of(method, call).state is not ExtantState.CONDITIONAL:
            return ()
        ref, source_file = call.instruction.ref, self._linker.classes[method.owner].source_file
        site = site_name(method, source_file, call.line)
        receiver = self._receiver(method, call)
        objects = self._receivers(receiver, ref)
        if receiver is None or not objects or self._dispatch.is_fixed(ref):
            return (f"{site} calls {ref.name} on a receiver that cannot be traced",)
        path, culprit = self._origin(receiver, ref)
        inner = self._forwarded_call(culprit, ref) if culprit else None
        if inner and (bound := inner.operands[0]) and self._receivers(bound, inner.ref):
            path, culprit = self._origin(bound, inner.ref)
            last = f"{site} calls {ref.name} on {inner}, which calls {inner.ref.name} on it"
        else:
            last = f"{site} calls {ref.name} on it"
        return (*path, last + self._last_clause(culprit))

    def field_state(self, access: FieldAccess) -> ExtantState:
        """The state of everything that the field may hold, in any object and at any time."""
        field = self._linker.resolve_field(access.owner, access.name, access.descriptor)
        if field is None or not is_reference(field.descriptor):
            return ExtantState.UNKNOWN.verdict
        held = self._points_to.settled(self._points_to.heap.field(field)).held
        return meet(self._state_of_object(each) for _, each in self._objects.members(held)).verdict

    def _state_of_object(self, member: AbstractObject) -> ExtantState:
        if not member.exact:
            return ExtantState.CONDITIONAL
        return ExtantState.EXTANT if self._world.has_class(member.type) else ExtantState.NON_EXTANT

    def _receiver(self, method: MethodInfo, call: Call) -> Reference | None:
        body = self._dispatch.reader.body(method)
        invocation = body.calls.get(call.index) if body else None
        return invocation.operands[0] if invocation else None

    def _receivers(self, receiver: Reference | None, ref: MethodRef) -> int:
        held = self._points_to.solve(receiver).held if receiver else 0
        return self._objects.admitted(held, ref.owner)

    def _proof(self, declared: CallOutcome, receiver: Reference | None, ref: MethodRef) -> Proof:
        """The proof is by points-to only if the types of the call and its receiver give none."""
        own = receiver.type if receiver else None
        if own and self._visibility.is_final(own):
            return Proof.FINAL
        is_closed = own and self._visibility.concrete_classes(own) is not None
        by_type = self._outcomes.of_type(own, ref) if own and is_closed else declared
        is_declared = ExtantState.EXTANT in (declared.state, by_type.state)
        return Proof.SEALED if is_declared else Proof.POINTS_TO

    def _state(self, outcome: CallOutcome, proof: Proof, objects: int) -> CallState:
        state, targets = outcome.state.verdict, self._sorted(outcome.targets)
        if state is not ExtantState.EXTANT:
            return CallState(state, targets)
        classes = {member.type for _, member in self._objects.members(objects)}
        return CallState(state, targets, proof, tuple(sorted(classes)))

    def _each_outcome(self, objects: int, ref: MethodRef) -> Iterator[CallOutcome]:
        """The outcome on each object. A method reference is followed to its own receivers."""
        pending, seen = [(objects, ref)], set()
        for receivers, called in pending:
            for _, member in self._objects.members(receivers):
                inner = self._forwarded_call(member, called)
                if not member.exact:
                    yield self._outcomes.of_type(member.type, called)
                elif inner is None or not (
                    next_ones := self._receivers(inner.operands[0], inner.ref)
                ):
                    yield self._outcomes.of_class(member.type, called)
                elif inner not in seen:
                    seen.add(inner)
                    pending.append((next_ones, inner.ref))

    def _forwarded_call(self, member: AbstractObject, ref: MethodRef) -> Invocation | None:
        """The virtual call that a method reference forwards to."""
        is_lambda = self._dispatch.forwards(member.type, ref)
        forwarder = self._dispatch.body_for(member.type, ref) if is_lambda else None
        inner = forwarder.calls.get(0) if forwarder else None
        return inner if inner and self._dispatch.dispatches(inner) else None

    def _origin(
        self, receiver: Reference, ref: MethodRef
    ) -> tuple[tuple[str, ...], AbstractObject | None]:
        """The path of an object that may take the call outside, and the object if it is exact."""
        leaving = sum(
            single
            for single, _ in self._objects.members(self._receivers(receiver, ref))
            if self._outcome(single, ref).state is not ExtantState.EXTANT
        )
        path = shortest_path(self._points_to.solve(receiver), leaving | self._objects.inexact)
        culprits = leaving & path.objects or leaving
        if culprits & self._objects.inexact:
            return path.steps, None
        members = (member for _, member in self._objects.members(culprits))
        return path.steps, min(members, key=lambda each: each.type, default=None)

    def _last_clause(self, culprit: AbstractObject | None) -> str:
        if culprit is None:
            return ""
        if self._world.has_class(culprit.type):
            return f", and that {class_name(culprit.type)} may run a method outside the world"
        return f", and the class {class_name(culprit.type)} is outside the world"


def _sorted(targets: frozenset[MethodInfo]) -> tuple[MethodInfo, ...]:
    return tuple(sorted(targets, key=lambda each: (each.owner, each.name, each.descriptor)))
