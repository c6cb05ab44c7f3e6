"""The JVM's rules for resolution (JVMS 5.4.3), access (5.4.4) and selection (5.4.5, 5.4.6).

Classes of one package name are taken to share a loader, and modules are not considered. A rewrite
that rests on an answer from here must make sure of both.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import takewhile

from jextant_bytecode.classes import (
    CONSTRUCTOR,
    FINAL,
    NATIVE,
    OBJECT,
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    VARARGS,
    ClassInfo,
    ClassVersion,
    Declaration,
    MethodInfo,
    MethodRef,
    package_of,
)
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.jdk_classes import FIXED_TYPES

SIGNATURE_POLYMORPHIC = ("java/lang/invoke/MethodHandle", "java/lang/invoke/VarHandle")


@dataclass(frozen=True, slots=True)
class ResolvedField(Declaration):
    """A field, and the class that declares it."""

    owner: str
    name: str
    descriptor: str
    access: int


class Linker:
    def __init__(self, hierarchy: Hierarchy):
        self.hierarchy = hierarchy
        self.classes = hierarchy.classes
        self._resolved: dict[MethodRef, MethodInfo | None] = {}
        self.resolve_field = cache(self._resolve_field)

    def resolve(self, ref: MethodRef) -> MethodInfo | None:
        """The method that a reference names, or None if it or a class on the way is missing."""
        if ref not in self._resolved:
            self._resolved[ref] = self._resolve(ref)
        return self._resolved[ref]

    def select(self, receiver: str, resolved: MethodInfo) -> MethodInfo | None:
        """The method that a virtual or interface call runs on an object of class `receiver`.

        None if the call would throw, or if a missing class leaves that open.
        """
        if resolved.is_private:
            return resolved
        key = (resolved.name, resolved.descriptor)
        chain = self.hierarchy.superclasses(receiver)
        declared = [info.methods[key] for info in chain if key in info.methods]
        for place, method in enumerate(declared):
            if _can_override(method, resolved, declared[place + 1 :]):
                return None if method.is_abstract else method
        if not self.hierarchy.is_complete(receiver):
            return None
        defaults = [m for m in self._most_specific(receiver, key) if not m.is_abstract]
        return defaults[0] if len(defaults) == 1 else None

    def is_overridable(self, resolved: MethodInfo, named: str) -> bool:
        """Whether a class that loads later may change what a call runs, if it names this type."""
        if resolved.access & (PRIVATE | FINAL | STATIC) or resolved.name == CONSTRUCTOR:
            return False
        info = self.classes.find(named)
        return named[0] != "[" and not (info and info.is_final)

    def types_searched(self, receiver: str, target: MethodInfo) -> frozenset[str]:
        """The types in which a new method would keep selection from ending at `target`."""
        if receiver == target.owner:
            return frozenset()
        if self.hierarchy.is_interface(target.owner):
            return self.hierarchy.supertypes(receiver) - FIXED_TYPES
        chain = (info.name for info in self.hierarchy.superclasses(receiver))
        return frozenset(takewhile(target.owner.__ne__, chain)) - FIXED_TYPES

    def can_access_class(self, caller: ClassInfo, info: ClassInfo) -> bool:
        return info.is_public or package_of(info.name) == package_of(caller.name)

    def can_access_member(
        self, caller: ClassInfo, owner: str, access: int, through: str | None = None
    ) -> bool:
        """`through` is the static type of the receiver. Without it, a subclass has no rights."""
        if access & PUBLIC or owner == caller.name:
            return True
        if package_of(owner) == package_of(caller.name):
            other = self.classes[owner]
            has_nests = min(caller.version, other.version) >= ClassVersion.NESTS
            return not access & PRIVATE or (has_nests and other.nest == caller.nest)
        if (
            not access & PROTECTED
            or not through
            or not self.hierarchy.is_subtype(caller.name, owner)
        ):
            return False
        return bool(access & STATIC) or self.hierarchy.is_subtype(through, caller.name)

    def _resolve(self, ref: MethodRef) -> MethodInfo | None:
        key = (ref.name, ref.descriptor)
        chain = self.hierarchy.superclasses(ref.owner)
        for info in chain:
            method = info.methods.get(key) or _signature_polymorphic(info, ref.name)
            # Of the methods of `Object`, an interface has only the public ones.
            hidden = info.name == OBJECT and chain[0].is_interface
            if method and not (hidden and method.access & (PUBLIC | STATIC) != PUBLIC):
                return method
        if not self.hierarchy.is_complete(ref.owner):
            return None
        inherited = self._most_specific(ref.owner, key)
        return min(inherited, key=lambda method: method.is_abstract, default=None)

    def _resolve_field(
        self, owner: str, name: str, descriptor: str, *, on_any_release: bool = True
    ) -> ResolvedField | None:
        """None if the search meets a missing class, or one that differs between Java releases
        while the answer must hold `on_any_release`."""
        pending, seen = [owner], set[str]()
        while pending:
            info = self.classes.find(pending.pop())
            if info is None or (on_any_release and self.classes.is_versioned(info.name)):
                return None
            for each in info.fields:
                if each.name == name and each.descriptor == descriptor:
                    return ResolvedField(info.name, name, descriptor, each.access)
            seen.add(info.name)
            above = (info.superclass, *reversed(info.interfaces))
            pending += [each for each in above if each and each not in seen]
        return None

    def _most_specific(self, name: str, key: tuple[str, str]) -> list[MethodInfo]:
        """The methods of the type's superinterfaces that no subinterface among them redeclares."""
        supertypes = map(self.classes.find, sorted(self.hierarchy.supertypes(name)))
        methods = [
            method
            for info in supertypes
            if info and info.is_interface and (method := info.methods.get(key))
            if not method.access & (PRIVATE | STATIC)
        ]
        is_subtype = self.hierarchy.is_subtype
        return [
            method
            for method in methods
            if not any(m is not method and is_subtype(m.owner, method.owner) for m in methods)
        ]


def _can_override(method: MethodInfo, other: MethodInfo, above: Sequence[MethodInfo]) -> bool:
    """`above` holds the methods of the same signature in the superclasses of `method`'s class."""
    if method.access & (PRIVATE | STATIC) or other.is_private:
        return False
    if other.access & (PUBLIC | PROTECTED) or package_of(method.owner) == package_of(other.owner):
        return True
    between = above[: above.index(other)] if other in above else []
    return any(
        _can_override(method, middle, above) and _can_override(middle, other, above[place + 1 :])
        for place, middle in enumerate(between)
    )


def _signature_polymorphic(info: ClassInfo, name: str) -> MethodInfo | None:
    if info.name not in SIGNATURE_POLYMORPHIC:
        return None
    flags = NATIVE | VARARGS
    methods = info.methods.values()
    return next((m for m in methods if m.name == name and m.access & flags == flags), None)
