"""Which methods and static fields of the world unknown code may use, for rules C1 to C4.

The paper asks whether a member is private, and whether its class has an external method. Here the
*access scope* of the member, a nest or a sealed package, takes the place of the class, and
reflection counts as an external method.
"""

from collections.abc import Callable
from functools import cache

from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.effects.reflection import Reflection
from jextant_bytecode.classes import (
    CONSTRUCTOR,
    INITIALIZER,
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    MethodInfo,
)
from jextant_bytecode.linking.linker import ResolvedField
from jextant_bytecode.linking.serialization import is_serialization_hook

_ACCESS = PUBLIC | PROTECTED | PRIVATE


class Exposure:
    """`reflection` must have seen all the internal methods before it is asked."""

    def __init__(
        self, linkage: Linkage, reflection: Reflection, is_internal: Callable[[MethodInfo], bool]
    ):
        self._classes, self._visibility = linkage.classes, linkage.visibility
        self._reflection, self._is_internal = reflection, is_internal
        self._is_known = cache(self._has_only_known_code)
        self._is_closed = cache(self._has_closed_scope)

    def may_call(self, method: MethodInfo, *, is_called: bool) -> bool:
        """A method that the world never calls is assumed to be called by reflection."""
        if method.name == INITIALIZER:
            return False
        is_hook = is_serialization_hook(self._classes[method.owner], method)
        is_virtual = method.name != CONSTRUCTOR and not method.access & (PRIVATE | STATIC)
        if not is_called or method.is_public or is_hook or is_virtual:
            return True
        return self.may_name(method)

    def may_name(self, member: MethodInfo | ResolvedField) -> bool:
        return self._reflection.may_find(member) or not self._is_closed(
            member.owner, member.access & _ACCESS
        )

    def _has_closed_scope(self, owner: str, access: int) -> bool:
        scope = self._visibility.accessors(owner, access)
        return scope is not None and all(map(self._is_known, scope))

    def _has_only_known_code(self, name: str) -> bool:
        if not self._classes.is_input(name) or name in self._reflection.lookup_holders:
            return False
        methods = self._classes[name].methods.values()
        return all(method.is_abstract or self._is_internal(method) for method in methods)
