"""Whether a method may be on the stack twice, going by the class hierarchy of the inputs.

A virtual call may run any override, and an interface call any lambda. Code outside the inputs may
call back any lambda, and any method that overrides one of its own.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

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
            named = classes.find(ref.owner)
            found.add(frozenset(self._overrides(ref)))
            found.update([self._lambdas] if named and named.is_interface else ())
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
    def _lambdas(self) -> frozenset[MethodInfo]:
        methods = (m for info in self._classes.input_classes for m in info.methods.values())
        refs = {MethodRef.parse(text) for method in methods for text in method.handled}
        bodies = {
            each for ref in refs for each in (self._linker.resolve(ref), *self._overrides(ref))
        }
        return frozenset(each for each in bodies if each and self._classes.is_input(each.owner))

    @cached_property
    def _callbacks(self) -> frozenset[MethodInfo]:
        classes, found = self._classes, set(self._lambdas)
        for info in classes.input_classes:
            above = self._linker.hierarchy.supertypes(info.name)
            outside = [classes.find(name) for name in above if not classes.is_input(name)]
            found.update(
                method
                for key, method in info.methods.items()
                if method.name != CONSTRUCTOR and not method.access & (STATIC | PRIVATE)
                if any(each is None or key in each.methods for each in outside)
            )
        return frozenset(found)


def _is_leaf(ref: MethodRef) -> bool:
    """Whether a call of outside code is handed nothing that could lead back."""
    if ref.name == CONSTRUCTOR:
        return set(filter(is_reference, parameter_types(ref.descriptor))) <= {"Ljava/lang/String;"}
    return is_harmless(ref.owner, ref.name) and not may_call_back(ref)
