"""The entry boundary points: the methods and fields that code outside the world may use.

A member is *closed* if only a fixed set of classes can name it, and in those only methods of the
world do. Then all its uses are known. Otherwise it is *open*, with a reason in words.
"""

from dataclasses import dataclass
from functools import cache
from typing import Generic, TypeVar

from jextant_analysis.extant.dispatch import Dispatch
from jextant_analysis.extant.scopes import AccessScope, AccessScopes
from jextant_analysis.extant.statements import (
    ElementUse,
    FieldUse,
    Invocation,
    Procedure,
    signature_of,
)
from jextant_bytecode.classes import CONSTRUCTOR, PRIVATE, PROTECTED, PUBLIC, STATIC, MethodInfo
from jextant_bytecode.linking.hierarchy import SERIALIZABLE
from jextant_bytecode.linking.linker import ResolvedField
from jextant_bytecode.linking.serialization import is_record_constructor, is_serialization_hook

_TRANSIENT = 0x80
_Use = TypeVar("_Use", covariant=True)


@dataclass(frozen=True)
class Uses(Generic[_Use]):
    """The calls that may run a method, or the loads or the stores of a field.

    There may be more than the `known` ones if `why_open` gives a reason.
    """

    known: tuple[_Use, ...] = ()
    why_open: str | None = None


class Boundaries:
    """If `optimistic`, only the world's own methods and the JDK are taken to use its members."""

    def __init__(self, dispatch: Dispatch, *, optimistic: bool):
        self._dispatch, self.optimistic = dispatch, optimistic
        self._linker, self._world = dispatch.linker, dispatch.world
        self._hierarchy, self._classes = dispatch.linker.hierarchy, dispatch.linker.classes
        self._visibility = dispatch.visibility
        self._scopes = AccessScopes(dispatch.world, dispatch.reader)
        self._by_target = cache(self._sort_calls)
        self.callers = cache(self._callers)
        self.uses = cache(self._uses)

    def field_of(self, use: FieldUse) -> ResolvedField | None:
        return self._linker.resolve_field(use.owner, *use.signature.split(".", 1))

    def element_stores(self) -> list[ElementUse]:
        """All the stores to array elements in the world."""
        return self._scopes.whole_world.element_stores

    def is_serializable(self, forwarder: Procedure) -> bool:
        """Whether serializing a lambda may reveal what it has captured."""
        methods = self._classes[forwarder.method.owner].methods
        return any(name == "$deserializeLambda$" for name, _ in methods)

    def _callers(self, body: Procedure) -> Uses[Invocation]:
        method = body.method
        if self._overrides(body, in_jdk=True):
            return Uses(why_open="may be called back by the JDK")
        if not body.created and method in self._world.reflected:
            return Uses(why_open="was called by reflection in the profile")
        if self.optimistic:
            return _found(self._by_target(None, body.signature).get(body, []))
        if body.created:
            return Uses(why_open="may be handed to code outside the world")
        names = self._visibility.accessors(method.owner, method.access)
        if names is None or (method.is_protected and self._overrides(body)):
            return Uses(why_open=_open_access(method.access))
        if self._is_serialization_hook(method):
            return Uses(why_open="may be called by serialization")
        scope = self._scopes.of(names)
        if reason := scope.unreadable or scope.reflective or self._scopes.looked_up(method.name):
            return Uses(why_open=reason)
        if call := next(filter(self._is_doubtful, scope.calls[body.signature]), None):
            return Uses(why_open=f"may be called by {call.body} through a class in doubt")
        return _found(self._by_target(names, body.signature).get(body, []))

    def _is_doubtful(self, call: Invocation) -> bool:
        return not (self._linker.resolve(call.ref) and self._dispatch.is_stable(call.ref.owner))

    def _sort_calls(
        self, names: tuple[str, ...] | None, signature: str
    ) -> dict[Procedure, list[Invocation]]:
        """With no `names`, the calls are those of all the world's methods."""
        scope = self._scopes.whole_world if names is None else self._scopes.of(names)
        found: dict[Procedure, list[Invocation]] = {}
        for call in scope.calls[signature]:
            if names is not None or call.body.is_inside:
                for target in filter(None, self._dispatch.possible_bodies(call)):
                    found.setdefault(target, []).append(call)
        return found

    def _is_serialization_hook(self, method: MethodInfo) -> bool:
        info = self._classes[method.owner]
        if is_record_constructor(info, method):
            return self._may_be_serialized(method.owner)
        return is_serialization_hook(info, method)

    def _overrides(self, body: Procedure, *, in_jdk: bool = False) -> bool:
        method = body.method
        if body.created:
            types = self._world.lambdas[body.created.type].interfaces
        elif method.access & (PRIVATE | STATIC) or method.name == CONSTRUCTOR:
            return False
        else:
            types = (method.owner,)
        name, _, descriptor = body.signature.partition(".")
        above = {each for type_ in types for each in self._hierarchy.supertypes(type_)}
        return any(
            (info := self._classes.find(each)) is None or (name, descriptor) in info.methods
            for each in above - ({method.owner} if not body.created else set())
            if not in_jdk or self._classes.is_jdk(each)
        )

    def _uses(self, field: ResolvedField, *, stores: bool) -> Uses[FieldUse]:
        if self._classes.is_jdk(field.owner):
            return Uses(why_open="belongs to the JDK")
        if self.optimistic:
            scope = self._scopes.whole_world
        elif names := self._users(field, stores=stores):
            scope = self._scopes.of(names)
            if reason := scope.unreadable or self._bypass(field, scope, stores=stores):
                return Uses(why_open=reason)
        else:
            return Uses(why_open=_open_access(field.access))
        uses = [
            use
            for use in scope.fields[signature_of(field)]
            if use.is_store == stores and self.field_of(use) in (field, None)
        ]
        outside = next((use for use in uses if not use.body.is_inside), None)
        if outside and not self.optimistic:
            verb = "set" if stores else "read"
            return Uses(why_open=f"is {verb} by {outside.body}, which is outside the world")
        inside = tuple(use for use in uses if use.body.is_inside)
        if stores and not inside:
            return Uses(why_open="is set by no code of the world, so perhaps by reflection")
        return Uses(inside)

    def _users(self, field: ResolvedField, *, stores: bool) -> tuple[str, ...] | None:
        if stores and field.is_final:
            return (field.owner,)
        return self._visibility.accessors(field.owner, field.access)

    def _bypass(self, field: ResolvedField, scope: AccessScope, *, stores: bool) -> str | None:
        """Why serialization or reflection may access the field without an instruction."""
        if stores and field.is_static and field.is_final:
            return None
        if not field.is_static and self._may_be_serialized(field.owner):
            listed = any(
                f.name == "serialPersistentFields" for f in self._classes[field.owner].fields
            )
            if listed or not field.access & _TRANSIENT:
                return "may be deserialized" if stores else "may be serialized"
        nest = self._scopes.of(self._visibility.nest(field.owner))
        return scope.reflective or nest.reflective or self._scopes.looked_up(field.name)

    def _may_be_serialized(self, name: str) -> bool:
        """An enum constant is written as its name alone."""
        is_enum = self._hierarchy.is_subtype(name, "java/lang/Enum")
        return not is_enum and self._dispatch.may_be(name, SERIALIZABLE)


def _found(calls: list[Invocation]) -> Uses[Invocation]:
    if outside := next((call for call in calls if not call.body.is_inside), None):
        return Uses(why_open=f"is called by {outside.body}, which is outside the world")
    if not calls:
        return Uses(why_open="is called by no code of the world, so perhaps by reflection")
    return Uses(tuple(calls))


def _open_access(access: int) -> str:
    if access & PUBLIC:
        return "is public"
    if access & PROTECTED:
        return "is protected, and a subclass may load later"
    return "has package access, and a class may join the package later"
