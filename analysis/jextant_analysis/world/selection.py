"""Selects classes and methods, and closes a selection into a world."""

from collections.abc import Iterable
from dataclasses import dataclass

from jextant_analysis.matching import MatchedProfile, find_method
from jextant_analysis.world.closed_world import ClosedWorld
from jextant_analysis.world.lambdas import lambdas_in
from jextant_bytecode.classes import NATIVE, ClassInfo, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.names import Method, internal_name
from jextant_profiler.profile import ClassKind, ReachKind

_OF_LITERALS = ("java/lang/String", "java/lang/Class")


@dataclass(frozen=True)
class Selection:
    """`reflected` are methods that are known to be called by reflection or through handles."""

    classes: frozenset[str] = frozenset()
    methods: frozenset[MethodInfo] = frozenset()
    reflected: frozenset[MethodInfo] = frozenset()

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(
            self.classes | other.classes,
            self.methods | other.methods,
            self.reflected | other.reflected,
        )


def profiled(classes: ClassPath, matched: MatchedProfile) -> Selection:
    """The methods that ran and the classes that calls reached, as the code is now."""
    entries = matched.profile.methods
    receivers = frozenset(
        internal_name(receiver.name)
        for entry in entries
        for site in entry.sites
        for receiver in site.receivers
        if receiver.kind is ClassKind.ORDINARY
    )
    # A lambda's body is reached indirectly too, but the code shows that.
    indirect = (each for each in matched.profile.reached if each.way is not ReachKind.LAMBDA)
    return Selection(
        receivers,
        find_methods(classes, (entry.method for entry in entries)),
        find_methods(classes, (each.method for each in indirect if each.method)),
    )


def everything(infos: Iterable[ClassInfo]) -> Selection:
    """The classes with all their methods."""
    chosen = list(infos)
    methods = (method for info in chosen for method in info.methods.values())
    return Selection(frozenset(info.name for info in chosen), frozenset(filter(can_run, methods)))


def can_run(method: MethodInfo) -> bool:
    return bool(method.code_size or method.access & NATIVE)


def find_methods(classes: ClassPath, names: Iterable[Method]) -> frozenset[MethodInfo]:
    return frozenset(method for name in names if (method := find_method(classes, name)))


def close(hierarchy: Hierarchy, selection: Selection) -> ClosedWorld:
    """Adds what the methods' own code shows: the JDK classes they call, and their lambdas."""
    classes, methods = hierarchy.classes, selection.methods
    references = {text for method in methods for text in (*method.called, *method.handled)}
    called = {text.partition(".")[0] for text in references}
    own = [method for method in methods if not classes.is_jdk(method.owner)]
    return ClosedWorld(
        hierarchy,
        {*selection.classes, *filter(classes.is_jdk, called), *_OF_LITERALS},
        own,
        {
            name: created
            for method in sorted((each for each in own if each.handled), key=lambda each: each.id)
            for name, created in lambdas_in(classes, method)
        },
        selection.reflected,
    )


def world_of_profile(hierarchy: Hierarchy, matched: MatchedProfile) -> ClosedWorld:
    return close(hierarchy, profiled(hierarchy.classes, matched))
