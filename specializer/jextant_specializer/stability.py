"""Which classes are sure to be, at run time, what this run has read and written."""

from collections import defaultdict
from itertools import takewhile
from pathlib import PurePath

from jextant_bytecode.classes import OBJECT, MethodInfo
from jextant_bytecode.linking.hierarchy import SERIALIZABLE, Hierarchy
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import Profile

# No release of the JDK can add a method to these without breaking the programs that extend them.
_FIXED_TYPES = {OBJECT, "java/lang/Record", SERIALIZABLE}


class Stability:
    def __init__(self, hierarchy: Hierarchy, profile: Profile):
        self.hierarchy, self._classes = hierarchy, hierarchy.classes
        self._hashes: defaultdict[str, set[int]] = defaultdict(set)
        self._found_elsewhere = set()
        self._transformed = {internal_name(c.name) for c in profile.classes if c.transformed}
        for loaded in profile.classes:
            name = internal_name(loaded.name)
            self._hashes[name].add(loaded.content_hash)
            if (origin := self._classes.origin(name)) and self._classes.is_input(name):
                file = PurePath((loaded.source or "").rstrip("!/")).name
                if file.endswith(".jar") and file not in origin.entry.location:
                    self._found_elsewhere.add(name)

    def is_stable(self, name: str) -> bool:
        """Whether other classes may rely on this one's code. Of two copies, either may load."""
        return (
            self._classes.is_input(name)
            and self.is_unpatched(name)
            and name not in self._classes.duplicates
            and not self._classes[name].too_new
            and self.hierarchy.is_settled(name)
        )

    def is_unpatched(self, name: str) -> bool:
        """Whether the class is on the class path, and the profile saw it with no other bytes."""
        info = self._classes.find(name)
        if info is None or name in self._transformed:
            return False
        return self._hashes[name] <= {info.content_hash}

    def may_be_woven(self, method: MethodInfo) -> bool:
        """Whether other tools are likely to take an interest in the method, by what the profile
        saw of its class or by an annotation."""
        if self._classes.is_jdk(method.owner):
            return False
        is_annotated = method.is_annotated or self._classes[method.owner].is_annotated
        return is_annotated or method.owner in self._transformed

    def came_from_its_jar(self, name: str) -> bool:
        """False if the profiled program got the class from a jar of another name."""
        return name not in self._found_elsewhere

    def leads_to(self, name: str, target: MethodInfo) -> bool:
        """Whether no other version of a class could put a method between this one and `target`."""
        return all(map(self.is_stable, types_passed(self.hierarchy, name, target)))


def types_passed(hierarchy: Hierarchy, name: str, target: MethodInfo) -> frozenset[str]:
    """Those that could keep a search from the class `name` from ending at `target`."""
    if name == target.owner:
        return frozenset()
    if hierarchy.classes[target.owner].is_interface:
        return hierarchy.supertypes(name) - _FIXED_TYPES
    chain = (info.name for info in hierarchy.superclasses(name))
    return frozenset(takewhile(lambda each: each != target.owner, chain)) - _FIXED_TYPES
