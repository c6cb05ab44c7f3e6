"""The outer layer of a profile: header, sections and checksum."""

import io
import struct
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from jextant_bytecode.errors import InputError

MAGIC = b"\x89JXP\r\n\x1a\n"
VERSION = 1
RUN = b"RUN "
_HEADER = struct.Struct(">8sHQ")
_SECTION = struct.Struct(">4sI")
_CHECKSUM = struct.Struct(">I")
_CHUNK = 1 << 20


class ProfileError(InputError):
    """A file is missing, damaged, or not a profile of a known version."""


def read_sections(path: Path) -> Iterator[tuple[bytes, bytes]]:
    """Checks a profile's kind, version, length and checksum, and yields its sections one by one.

    The agent replaces a profile by renaming, so the open file stays the one that was checked.
    """
    try:
        with path.open("rb") as opened:
            start = opened.read(len(MAGIC))
            if not start:
                raise ProfileError(f"{path}: not a jextant profile: the file is empty")
            if not MAGIC.startswith(start):
                raise ProfileError(f"{path}: not a jextant profile; `jextant record` makes one")
            file = opened if opened.seekable() else io.BytesIO(start + opened.read())
            length = _check(path, file)
            file.seek(_HEADER.size)
            yield from sections(file, length - _HEADER.size - _CHECKSUM.size)
    except FileNotFoundError:
        raise ProfileError(f"{path}: no such file") from None
    except IsADirectoryError:
        raise ProfileError(f"{path}: a folder, not a jextant profile") from None
    except OSError as error:
        raise ProfileError(f"{path}: cannot read the profile: {error.strerror}") from error


def sections(stream: BinaryIO, size: int) -> Iterator[tuple[bytes, bytes]]:
    """The tag and content of each section in the next `size` bytes."""
    while size:
        if size < _SECTION.size:
            raise ValueError("a section is cut short")
        tag, length = _SECTION.unpack(stream.read(_SECTION.size))
        size -= _SECTION.size + length
        if size < 0:
            raise ValueError("a section runs past the end")
        yield tag, stream.read(length)


def section(tag: bytes, content: bytes) -> bytes:
    return _SECTION.pack(tag, len(content)) + content


def enclose(runs: Iterable[bytes]) -> bytes:
    """A whole profile file, made of encoded runs."""
    body = b"".join(section(RUN, run) for run in runs)
    data = _HEADER.pack(MAGIC, VERSION, _HEADER.size + len(body) + _CHECKSUM.size) + body
    return data + _CHECKSUM.pack(zlib.crc32(data))


def _check(path: Path, file: BinaryIO) -> int:
    """Checks the version, the length and the checksum, and returns the length."""
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    if size < _HEADER.size + _CHECKSUM.size:
        raise ProfileError(f"{path}: the profile is truncated, at {size} bytes")
    header = file.read(_HEADER.size)
    _, version, length = _HEADER.unpack(header)
    if version > VERSION:
        raise ProfileError(
            f"{path}: the profile has format version {version}, and this jextant reads up to "
            f"{VERSION}; use a newer jextant"
        )
    if size < length:
        raise ProfileError(f"{path}: the profile is truncated, at {size} of {length} bytes")
    checksum, end = zlib.crc32(header), size - _CHECKSUM.size
    for position in range(_HEADER.size, end, _CHUNK):
        checksum = zlib.crc32(file.read(min(_CHUNK, end - position)), checksum)
    if _CHECKSUM.pack(checksum) != file.read():
        raise ProfileError(f"{path}: the profile is damaged: its checksum does not match")
    if size > length:
        raise ProfileError(f"{path}: the profile is damaged: it has {size} bytes, not {length}")
    return size
