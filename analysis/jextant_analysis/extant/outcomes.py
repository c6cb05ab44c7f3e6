"""What a call does on one abstract object: its state, and the world's methods that it may run."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from jextant_analysis.extant.dispatch import Dispatch
from jextant_analysis.extant.lattice import ExtantState, meet
from jextant_bytecode.classes import MethodInfo, MethodRef


@dataclass(frozen=True, slots=True)
class CallOutcome:
    state: ExtantState
    targets: frozenset[MethodInfo] = frozenset()


OUTSIDE = CallOutcome(ExtantState.NON_EXTANT)


def combined(outcomes: Iterable[CallOutcome]) -> CallOutcome:
    distinct = set(outcomes)
    if len(distinct) == 1:
        return distinct.pop()
    targets = frozenset[MethodInfo]().union(*(each.targets for each in distinct))
    return CallOutcome(meet(each.state for each in distinct), targets)


class Outcomes:
    """By class hierarchy alone. A call is extant if the world has its receiver and its target."""

    def __init__(self, dispatch: Dispatch):
        self._dispatch, self._linker, self._world = dispatch, dispatch.linker, dispatch.world
        self.of_class = cache(self._of_class)
        self.of_type = cache(self._of_type)

    def of_method(self, method: MethodInfo | None) -> CallOutcome:
        if method is None or not self._world.has_method(method):
            return OUTSIDE
        is_stable = self._dispatch.is_stable(method.owner)
        state = ExtantState.EXTANT if is_stable else ExtantState.CONDITIONAL
        return CallOutcome(state, frozenset({method}))

    def _of_class(self, name: str, ref: MethodRef) -> CallOutcome:
        if not self._world.has_class(name):
            return OUTSIDE
        if further := self._redispatch(name, ref):
            return self.of_type(further.owner, further)
        if created := self._dispatch.forwards(name, ref):
            return self.of_method(self._linker.resolve(created.call.ref))
        outcome = self.of_method(self._dispatch.select(name, ref))
        return outcome if self._dispatch.is_stable(name) else _conditional(outcome)

    def _of_type(self, type_name: str, ref: MethodRef) -> CallOutcome:
        """The outcome for any receiver of the type. Abstract classes count, for late subclasses."""
        if self._dispatch.is_fixed(ref):
            return self.of_method(self._linker.resolve(ref))
        closed = self._dispatch.visibility.concrete_classes(type_name)
        if closed is not None:
            return combined(self.of_class(name, ref) for name in closed)
        # Method references may pass a call on to each other, in a circle too.
        calls, found = [(type_name, ref)], []
        for owner, called in calls:
            for name in [owner] if owner[0] == "[" else self._world.subtypes(owner):
                further = self._redispatch(name, called)
                if further is None:
                    found.append(self.of_class(name, called))
                elif (further.owner, further) not in calls:
                    calls.append((further.owner, further))
        return _conditional(combined(found))

    def _redispatch(self, name: str, ref: MethodRef) -> MethodRef | None:
        """The virtual call that the class makes, if it is a method reference's class."""
        created = self._dispatch.forwards(name, ref)
        if created is None or not created.call.is_virtual:
            return None
        return None if self._dispatch.is_fixed(created.call.ref) else created.call.ref


def _conditional(outcome: CallOutcome) -> CallOutcome:
    return CallOutcome(ExtantState.CONDITIONAL, outcome.targets) if outcome.targets else OUTSIDE
