"""Decides the extant state of one call from the classes that its receiver may have."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import StrEnum

from jextant_analysis.extant.origins import OriginFinder
from jextant_analysis.world import ClosedWorld, Lambda
from jextant_bytecode.classes import FINAL, OBJECT, PRIVATE, MethodInfo, MethodRef
from jextant_bytecode.code.constants import HandleKind
from jextant_bytecode.code.instructions import Call, FieldAccess
from jextant_bytecode.linking import Linker


class ExtantState(StrEnum):
    """Whether a call stays in the closed world: always, for some receivers, or never."""

    EXTANT = "extant"
    CONDITIONAL = "conditional"
    NON_EXTANT = "non-extant"


@dataclass(frozen=True, slots=True)
class CallState:
    """`targets` are the methods of the closed world that the call may run."""

    state: ExtantState
    targets: tuple[MethodInfo, ...]


_NON_EXTANT = CallState(ExtantState.NON_EXTANT, ())


class ExtantAnalysis:
    """Answers on demand, so that the specializer pays only for the hot calls."""

    def __init__(self, linker: Linker, world: ClosedWorld):
        self._linker = linker
        self._hierarchy = linker.hierarchy
        self._classes = linker.classes
        self._world = world
        self._origins = OriginFinder(linker, world)
        self._by_type: dict[MethodRef, CallState] = {}

    def state_of(self, method: MethodInfo, call: Call) -> CallState:
        ref = call.instruction.ref
        resolved = self._linker.resolve(ref)
        if resolved is None:
            return _NON_EXTANT
        if self._is_fixed(ref.owner, resolved):
            return self._state([resolved], is_open=False)
        ssa = self._classes.ssa(method)
        if ssa and call.position in ssa.operands:
            origins = self._origins.of(method, ssa, ssa.operands[call.position][0])
            possible = [each for each in origins.classes if self._may_be(each, ref.owner)]
            if possible and not origins.is_open:
                return self._dispatch(possible, resolved, is_open=False)
        if ref not in self._by_type:
            sealed = self._sealed_subclasses(ref.owner, frozenset())
            receivers = self._world.instances_of(ref.owner) if sealed is None else sealed
            self._by_type[ref] = self._dispatch(receivers, resolved, is_open=sealed is None)
        return self._by_type[ref]

    def why(self, method: MethodInfo, call: Call) -> tuple[str, ...]:
        """For a conditional receiver, the steps from a boundary point to the call."""
        if self.state_of(method, call).state is not ExtantState.CONDITIONAL:
            return ()
        return (f"code outside the closed world may supply the receiver in {method.id}",)

    def field_state(self, access: FieldAccess) -> ExtantState:
        """The state of everything that the field may hold."""
        return ExtantState.CONDITIONAL

    def _is_fixed(self, owner: str, resolved: MethodInfo) -> bool:
        return owner[0] == "[" or bool(resolved.access & (PRIVATE | FINAL))

    def _may_be(self, receiver: str | Lambda, type_name: str) -> bool:
        names = receiver.interfaces if isinstance(receiver, Lambda) else (receiver,)
        hierarchy = self._hierarchy
        return any(
            hierarchy.is_subtype(n, type_name) or not hierarchy.is_complete(n) for n in names
        )

    def _sealed_subclasses(self, name: str, above: frozenset[str]) -> list[str] | None:
        """All the concrete classes that the type can ever have, or None if more may load."""
        info = self._classes.find(name)
        if info is None or name in above or not (info.permitted or info.access & FINAL):
            return None
        may_change = self._classes.is_jdk(name) and info.permitted
        if may_change or self._classes.is_versioned(name):
            return None
        found = [name] if info.is_concrete else []
        for subclass in info.permitted:
            below = self._sealed_subclasses(subclass, above | {name})
            if below is None:
                return None
            found += below
        return found

    def _dispatch(
        self, receivers: Iterable[str | Lambda], resolved: MethodInfo, *, is_open: bool
    ) -> CallState:
        targets: list[MethodInfo | None] = []
        for receiver in receivers:
            if isinstance(receiver, Lambda):
                targets += self._lambda_targets(receiver, resolved)
            elif receiver in self._world.classes:
                targets.append(self._linker.select(receiver, resolved))
            else:
                targets.append(None)
        return self._state(targets, is_open=is_open)

    def _lambda_targets(self, receiver: Lambda, resolved: MethodInfo) -> list[MethodInfo | None]:
        if resolved.name != receiver.name or resolved.descriptor not in receiver.descriptors:
            # The lambda's class inherits the method, from `Object` or as a default.
            heirs = [n for n in receiver.interfaces if self._may_be(n, resolved.owner)]
            return [self._linker.select(heir, resolved) for heir in heirs or [OBJECT]]
        handle = receiver.body
        body = self._linker.resolve(MethodRef(handle.owner, handle.name, handle.descriptor))
        is_virtual = handle.kind in (HandleKind.INVOKE_VIRTUAL, HandleKind.INVOKE_INTERFACE)
        if body is None or not is_virtual or self._is_fixed(handle.owner, body):
            return [body]
        # A reference to an instance method dispatches in turn, on an object that is not traced.
        classes = [each for each in self._world.instances_of(handle.owner) if isinstance(each, str)]
        targets = [self._linker.select(name, body) for name in classes]
        is_final = self._classes[handle.owner].access & FINAL
        return targets if is_final else [*targets, None]

    def _state(self, targets: Collection[MethodInfo | None], *, is_open: bool) -> CallState:
        """None stands for a target that is unknown."""
        possible = set(targets)
        inside = {target for target in possible if target and self._world.has_method(target)}
        if not inside:
            return _NON_EXTANT
        may_leave = is_open or inside != possible
        state = ExtantState.CONDITIONAL if may_leave else ExtantState.EXTANT
        return CallState(state, tuple(sorted(inside, key=lambda target: target.id)))
