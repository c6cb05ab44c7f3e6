"""Resolves fields, calls and initializers whatever classes load later. None means not certain.

Only the declarations of a class that `is_stable` count, and only the code of its methods that are
not `kept`. The JDK's classes keep their fields, but may gain methods and change their supertypes.
"""

from collections.abc import Callable, Container, Iterable
from functools import cache, partial
from itertools import takewhile

from jextant_analysis.effects.locations import HeapLocation
from jextant_bytecode.classes import FINAL, OBJECT, PRIVATE, MethodInfo, MethodRef
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.instructions import FieldAccess, Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking import jdk_methods
from jextant_bytecode.linking.initialization import has_default_methods, initialized_with
from jextant_bytecode.linking.jdk_classes import is_core
from jextant_bytecode.linking.linker import Linker, ResolvedField
from jextant_bytecode.linking.members import depends_on_loaders, has_finalizer, is_set_once
from jextant_bytecode.linking.special_calls import special_ref
from jextant_bytecode.linking.visibility import Visibility


class Linkage:
    def __init__(
        self, linker: Linker, is_stable: Callable[[str], bool], kept: Container[MethodInfo]
    ):
        self.linker, self.hierarchy, self.classes = linker, linker.hierarchy, linker.classes
        self.visibility = Visibility(linker.hierarchy)
        self.is_stable, self._kept = cache(is_stable), kept
        self.field = cache(self._field)
        self.specified = cache(self._specified)
        self.targets = cache(self._targets)
        self.initializers = cache(self._initializers)
        self.is_constant = cache(self._is_constant)
        # The JDK's finalizers need not count: all its constructors but the empty ones are unknown.
        self.has_finalizer = cache(partial(has_finalizer, self.hierarchy))
        self.may_be_same = cache(self._may_be_same)

    def has_code(self, method: MethodInfo) -> bool:
        return bool(method.code_size) and self.is_stable(method.owner) and method not in self._kept

    def overlap(self, left: HeapLocation, right: HeapLocation) -> bool:
        if not (left.is_array and right.is_array):
            return left == right
        ours, theirs = left.descriptor, right.descriptor
        return not ours or not theirs or self.may_be_same(f"[{ours}", f"[{theirs}")

    def initialized_by_lambda(self, interfaces: Iterable[str]) -> list[str]:
        """Another version of an interface may have default methods where this one has none."""
        above = (each for name in interfaces for each in self.hierarchy.supertypes(name))
        find = self.classes.find
        return [
            each for each in above if has_default_methods(find(each)) or not self._is_known(each)
        ]

    def _is_known(self, name: str) -> bool:
        return self.classes.is_jdk(name) or self.is_stable(name)

    def _field(self, access: FieldAccess) -> ResolvedField | None:
        field = self.linker.resolve_field(access.owner, access.name, access.descriptor)
        if field is None:
            return None
        chain = (info.name for info in self.hierarchy.superclasses(access.owner))
        passed = takewhile(field.owner.__ne__, chain)
        return field if all(map(self._is_known, (*passed, field.owner))) else None

    def _is_constant(self, field: ResolvedField) -> bool:
        """The JDK's fields do not count: it sets some of its own, as in `System.setOut`."""
        return self.is_stable(field.owner) and is_set_once(self.classes, field)

    def _specified(self, ref: MethodRef) -> jdk_methods.Specified | None:
        """What the JDK specifies of the named method, or of a final one that is inherited."""
        if (entry := jdk_methods.specified(ref)) is not None:
            return entry
        method = self.linker.resolve(ref)
        if method is None or not method.is_final:
            return None
        return jdk_methods.specified(ref._replace(owner=method.owner))

    def _targets(self, caller: str, call: Invoke, receiver: str | None) -> tuple[MethodInfo, ...]:
        """All the methods that a call may run, or none. `receiver` is the exact class, if known."""
        ref = call.ref
        if call.op is Op.INVOKESPECIAL:
            ref = special_ref(self.hierarchy, caller, ref)
        resolved = self.linker.resolve(ref)
        if resolved is None or resolved.is_static != (call.op is Op.INVOKESTATIC):
            return ()
        found: dict[str, MethodInfo | None] = {ref.owner: resolved}
        if call.is_virtual and not resolved.access & (PRIVATE | FINAL):
            names = (
                (receiver,)
                if receiver
                else self.visibility.stable_classes(ref.owner, self.is_stable)
            )
            found = {name: self.linker.select(name, resolved) for name in names}
            if any(
                each and depends_on_loaders(self.hierarchy, each, resolved)
                for each in found.values()
            ):
                return ()
        sure = [each for name, each in found.items() if each and self._leads_to(name, each)]
        return tuple(dict.fromkeys(sure)) if len(sure) == len(found) else ()

    def _leads_to(self, name: str, target: MethodInfo) -> bool:
        """Whether selection ends at `target`, even with other versions of the unstable classes."""
        return all(map(self.is_stable, {target.owner, *self.linker.types_searched(name, target)}))

    def _initializers(self, name: str) -> tuple[MethodInfo, ...] | None:
        """The initializers that the first use of the class may run."""
        if is_core(name):
            return ()
        hierarchy = self.hierarchy
        # Another version of an interface may have default methods where this one has none.
        above = [name] if hierarchy.is_interface(name) else hierarchy.supertypes(name)
        if not all(self.classes.find(each) and self._is_known(each) for each in above):
            return None
        names = [each for each in initialized_with(hierarchy, name) if not is_core(each)]
        if not all(map(self.is_stable, names)):
            return None
        return tuple(filter(None, (self.classes[each].initializer for each in names)))

    def _may_be_same(self, left: str | None, right: str | None) -> bool:
        """Whether one object may be of both types. The verifier takes any for an interface."""
        if left is None or right is None or left == right:
            return True
        if left[0] == right[0] == "[":
            ours, theirs = left[1:], right[1:]
            if is_reference(ours) and is_reference(theirs):
                return self.may_be_same(class_of(ours), class_of(theirs))
            # The same instructions serve bytes and booleans, so one may stand for the other.
            return {ours, theirs} == {"B", "Z"}
        may_be = self.hierarchy.may_be_subtype
        are_classes = self._is_plain_class(left) and self._is_plain_class(right)
        return not are_classes or may_be(left, right) or may_be(right, left)

    def _is_plain_class(self, name: str) -> bool:
        if name[0] == "[":
            return True
        chain = self.hierarchy.superclasses(name)
        is_whole = bool(chain) and chain[-1].name == OBJECT and not chain[0].is_interface
        return is_whole and all(self._is_known(info.name) for info in chain)
