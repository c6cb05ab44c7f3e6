"""What a rewrite may take for granted at run time, under the promise that the user has made.

A class is *stable* if the one that runs is sure to be the one that was read here. Only a rewrite
under `--whole-program` or `--loads` may rely on another class's code, and then only on a stable
one.
"""

from collections import defaultdict
from functools import cache
from pathlib import PurePath

from jextant_analysis.world.listed import Finder
from jextant_bytecode.classes import CONSTRUCTOR, OBJECT, ClassInfo, MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.jdk_classes import is_as_old_as, is_core, is_in_every_runtime
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.linking.special_calls import special_ref
from jextant_bytecode.linking.visibility import Visibility
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import Profile
from jextant_specializer.settings import Settings


class Assumptions:
    """`kept` are the methods that `--keep` names, which are neither rewritten nor relied on."""

    def __init__(self, linker: Linker, profile: Profile, settings: Settings):
        self.linker, self.hierarchy, self.classes = linker, linker.hierarchy, linker.classes
        self.is_whole_program, self.may_clone = settings.whole_program, settings.clones
        self.may_preload = settings.whole_program and settings.preload
        # To verify inlined code, the JVM may load classes sooner.
        self.may_inline = self.may_preload and settings.clones and settings.inline

        finder = Finder(self.classes, ())
        found = {pattern: finder.match(pattern.strip().rstrip(";")) for pattern in settings.keep}
        self.kept = frozenset(method for each in found.values() for method in each.methods)
        self.unmatched_patterns = [
            text
            for text, each in found.items()
            if not any(map(self.classes.is_input, each.classes))
        ]

        self._transformed = {internal_name(c.name) for c in profile.classes if c.transformed}
        self._hashes: defaultdict[str, set[int]] = defaultdict(set)
        self._found_elsewhere = set()
        for loaded in profile.classes:
            name = internal_name(loaded.name)
            self._hashes[name].add(loaded.content_hash)
            if (origin := self.classes.origin(name)) and self.classes.is_input(name):
                file = PurePath((loaded.source or "").rstrip("!/")).name
                if file.endswith(".jar") and file not in origin.entry.location:
                    self._found_elsewhere.add(name)
        self._visibility = Visibility(self.hierarchy)
        self.is_stable = cache(self._is_stable)
        self.is_loadable = cache(self._is_loadable)

    def _is_stable(self, name: str) -> bool:
        """Of two copies of a class, either may load."""
        return (
            self.classes.is_input(name)
            and self.is_unpatched(name)
            and name not in self.classes.duplicates
            and not self.classes[name].too_new
            and self.hierarchy.is_settled(name)
        )

    def is_unpatched(self, name: str) -> bool:
        """Whether the class is on the class path, and the profile saw it with no other bytes."""
        info = self.classes.find(name)
        if info is None or name in self._transformed:
            return False
        return self._hashes[name] <= {info.content_hash}

    def has_stable_supertypes(self, name: str) -> bool:
        """Another version of a library could give its classes other supertypes."""
        return all(
            self.is_stable(n) or self.classes.is_jdk(n) for n in self.hierarchy.supertypes(name)
        )

    def came_from_its_jar(self, name: str) -> bool:
        """False if the profiled program got the class from a jar of another name."""
        return name not in self._found_elsewhere

    def share_jar(self, first: str, second: str) -> bool:
        """Such classes are taken to be there together, in one loader and one module."""
        one, other = self.classes.origin(first), self.classes.origin(second)
        return one is not None and other is not None and one.entry.unit == other.entry.unit

    def can_name(self, user: ClassInfo, name: str) -> bool:
        """Whether code in `user` is sure to have access to the class or array type."""
        if name[0] == "[":
            element = name.lstrip("[")
            return not is_reference(element) or self.can_name(user, class_of(element))
        info = self.classes.find(name)
        if info is None or not self.linker.can_access_class(user, info):
            return False
        return info.is_public or self.share_jar(user.name, name)

    def _is_loadable(self, host: ClassInfo, name: str) -> bool:
        """Whether the class loads wherever `host` does, with the supertypes that it has here."""
        classes, above = self.classes, self.hierarchy.supertypes(name)
        needed = above - self.hierarchy.supertypes(host.name)
        if classes.find(name) is None or not all(self._ships_with(host, each) for each in needed):
            return False
        # The program may run on an older JDK, whose own classes then have other supertypes.
        own = [classes[each] for each in needed if not classes.is_jdk(each)]
        named = {name, *(each for info in own for each in (info.superclass, *info.interfaces))}
        return all(
            is_as_old_as(each, host.version)
            for each in named
            if each and each != OBJECT and classes.is_jdk(each)
        )

    def _ships_with(self, host: ClassInfo, name: str) -> bool:
        if is_in_every_runtime(name):
            return self.classes.find(name) is not None
        is_near = self.share_jar(host.name, name) and self.is_stable(name)
        return is_near and self.classes[name].version <= host.version

    def may_be_woven(self, method: MethodInfo) -> bool:
        """Whether other tools are likely to take an interest in the method, by what the profile
        saw of its class or by an annotation."""
        if self.classes.is_jdk(method.owner):
            return False
        is_annotated = method.is_annotated or self.classes[method.owner].is_annotated
        return is_annotated or method.owner in self._transformed

    def must_be_entered(self, method: MethodInfo) -> bool:
        return method in self.kept or self.may_be_woven(method)

    def may_bypass(self, call: Invoke, callee: MethodInfo) -> bool:
        """Whether the call may give way to the callee's code, or to a call of its clone."""
        resolved, named = self.linker.resolve(call.ref), self.classes.find(call.owner)
        if not self.is_whole_program or resolved is None or named is None:
            return False
        is_marked = named.is_annotated and not self.classes.is_jdk(named.name)
        return not is_marked and not any(map(self.may_be_woven, (resolved, callee)))

    def always_selects(self, receiver: str, target: MethodInfo) -> bool:
        """Whether no other version of a class could put a method between those two."""
        return all(map(self.is_stable, self.linker.types_searched(receiver, target)))

    def is_overridable(self, call: Invoke) -> bool:
        if not call.is_virtual or call.owner[0] == "[":
            return False
        resolved = self.linker.resolve(call.ref)
        return resolved is None or self.linker.is_overridable(resolved, call.owner)

    def unique_target(self, caller: MethodInfo, call: Invoke) -> MethodInfo | None:
        """The method that the call runs whatever its receiver is, and whatever loads later."""
        if self.is_overridable(call):
            return None
        ref = call.ref
        if call.op is Op.INVOKESPECIAL:
            ref = special_ref(self.hierarchy, caller.owner, ref)
        start, method = ref.owner, self.linker.resolve(ref)
        if method is None or (call.name == CONSTRUCTOR and method.owner != start):
            return None
        if method.is_static != (call.op is Op.INVOKESTATIC):
            return None
        if method.owner != start and self.classes[method.owner].is_interface:
            method = self.linker.select(start, method)
        return self._if_certain(start, method)

    def target_for(self, receiver: str, call: Invoke) -> MethodInfo | None:
        """The method that a virtual call is sure to run on an object of exactly this class."""
        resolved = self.linker.resolve(call.ref)
        if resolved is None or not self.hierarchy.is_always_subtype(receiver, call.owner):
            return None
        return self._if_certain(receiver, self.linker.select(receiver, resolved))

    def _if_certain(self, start: str, method: MethodInfo | None) -> MethodInfo | None:
        if method is None or method.is_abstract:
            return None
        # The JDK's own methods are only ever matched against a table, and never copied.
        is_jdk = self.classes.is_jdk(method.owner)
        searched = self.linker.types_searched(start, method)
        is_certain = all(self.is_stable(each) or (is_jdk and is_core(each)) for each in searched)
        return method if is_certain else None

    def sealed_classes(self, name: str) -> frozenset[str]:
        """All the classes that an object of a final or sealed type can have. Empty for others."""
        return frozenset(self._visibility.stable_classes(name, self.is_stable))
