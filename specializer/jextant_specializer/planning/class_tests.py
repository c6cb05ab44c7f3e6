"""Chooses the fastest test that can safely recognise a receiver's class in a given method."""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property

from jextant_bytecode.classes import CONSTRUCTOR, STATIC, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.instructions import Local
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind, Profile, Receiver
from jextant_specializer.plan import ClassTest
from jextant_specializer.planning.lots import by_lot
from jextant_specializer.planning.statics import Statics
from jextant_specializer.settings import Settings
from jextant_specializer.stability import Stability

_CLASS_LITERALS_SINCE = 49


class Certainty(Enum):
    """What code may take a value's class to be. An `EXACT` one is what the host finds under its
    name. For a `LOCAL` one, the test can also make sure that the host's loader defined it. Code
    assumes nothing of a class that is `KNOWN_TO_JIT`, but C2 does, also in what it inlines."""

    LIKELY = auto()
    KNOWN_TO_JIT = auto()
    EXACT = auto()
    LOCAL = auto()

    @property
    def is_exact(self) -> bool:
        return self in (Certainty.EXACT, Certainty.LOCAL)


class ProfiledLoaders:
    def __init__(self, profile: Profile):
        self._loaders: defaultdict[str, set[str]] = defaultdict(set)
        for each in profile.loads:
            self._loaders[internal_name(each.name)].add(each.loader)

    def differ(self, one: str, other: str) -> bool:
        """Whether the profile shows that no loader defined both classes."""
        first, second = self._loaders[one], self._loaders[other]
        return bool(first and second) and first.isdisjoint(second)


class ClassTestChooser:
    """Under stress it gives the slower of the safe tests their turn too."""

    def __init__(
        self,
        linker: Linker,
        stability: Stability,
        statics: Statics,
        loaders: ProfiledLoaders,
        settings: Settings,
        method: MethodInfo,
    ):
        self._linker, self._stability, self._loaders = linker, stability, loaders
        self._settings, self._method = settings, method
        self.host = linker.classes[method.owner]
        is_modern = self.host.version >= _CLASS_LITERALS_SINCE
        may_load = is_modern and settings.may_preload
        self._has_literals = may_load and _may_call_helpers(linker.classes, method)
        self.has_statics = is_modern and statics.may_read(method)

    def test_for(self, receiver: Receiver) -> ClassTest | None:
        safe = self._safe_tests(receiver)
        fastest = next(safe, None)
        if not self._settings.stress:
            return fastest
        # The fastest is the one that most further rewrites can rest on.
        return by_lot([*[fastest] * 3, *safe], self.host.name, self._method.name, receiver.name)

    def _safe_tests(self, receiver: Receiver) -> Iterator[ClassTest]:
        is_ordinary = receiver.kind is ClassKind.ORDINARY
        may_keep = receiver.visible and self.has_statics
        if may_keep and is_ordinary and self.may_resolve(internal_name(receiver.name)):
            yield ClassTest.LAZY
        if self._has_literals and self.can_name(receiver):
            yield ClassTest.LITERAL
        if may_keep and (is_ordinary or receiver.lambda_creator):
            yield ClassTest.LEARNED
        if is_ordinary:
            yield ClassTest.NAME

    def certainty(self, receiver: Receiver, test: ClassTest | None) -> Certainty:
        if not self._settings.binds_calls or not self.can_name(receiver):
            return Certainty.KNOWN_TO_JIT if test is ClassTest.LAZY else Certainty.LIKELY
        if test is ClassTest.LAZY:
            return Certainty.LOCAL
        # A branch may imply a class only because that is final today.
        is_exact = test in (ClassTest.LITERAL, ClassTest.BRANCH) and self._settings.whole_program
        return Certainty.EXACT if is_exact else Certainty.LIKELY

    def may_resolve(self, name: str) -> bool:
        """Whether a literal of the class will link in the host, and load nothing, once an object
        of the class has come."""
        classes = self._linker.classes
        info = classes.find(name)
        if info is None or not self._linker.can_access_class(self.host, info):
            return False
        if self._loaders.differ(self.host.name, name) and not classes.is_jdk(name):
            return False
        own, other = classes.origin(self.host.name), classes.origin(name)
        if other is None and not name.startswith("java/"):
            return False
        if own is None or (other and own.entry.unit == other.entry.unit):
            return True
        # A module may get access later. The JVM would remember a refusal, also for the host's code.
        is_open = not own.entry.modular and not (other and other.entry.modular)
        return is_open or name.encode(errors="replace") not in self._class_file

    @cached_property
    def _class_file(self) -> bytes:
        return self._linker.classes.read(self.host.name) or b""

    def can_name(self, receiver: Receiver) -> bool:
        """A whole program also relies on the class's code, and may ask for it before its time."""
        name = internal_name(receiver.name)
        is_plain = receiver.visible and receiver.kind is ClassKind.ORDINARY
        if not is_plain or not self._linker.classes.find(name):
            return False
        is_trusted = not self._settings.whole_program or self._stability.is_unpatched(name)
        return is_trusted and self.is_built_with(name)

    def is_built_with(self, name: str) -> bool:
        """Whether the host's code may name the class: it must be in the same jar."""
        info = self._linker.classes[name]
        classes, hierarchy = self._linker.classes, self._linker.hierarchy
        needed = hierarchy.supertypes(info.name) - hierarchy.supertypes(self.host.name)
        origins = [classes.origin(name) for name in (self.host.name, *needed)]
        return (
            not classes.is_jdk(info.name)
            and len({origin.entry.unit for origin in origins if origin}) == 1
            and hierarchy.is_settled(info.name)
            and self._linker.can_access_class(self.host, info)
        )


def _may_call_helpers(classes: ClassPath, method: MethodInfo) -> bool:
    """An instance method's helper is one too, since a static call waits for the initializer."""
    if method.access & STATIC:
        return True
    return method.name != CONSTRUCTOR and Local(Op.ASTORE, 0) not in classes.code(method).items
