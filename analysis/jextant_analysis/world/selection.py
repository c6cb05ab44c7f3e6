"""The classes and methods that a closed world is built from."""

from collections.abc import Iterable
from dataclasses import dataclass

from jextant_analysis.matching import MatchedProfile, find_method
from jextant_bytecode.classes import ClassInfo, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.names import Method, internal_name
from jextant_profiler.profile import ClassKind, ReachKind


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
    return bool(method.code_size or method.is_native)


def find_methods(classes: ClassPath, names: Iterable[Method]) -> frozenset[MethodInfo]:
    return frozenset(method for name in names if (method := find_method(classes, name)))
