"""A folder of classes, listed once so that what is written below it later is no part of it."""

import stat
from collections.abc import Iterator, Sequence
from pathlib import Path

from jextant_bytecode.archives.container import CHUNK_BYTES, Container
from jextant_bytecode.archives.limits import MAX_NESTED_FOLDERS, Quota, check_depth
from jextant_bytecode.errors import naming_os_errors


class Folder(Container):
    """Follows symbolic links as the JVM does; leaves out loops, dead links, pipes and sockets."""

    def __init__(self, path: Path, exclude: Sequence[Path], quota: Quota) -> None:
        self.path = path
        self.location = str(path)
        self.sizes: dict[str, int] = {}
        self.subfolders: list[str] = []
        self._excluded = {excluded.resolve() for excluded in exclude}
        self._quota = quota
        self._list("", (path.resolve(),))

    def locate(self, name: str) -> str:
        return str(self.path / name)

    def chunks(self, name: str) -> Iterator[bytes]:
        with (
            naming_os_errors(self.locate(name), "cannot be read"),
            (self.path / name).open("rb") as file,
        ):
            while chunk := file.read(CHUNK_BYTES):
                yield chunk

    def _list(self, prefix: str, trail: tuple[Path, ...]) -> None:
        """`trail` has the real path of each folder from the top down to this one."""
        check_depth(self.location, "its folders", len(trail) - 1, MAX_NESTED_FOLDERS)
        for child in sorted(trail[-1].iterdir()):
            if not child.exists():
                continue
            real = child.resolve() if child.is_symlink() else child
            if real in self._excluded or real in trail:
                continue
            name = prefix + child.name
            status = real.stat()
            if stat.S_ISDIR(status.st_mode):
                self._quota.spend(1, 0)
                self.subfolders.append(name)
                self._list(name + "/", (*trail, real))
            elif stat.S_ISREG(status.st_mode):
                self._quota.spend(1, status.st_size)
                self.sizes[name] = status.st_size
