"""Cached lookups in the input classes: loop forests, fields, call targets and initializers."""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache

from jextant_analysis.loops.flow.forest import LoopForest
from jextant_analysis.loops.heap.state import HeapField
from jextant_bytecode.classes import FINAL, VOLATILE, ClassInfo, MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.initialization import initialized_with
from jextant_bytecode.linking.linker import Linker


class InputCode:
    def __init__(self, classes: ClassPath):
        self.classes, self.hierarchy = classes, Hierarchy(classes)
        self.linker = Linker(self.hierarchy)
        self.forest = lru_cache(maxsize=4096)(self._forest)
        self.field = cache(self._field)
        self.targets = cache(self._targets)
        self.initialized_with = cache(self._initialized_with)

    @cached_property
    def methods(self) -> list[MethodInfo]:
        inputs = self.classes.input_classes
        return [each for info in inputs for each in info.methods.values() if each.code_size]

    def is_own(self, method: MethodInfo) -> bool:
        """Whether it is code of the inputs."""
        return bool(method.code_size) and self.classes.is_input(method.owner)

    def callees(self, method: MethodInfo) -> Iterator[MethodInfo]:
        """The methods of the inputs that it may call, by the class hierarchy."""
        for text in method.called:
            yield from filter(self.is_own, self.targets(MethodRef.parse(text)))

    def handled(self, method: MethodInfo) -> Iterator[MethodInfo]:
        """The methods of the inputs that it takes handles of, such as the bodies of its lambdas."""
        for text in method.handled:
            yield from filter(self.is_own, self.targets(MethodRef.parse(text)))

    def _forest(self, method: MethodInfo) -> LoopForest | None:
        ssa = self.classes.ssa(method)
        return LoopForest(ssa) if ssa else None

    @cached_property
    def _below(self) -> dict[str, list[ClassInfo]]:
        below: dict[str, list[ClassInfo]] = {}
        for info in self.classes.input_classes:
            for name in self.hierarchy.supertypes(info.name):
                below.setdefault(name, []).append(info)
        return below

    def _targets(self, ref: MethodRef) -> tuple[MethodInfo, ...]:
        """What a call may run, if the receiver's class is the one named or is in the inputs."""
        resolved = self.linker.resolve(ref)
        if resolved is not None and not self.linker.is_overridable(resolved, ref.owner):
            return (resolved,)
        found = [resolved]
        for info in self._below.get(ref.owner, ()):
            # A missing class may hide the declaration, and a lambda may inherit a default method.
            found.append(info.methods.get((ref.name, ref.descriptor)))
            found.append(resolved and self.linker.select(info.name, resolved))
        return tuple(each for each in dict.fromkeys(found) if each and not each.is_abstract)

    def _field(self, access: FieldAccess) -> tuple[str, HeapField] | None:
        """The class that declares the field, and the field. None if a class is missing."""
        found = self.linker.resolve_field(
            access.owner, access.name, access.descriptor, on_any_release=False
        )
        if found is None:
            return None
        flags = (bool(found.access & flag) for flag in (FINAL, VOLATILE))
        return found.owner, HeapField(f"{found.owner}.{found.name}", found.descriptor, *flags)

    def _initialized_with(self, name: str) -> tuple[MethodInfo, ...]:
        """The initializers outside the JDK that the first use of a class runs, in their order."""
        names = initialized_with(self.hierarchy, name)
        own = (self.classes.find(each) for each in names if not self.classes.is_jdk(each))
        return tuple(info.initializer for info in own if info and info.initializer)
