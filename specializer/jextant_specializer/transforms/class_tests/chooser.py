"""Chooses the fastest test that can safely recognise a receiver's class in a given method."""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property

from jextant_bytecode.classes import CONSTRUCTOR, ClassVersion, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.instructions import Local
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind, Profile, Receiver
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.cost_model import CostModel
from jextant_specializer.tags import ClassTest
from jextant_specializer.transforms.class_tests.static_state import StaticState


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
    """`has_statics` tells whether the method's tests may keep their state in static fields."""

    def __init__(
        self,
        assumptions: Assumptions,
        cost_model: CostModel,
        static_state: StaticState,
        loaders: ProfiledLoaders,
        method: MethodInfo,
    ):
        self._assumptions, self._linker, self._loaders = assumptions, assumptions.linker, loaders
        self._cost_model, self._method = cost_model, method
        self.host = assumptions.classes[method.owner]
        is_modern = self.host.version >= ClassVersion.CLASS_LITERALS
        may_load = is_modern and assumptions.may_preload
        self._has_literals = may_load and _may_call_helpers(assumptions.classes, method)
        self.has_statics = is_modern and static_state.may_read(method)

    def test_for(self, receiver: Receiver) -> ClassTest | None:
        occasion = (self.host.name, self._method.name, receiver.name)
        return self._cost_model.pick(self._safe_tests(receiver), *occasion)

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
        if not self._cost_model.casts_receivers or not self.can_name(receiver):
            return Certainty.KNOWN_TO_JIT if test is ClassTest.LAZY else Certainty.LIKELY
        if test is ClassTest.LAZY:
            return Certainty.LOCAL
        # A branch may imply a class only because that is final today.
        is_exact = (
            test in (ClassTest.LITERAL, ClassTest.BRANCH) and self._assumptions.is_whole_program
        )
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
        is_trusted = not self._assumptions.is_whole_program or self._assumptions.is_unpatched(name)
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
    if method.is_static:
        return True
    return method.name != CONSTRUCTOR and Local(Op.ASTORE, 0) not in classes.code(method).items
