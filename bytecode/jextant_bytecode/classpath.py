"""The classes of a program: its inputs, its libraries and the JDK."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from jextant_bytecode import bridge
from jextant_bytecode.archives import Archive, ClassEntry, open_archives
from jextant_bytecode.batches import batches
from jextant_bytecode.classes import ClassInfo, MethodInfo, package_of
from jextant_bytecode.errors import InputError
from jextant_bytecode.ir.instructions import Code
from jextant_bytecode.ir.ssa import Ssa, build_ssa
from jextant_bytecode.module_hashes import hash_recorders
from jextant_bytecode.progress import Progress, silent

_BATCH = 256


@dataclass(frozen=True, slots=True)
class ClassLocation:
    """Where a class outside the JDK comes from. Only a class of an input may be rewritten."""

    archive: Archive
    entry: ClassEntry
    is_input: bool


class ClassPath:
    """Finds classes as the JVM does: the JDK owns its packages, then the first archive wins.

    The inputs are read at once, so that damage shows before any work. The rest is read on demand.
    `duplicates` are the names that stand in more than one place.
    """

    def __init__(
        self, inputs: Sequence[Archive], libraries: Sequence[Archive], progress: Progress = silent
    ):
        self.inputs = inputs
        self._libraries = libraries
        self._jdk_packages = bridge.jdk_packages()
        self._origins: dict[str, ClassLocation] = {}
        self.duplicates: set[str] = set()
        for place, archive in enumerate((*inputs, *libraries)):
            is_input = place < len(inputs)
            for entry in archive.classes:
                first = self._origins.get(entry.name)
                if first and first.entry.location != entry.location:
                    self.duplicates.add(entry.name)
                if not self.is_jdk(entry.name):
                    self._origins.setdefault(entry.name, ClassLocation(archive, entry, is_input))
        self._classes: dict[str, ClassInfo | None] = {}
        self._class_code = lru_cache(maxsize=256)(self._decode)
        self._code = lru_cache(maxsize=2048)(self._read_code)
        self._ssa = lru_cache(maxsize=2048)(self._build_ssa)
        names = [name for name, origin in self._origins.items() if origin.is_input]
        for batch in batches(names, self.size, _BATCH):
            progress("Reading classes", len(self._classes), len(names))
            self._describe(batch)
        self.input_classes = tuple(filter(None, map(self.find, names)))

    @cached_property
    def hashed(self) -> dict[Archive, Archive]:
        """Each input that must stay as it is, byte for byte, and a module that records its hash."""
        return hash_recorders(self.inputs, self._libraries)

    def is_jdk(self, name: str) -> bool:
        return package_of(name) in self._jdk_packages

    def origin(self, name: str) -> ClassLocation | None:
        return self._origins.get(name)

    def is_input(self, name: str) -> bool:
        origin = self.origin(name)
        return origin is not None and origin.is_input and self.find(name) is not None

    def protection(self, origin: ClassLocation, *, strip_signatures: bool) -> str | None:
        """Why the jar of a class must not change, if a signature or a hash covers it."""
        if origin.archive in self.hashed:
            return "another module records the hash of this module"
        if origin.entry.signed and not strip_signatures:
            return "the jar is signed; --strip-signatures allows changing it"
        return None

    def is_versioned(self, name: str) -> bool:
        """Whether another Java release finds another class than the one that is read here."""
        origin = self.origin(name)
        return origin is not None and origin.entry.versioned

    def find(self, name: str) -> ClassInfo | None:
        if name not in self._classes:
            self._describe([name])
        return self._classes[name]

    def __getitem__(self, name: str) -> ClassInfo:
        """A class that is known to be there, such as the owner of a `MethodInfo`."""
        info = self.find(name)
        if info is None:
            raise KeyError(name)
        return info

    def read(self, name: str) -> bytes | None:
        if origin := self.origin(name):
            return origin.archive.read(origin.entry)
        return bridge.jdk_class(name) if self.is_jdk(name) else None

    def size(self, name: str) -> int:
        """The length of the file of a class outside the JDK."""
        origin = self._origins[name]
        return origin.archive.size(origin.entry)

    def code(self, method: MethodInfo) -> Code:
        return self._code(method)

    def ssa(self, method: MethodInfo) -> Ssa | None:
        """None for a method without code, or with code that has no SSA form."""
        return self._ssa(method) if method.code_size else None

    def _describe(self, names: Sequence[str]) -> None:
        self._classes.update(dict.fromkeys(names))
        files = {name: content for name in names if (content := self.read(name)) is not None}
        for name, info in zip(files, bridge.describe(list(files.values())), strict=True):
            if isinstance(info, bridge.Damage):
                raise InputError(f"{self._location(name)}: {info.cause}")
            # A class file in the wrong folder is a mere resource: the JVM will not load it.
            self._classes[name] = info if info.name == name else None

    def _decode(self, name: str) -> bridge.ClassCode:
        try:
            return bridge.ClassCode(self[name], self.read(name) or b"")
        except bridge.BridgeError as error:
            raise InputError(f"{self._location(name)}: the class is damaged: {error}") from error

    def _read_code(self, method: MethodInfo) -> Code:
        return self._class_code(method.owner).of(method)

    def _build_ssa(self, method: MethodInfo) -> Ssa | None:
        return build_ssa(self.code(method), method.argument_types)

    def _location(self, name: str) -> str:
        origin = self.origin(name)
        return origin.entry.location if origin else f"the JDK's {name}.class"


@contextmanager
def open_class_path(
    inputs: Sequence[Path],
    libraries: Sequence[Path] = (),
    *,
    exclude: Sequence[Path] = (),
    progress: Progress = silent,
) -> Iterator[ClassPath]:
    """Opens the archives. What `exclude` names below a folder is no part of it."""
    with open_archives([*inputs, *libraries], exclude=exclude) as archives:
        yield ClassPath(archives[: len(inputs)], archives[len(inputs) :], progress)
