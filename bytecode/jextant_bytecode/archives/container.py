"""What a jar and a folder have in common: files that are found by a relative name."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping

from jextant_bytecode.archives.limits import MAX_LOADED_BYTES, MIB, check_size

CHUNK_BYTES = MIB
_ESCAPE = re.compile(r"^[/\\].|^[A-Za-z]:[/\\]|(^|[/\\])\.\.([/\\]|$)")


def escapes(name: str) -> bool:
    """Whether unpacking an entry of this name would write outside the folder, on any system."""
    return _ESCAPE.search(name) is not None


class Container(ABC):
    """A jar or a folder. `sizes` has its files, without the folders, in their stored order."""

    location: str
    sizes: Mapping[str, int]

    @abstractmethod
    def locate(self, name: str) -> str:
        """Where a file is, for messages."""

    @abstractmethod
    def chunks(self, name: str) -> Iterator[bytes]:
        """A file's content, in pieces. Raises InputError if it cannot be read."""

    def read(self, name: str) -> bytes:
        check_size(self.locate(name), "the entry", self.sizes[name], MAX_LOADED_BYTES)
        return b"".join(self.chunks(name))
