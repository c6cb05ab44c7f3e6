"""Whether a method may be on the stack twice, going by the class hierarchy of the inputs.

A virtual call may run any override or lambda that fits it. Reflection may call anything, and by
default so may a plug-in or a proxy that implements an abstract method; the method's own calls of
those are left to the caller to judge. A library may call back whatever implements a type from
outside the inputs. The JDK's core does so for the types that a call names, and for those by which
it compares and prints.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from jextant_analysis.world.lambdas import FACTORY, lambdas_in
from jextant_bytecode.classes import (
    CONSTRUCTOR,
    OBJECT,
    PRIVATE,
    STATIC,
    MethodInfo,
    MethodRef,
    package_of,
)
from jextant_bytecode.descriptors import class_of, is_reference, parameter_types
from jextant_bytecode.linking.harmless_calls import is_harmless, may_call_back
from jextant_bytecode.linking.linker import Linker

# A method that reaches more than so many is taken to reach itself.
_MOST_METHODS = 1000
_REFLECTION = ("java/lang/reflect/", "java/lang/invoke/MethodHandle.", "java/io/Object")
_STRING = "java/lang/String"
_LEAVES = (_STRING, "java/lang/StringBuilder", "java/lang/Math", "java/lang/System")
_CORE = {f"java/{name}" for name in ("io", "lang", "lang/invoke", "math", "util", "util/function")}
_CONTAINERS = (
    "java/lang/Iterable",
    "java/util/Iterator",
    "java/util/Map",
    "java/lang/CharSequence",
)
_COMMON = (OBJECT, "java/lang/Comparable", "java/util/Comparator")


class CallCycles:
    def __init__(self, linker: Linker, *, whole_program: bool):
        self._whole_program = whole_program
        self._linker, self._classes = linker, linker.classes
        self._targets = cache(self._find_targets)
        self.may_recurse = cache(self._may_recurse)

    def is_open(self, ref: MethodRef) -> bool:
        """Whether the method is there to be implemented, unlike those of the JDK's collections."""
        resolved, is_subtype = self._linker.resolve(ref), self._linker.hierarchy.is_subtype
        if self._whole_program or resolved is None or not resolved.is_abstract:
            return False
        is_jdk = self._classes.is_jdk(ref.owner)
        return not (is_jdk and any(is_subtype(ref.owner, each) for each in _CONTAINERS))

    def _may_recurse(self, method: MethodInfo) -> bool:
        pending, seen, groups = [method], {method}, set[frozenset[MethodInfo]]()
        for caller in pending:
            for text in (*caller.called, *caller.handled):
                for targets in self._targets(text) - groups:
                    groups.add(targets)
                    pending += targets - seen
                    seen |= targets
                    if method in targets or len(seen) > _MOST_METHODS:
                        return True
                is_open = caller is not method and self.is_open(MethodRef.parse(text))
                if is_open or text.startswith(_REFLECTION):
                    return True
        return False

    def _find_targets(self, text: str) -> set[frozenset[MethodInfo]]:
        """In groups, so that the large ones are shared."""
        ref, classes = MethodRef.parse(text), self._classes
        resolved = self._linker.resolve(ref)
        is_inside = resolved is not None and classes.is_input(resolved.owner)
        found = {frozenset([resolved])} if resolved and is_inside else set()
        if ref.name != CONSTRUCTOR and not (resolved and resolved.access & (STATIC | PRIVATE)):
            lambdas = self._lambdas.get((ref.name, ref.descriptor), {})
            found.add(frozenset([*self._overrides(ref), *lambdas]))
        if is_inside:
            return found
        is_core = package_of(resolved.owner if resolved else ref.owner) in _CORE
        callbacks = self._callbacks.items()
        return found | {own for name, own in callbacks if not is_core or self._may_call(ref, name)}

    def _may_call(self, ref: MethodRef, name: str) -> bool:
        """Whether a method of the JDK may call one that this type declares."""
        is_subtype = self._linker.hierarchy.is_subtype
        given = [class_of(each) for each in parameter_types(ref.descriptor) if is_reference(each)]
        if set(given) <= {_STRING} and (ref.name == CONSTRUCTOR or ref.owner in _LEAVES):
            return False
        if is_harmless(ref.owner, ref.name) and not may_call_back(ref):
            return False
        named = (each for each in (ref.owner, *given) if each != OBJECT)
        return name in _COMMON or any(is_subtype(x, name) or is_subtype(name, x) for x in named)

    def _overrides(self, ref: MethodRef) -> Iterator[MethodInfo]:
        """A class may implement an interface with a method that it inherits from elsewhere."""
        hierarchy, named = self._linker.hierarchy, self._classes.find(ref.owner)
        for each in self._by_signature.get((ref.name, ref.descriptor), ()):
            is_open = not named or named.is_interface or self._classes[each.owner].is_interface
            if is_open or hierarchy.is_subtype(each.owner, ref.owner):
                yield each

    @cached_property
    def _by_signature(self) -> dict[tuple[str, str], Sequence[MethodInfo]]:
        found = defaultdict(list)
        for info in self._classes.input_classes:
            for key, method in info.methods.items():
                if method.name != CONSTRUCTOR and not method.access & (STATIC | PRIVATE):
                    found[key].append(method)
        return dict(found)

    @cached_property
    def _lambdas(self) -> dict[tuple[str, str], dict[MethodInfo, set[str]]]:
        """By the method that they implement: what they may run, and with which interfaces."""
        found = defaultdict[tuple[str, str], dict[MethodInfo, set[str]]](dict)
        methods = (m for info in self._classes.input_classes for m in info.methods.values())
        creators = (m for m in methods if any(text.startswith(FACTORY) for text in m.handled))
        for _, created in (x for m in creators for x in lambdas_in(self._classes, m)):
            ref = created.call.ref
            for body in filter(None, (self._linker.resolve(ref), *self._overrides(ref))):
                for descriptor in created.descriptors if self._classes.is_input(body.owner) else ():
                    own = found[created.name, descriptor]
                    own.setdefault(body, set()).update(created.interfaces)
        return dict(found)

    @cached_property
    def _callbacks(self) -> dict[str, frozenset[MethodInfo]]:
        """By the type outside the inputs that declares them, or that is missing and so may."""
        classes, found = self._classes, defaultdict[str, set[MethodInfo]](set)
        own = ((key, m, {m.owner}) for key, methods in self._by_signature.items() for m in methods)
        lambdas = ((key, *each) for key, bodies in self._lambdas.items() for each in bodies.items())
        for key, method, types in (*own, *lambdas):
            for name in (x for each in types for x in self._linker.hierarchy.supertypes(each)):
                info = classes.find(name)
                if info is None or (key in info.methods and not classes.is_input(name)):
                    found[name].add(method)
        return {name: frozenset(methods) for name, methods in found.items()}
