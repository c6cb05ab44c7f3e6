"""Whether a method may be on the stack twice, going by the class hierarchy of the inputs.

A virtual call may run any override or lambda that fits it. Code outside the inputs may call back
any method or lambda that implements one of its own, and reflection may call anything.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from jextant_analysis.world.lambdas import FACTORY, lambdas_in
from jextant_bytecode.classes import CONSTRUCTOR, PRIVATE, STATIC, MethodInfo, MethodRef
from jextant_bytecode.descriptors import is_reference, parameter_types
from jextant_bytecode.linking import Linker
from jextant_specializer.planning.harmless_calls import is_harmless, may_call_back

# A method that reaches more than so many is taken to reach itself.
_MOST_METHODS = 1000
_REFLECTION = ("java/lang/reflect/", "java/lang/invoke/MethodHandle.")


class CallCycles:
    def __init__(self, linker: Linker):
        self._linker, self._classes = linker, linker.classes
        self._targets = cache(self._find_targets)
        self.may_recurse = cache(self._may_recurse)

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
                if text.startswith(_REFLECTION):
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
        return found if is_inside or _is_leaf(ref) else {*found, self._callbacks}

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
            ref = MethodRef(created.body.owner, created.body.name, created.body.descriptor)
            for body in filter(None, (self._linker.resolve(ref), *self._overrides(ref))):
                for descriptor in created.descriptors if self._classes.is_input(body.owner) else ():
                    own = found[created.name, descriptor]
                    own.setdefault(body, set()).update(created.interfaces)
        return dict(found)

    @cached_property
    def _callbacks(self) -> frozenset[MethodInfo]:
        own = ((key, m, {m.owner}) for key, methods in self._by_signature.items() for m in methods)
        lambdas = ((key, *each) for key, bodies in self._lambdas.items() for each in bodies.items())
        return frozenset(
            method
            for key, method, types in (*own, *lambdas)
            if any(self._is_declared_outside(key, each) for each in types)
        )

    def _is_declared_outside(self, key: tuple[str, str], name: str) -> bool:
        classes, above = self._classes, self._linker.hierarchy.supertypes(name)
        outside = (classes.find(each) for each in above if not classes.is_input(each))
        return any(info is None or key in info.methods for info in outside)


def _is_leaf(ref: MethodRef) -> bool:
    """Whether a call of outside code is handed nothing that could lead back."""
    if ref.name == CONSTRUCTOR:
        return set(filter(is_reference, parameter_types(ref.descriptor))) <= {"Ljava/lang/String;"}
    return is_harmless(ref.owner, ref.name) and not may_call_back(ref)
