"""A set of classes and methods, with the index that finds a type's known subtypes."""

from collections import defaultdict
from collections.abc import Sequence

from jextant_analysis.matching import MatchedProfile
from jextant_analysis.world.lambdas import lambdas_in
from jextant_analysis.world.selection import Selection, profiled
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.linking.hierarchy import Hierarchy

_OF_LITERALS = ("java/lang/String", "java/lang/Class")


class ClosedWorld:
    """A root-connected world: with each class it holds all of that class's supertypes.

    `methods` has none of the JDK's. They are not profiled, so each is in the world if its class is.
    `lambdas` are those that the methods create, by the names of their classes. `reflected` are
    methods that are known to be called by reflection.
    """

    def __init__(self, hierarchy: Hierarchy, selection: Selection):
        """Adds what the methods' own code shows: the JDK classes they call, and their lambdas."""
        self._class_path = classes = hierarchy.classes
        self.methods = frozenset(m for m in selection.methods if not classes.is_jdk(m.owner))
        self.reflected = selection.reflected
        creators = sorted((each for each in self.methods if each.handled), key=lambda each: each.id)
        self.lambdas = dict(pair for method in creators for pair in lambdas_in(classes, method))
        references = {text for each in selection.methods for text in (*each.called, *each.handled)}
        called = {text.partition(".")[0] for text in references}
        roots = {*selection.classes, *filter(classes.is_jdk, called), *_OF_LITERALS}
        roots.update(method.owner for method in self.methods)
        roots.update(name for each in self.lambdas.values() for name in each.interfaces)
        self.classes = frozenset(
            name for root in roots for name in hierarchy.supertypes(root) if classes.find(name)
        )
        self._subtypes: defaultdict[str, list[str]] = defaultdict(list)
        for name in sorted(self.classes):
            for supertype in hierarchy.supertypes(name):
                self._subtypes[supertype].append(name)
        for name, each in self.lambdas.items():
            for supertype in frozenset[str]().union(*map(hierarchy.supertypes, each.interfaces)):
                self._subtypes[supertype].append(name)

    def has_class(self, name: str) -> bool:
        """It may be a lambda's. An array's class goes with that of its elements."""
        if name[0] == "[":
            element = name.lstrip("[")
            return not is_reference(element) or class_of(element) in self.classes
        return name in self.classes or name in self.lambdas

    def has_method(self, method: MethodInfo) -> bool:
        if self._class_path.is_jdk(method.owner):
            return method.owner in self.classes
        return method in self.methods

    def subtypes(self, type_name: str) -> Sequence[str]:
        """The world's classes, interfaces and lambdas that are of this type."""
        return self._subtypes.get(type_name, ())


def world_of_profile(hierarchy: Hierarchy, matched: MatchedProfile) -> ClosedWorld:
    return ClosedWorld(hierarchy, profiled(hierarchy.classes, matched))
