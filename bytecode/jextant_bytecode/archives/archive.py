"""One input: a jar, a war or a folder of classes, with the jars nested in it."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from pathlib import Path

from jextant_bytecode.archives.container import Container
from jextant_bytecode.archives.folders import Folder
from jextant_bytecode.archives.jars import Jar, open_file
from jextant_bytecode.archives.limits import Quota
from jextant_bytecode.archives.nested_jars import NestedJars
from jextant_bytecode.archives.spool import Spool
from jextant_bytecode.archives.units import (
    CLASS_ROOTS,
    ClassEntry,
    classes_under,
    is_signed,
    unit_of,
)
from jextant_bytecode.errors import InputError

# Room beside the archives for what the process has open already, and for its JVM.
_SPARE_FILES = 256


class Archive(AbstractContextManager["Archive"]):
    """An input that `open_archive` has opened, for use by one thread at a time.

    `classes` is in class path order: where two units hold one name, the JVM loads the first.
    """

    def __init__(self, path: Path, top: Container, nested: dict[str, Jar], files: ExitStack):
        self.path = path
        self.top = top
        self.nested = nested
        self._files = files
        units: list[tuple[Container, str]] = [(top, root) for root in ("", *CLASS_ROOTS)]
        units += [(jar, "") for jar in nested.values()]
        self._units = units
        self._places = {
            entry: (container, name)
            for container, root in units
            for entry, name in classes_under(
                container, root, signed=is_signed(top) or is_signed(container)
            )
        }
        self.classes: Sequence[ClassEntry] = tuple(self._places)

    def place(self, entry: ClassEntry) -> tuple[Container, str]:
        """The jar or folder that holds a class, and the name of its file there."""
        return self._places[entry]

    def read(self, entry: ClassEntry) -> bytes:
        container, name = self.place(entry)
        return container.read(name)

    def size(self, entry: ClassEntry) -> int:
        container, name = self.place(entry)
        return container.sizes[name]

    def resource(self, name: str) -> bytes | None:
        """The file of this name, counted from the root of the archive, if there is one."""
        return self.top.read(name) if name in self.top.sizes else None

    def resources(self, prefix: str) -> Iterator[tuple[str, bytes]]:
        """The files of every unit whose names start with `prefix`, by the rest of their names."""
        for container, root in self._units:
            for name in container.sizes:
                if name.startswith(root + prefix):
                    yield name.removeprefix(root + prefix), container.read(name)

    def units_with(self, name: str) -> list[str]:
        """The locations of the units that have a file of this name."""
        return [unit_of(each, root) for each, root in self._units if root + name in each.sizes]

    def close(self) -> None:
        self._files.close()

    def __exit__(self, *exception: object) -> None:
        self.close()


def open_archive(path: Path, *, exclude: Sequence[Path] = ()) -> Archive:
    """Opens a jar, a war or a folder. What `exclude` names below a folder is no part of it."""
    files = ExitStack()
    with ExitStack() as on_failure:
        on_failure.push(files)
        try:
            archive = _open(path, exclude, files)
        except OSError as error:
            culprit = error.filename or path
            raise InputError(f"{culprit}: cannot be read: {error.strerror or error}") from error
        on_failure.pop_all()
    return archive


@contextmanager
def open_archives(
    paths: Sequence[Path], *, exclude: Sequence[Path] = ()
) -> Iterator[list[Archive]]:
    """Opens them all at once, even if they are more than a process may open by default."""
    _allow_open_files(2 * len(paths) + _SPARE_FILES)  # A jar, and the spool of its nested ones.
    with ExitStack() as files:
        yield [files.enter_context(open_archive(path, exclude=exclude)) for path in paths]


def _allow_open_files(count: int) -> None:
    """Raises the limit on open files, as the JVM does for itself. On macOS it begins at 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < count:
            with suppress(ValueError, OSError):
                resource.setrlimit(
                    resource.RLIMIT_NOFILE, (hard if 0 <= hard < count else count, hard)
                )


def _open(path: Path, exclude: Sequence[Path], files: ExitStack) -> Archive:
    quota = Quota(str(path))
    top: Container
    if path.is_dir():
        top = Folder(path, exclude, quota)
    else:
        top = Jar(files.enter_context(open_file(path)), str(path), quota)
        top.check()
    nested_jars = NestedJars(quota, files.enter_context(closing(Spool())))
    return Archive(path, top, nested_jars.open_libraries(top), files)
