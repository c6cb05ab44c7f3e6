"""What the inliner may take for granted about the program's classes."""

from collections.abc import Callable, Container
from functools import cache, lru_cache

from jextant_bytecode.classes import OBJECT, ClassInfo, MethodInfo, package_of
from jextant_bytecode.linking.jdk_classes import is_as_old_as
from jextant_bytecode.linking.linker import Linker
from jextant_specializer.inlining.dataflow import Dataflow, Signature
from jextant_specializer.inlining.flow import pruned
from jextant_specializer.inlining.jdk_methods import CORE_PACKAGES
from jextant_specializer.inlining.listing import RefusedError, read_nodes

_FIRST_VERSION_WITH_FRAMES = 50


class Program:
    def __init__(
        self, linker: Linker, is_stable: Callable[[str], bool], kept: Container[MethodInfo]
    ):
        self.kept = kept
        self.linker = linker
        self.hierarchy = linker.hierarchy
        self.classes = linker.classes
        self.is_stable = cache(is_stable)
        self.is_at_hand = cache(self._find_at_hand)
        self.dataflow = lru_cache(maxsize=1024)(self._analyse)

    def share_jar(self, first: str, second: str) -> bool:
        """Such classes are taken to be there together, in one loader and one module."""
        one, other = self.classes.origin(first), self.classes.origin(second)
        return one is not None and other is not None and one.entry.unit == other.entry.unit

    def _find_at_hand(self, host: ClassInfo, name: str) -> bool:
        """Whether the class loads wherever `host` does, with the supertypes that it has here."""
        classes, above = self.classes, self.hierarchy.supertypes(name)
        needed = above - self.hierarchy.supertypes(host.name)
        if classes.find(name) is None or not all(self._comes_with(host, each) for each in needed):
            return False
        # The program may run on an older JDK, whose own classes then have other supertypes.
        own = [classes[each] for each in needed if not classes.is_jdk(each)]
        named = {name, *(each for info in own for each in (info.superclass, *info.interfaces))}
        return all(
            is_as_old_as(each, host.version)
            for each in named
            if each and each != OBJECT and classes.is_jdk(each)
        )

    def _comes_with(self, host: ClassInfo, name: str) -> bool:
        if package_of(name) in CORE_PACKAGES:
            return self.classes.find(name) is not None
        return (
            self.share_jar(host.name, name)
            and self.is_stable(name)
            and self.classes[name].version <= host.version
        )

    def check_format(self, method: MethodInfo) -> None:
        if not method.code_size:
            raise RefusedError("the method has no code")
        if self.classes[method.owner].version < _FIRST_VERSION_WITH_FRAMES:
            raise RefusedError("the class file is older than Java 6")
        if self.classes.code(method).has_subroutines:
            raise RefusedError("the method uses jsr and ret")

    def _analyse(self, method: MethodInfo) -> Dataflow:
        self.check_format(method)
        signature = Signature(method.owner, method.access, method.name, method.descriptor)
        return Dataflow(self.hierarchy, signature, pruned(read_nodes(self.classes.code(method))))
