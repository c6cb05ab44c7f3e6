"""Escape analysis: follows a new object forward, to see whether it passes an exit boundary point.

Code outside the world can set the elements and the exposed fields of an object that it is given,
and call it if it is a lambda. If an object never escapes the world, then the stores and calls that
are found on the way are all that there are.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from jextant_analysis.extant.boundaries import Boundaries
from jextant_analysis.extant.dispatch import Dispatch
from jextant_analysis.extant.short_names import member_name
from jextant_analysis.extant.statements import (
    ElementUse,
    FieldUse,
    Invocation,
    NewObject,
    Procedure,
    Reference,
    Thrown,
    Use,
)
from jextant_bytecode.classes import CONSTRUCTOR, OBJECT, MethodRef
from jextant_bytecode.linking.jdk_classes import EMPTY_CLASSES

_FINALIZE = MethodRef(OBJECT, "finalize", "()V")


@dataclass
class Footprint:
    """The stores into an object, and the calls on it. They are complete if it has no `escape`."""

    stores: list[FieldUse | ElementUse] = field(default_factory=list)
    calls: list[Invocation] = field(default_factory=list)
    escape: str | None = None


class _Escape(Exception):  # noqa: N818 - an outcome of the search, not an error
    """Says how the object leaves the world."""


class WorldEscapes:
    def __init__(self, dispatch: Dispatch, boundaries: Boundaries):
        self._dispatch, self._boundaries = dispatch, boundaries
        self.footprint = cache(self._follow)

    def _follow(self, allocation: NewObject) -> Footprint:
        footprint = Footprint()
        finalizer = self._dispatch.select(allocation.type, _FINALIZE)
        if finalizer is None or finalizer.owner != OBJECT:
            return Footprint(escape="it has a finalizer")
        pending, seen = [allocation.variable], {allocation.variable}
        try:
            while pending:
                for alias in self._aliases(allocation.type, pending.pop(), footprint):
                    fits = alias and self._dispatch.may_be(allocation.type, alias.type or OBJECT)
                    if alias and fits and alias not in seen:
                        seen.add(alias)
                        pending.append(alias)
        except _Escape as way:
            return Footprint(escape=str(way))
        return footprint

    def _aliases(
        self, name: str, variable: Reference, footprint: Footprint
    ) -> Iterator[Reference | None]:
        body = variable.body
        if body.is_opaque:
            raise _Escape(f"{body} may pass it to an invokedynamic")
        if variable is body.result:
            callers = self._boundaries.callers(body)
            if callers.why_open:
                raise _Escape(f"{body} returns it, and {callers.why_open}")
            yield from (call.result for call in callers.known)
        for use in variable.uses:
            yield from self._after(name, variable, use, footprint)

    def _after(
        self, name: str, variable: Reference, use: Use, footprint: Footprint
    ) -> Iterator[Reference | None]:
        match use:
            case Reference():
                if use.body is not variable.body and self._boundaries.is_serializable(use.body):
                    raise _Escape(f"{use.body} captures it, and may be serialized")
                yield use
            case Thrown():
                raise _Escape(f"{variable.body} throws it")
            case FieldUse() | ElementUse():
                if use.base is variable:
                    footprint.stores.append(use)
                if use.value is variable:
                    yield from self._loads(use)
            case Invocation():
                if use.operands[0] is variable:
                    footprint.calls.append(use)
                for number, operand in enumerate(use.operands):
                    if operand is variable:
                        yield from self._parameters(name, use, number)

    def _loads(self, store: FieldUse | ElementUse) -> Iterator[Reference | None]:
        if isinstance(store, ElementUse):
            raise _Escape(f"{store.base.body} stores it in an array")
        stored = self._boundaries.field_of(store)
        if stored is None:
            raise _Escape(f"{store.body} stores it in a field of an unknown class")
        name, loads = member_name(stored), self._boundaries.uses(stored, stores=False)
        if loads.why_open:
            raise _Escape(f"{store.body} stores it in {name}, which {loads.why_open}")
        return (load.value for load in loads.known)

    def _parameters(self, name: str, call: Invocation, number: int) -> Iterator[Reference | None]:
        ref = call.ref
        if ref.name == CONSTRUCTOR and ref.owner in EMPTY_CLASSES:
            return
        targets: tuple[Procedure | None, ...]
        if not self._dispatch.dispatches(call):
            targets = (self._dispatch.bound_body(call),)
        elif number == 0:
            targets = (self._dispatch.body_for(name, ref),) * self._dispatch.may_be(name, ref.owner)
        elif self._dispatch.visibility.concrete_classes(ref.owner) is None:
            targets = (None,)
        else:
            targets = self._dispatch.possible_bodies(call)
        for target in targets:
            if target is None:
                raise _Escape(f"{call} passes it to {call.callee}")
            yield target.parameters[number]
