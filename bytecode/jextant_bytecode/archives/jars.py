"""A jar or war, checked on opening so that later steps can trust its directory."""

import os
import re
import struct
import zlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from jextant_bytecode.archives import limits
from jextant_bytecode.archives.container import CHUNK_BYTES, Container, escapes
from jextant_bytecode.archives.directory import check_directory
from jextant_bytecode.archives.manifest import MANIFEST, main_attributes
from jextant_bytecode.errors import InputError, naming_os_errors

# What zipfile and zlib raise for bytes that make no sense.
_DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError)
_ENTRY_MAGIC = b"PK\x03\x04"
_ENTRY_HEADER = struct.Struct("<26xHH")  # The lengths of the name and the extra fields.
_ENCRYPTED = 0x41
_SIGNATURE_FILE = re.compile(r"META-INF/(SIG-[^/]*|[^/]*\.(SF|RSA|DSA|EC))", re.IGNORECASE)


class Jar(Container):
    """A jar in `file`, which the caller closes. Of two entries of one name, the last counts."""

    def __init__(self, file: IO[bytes], location: str, quota: limits.Quota) -> None:
        self.file = file
        self.location = location
        self._quota = quota
        check_directory(file, location, quota)
        self.zip = _open_zip(file, location)
        self.sizes = {i.filename: i.file_size for i in self.zip.infolist() if not _is_folder(i)}

    def locate(self, name: str) -> str:
        return f"{self.location}!/{name}"

    def chunks(self, name: str) -> Iterator[bytes]:
        return self.entry_chunks(self.zip.getinfo(name))

    def entry_chunks(self, info: ZipInfo) -> Iterator[bytes]:
        try:
            with self.zip.open(info) as entry:
                # Sized reads keep an entry that lies about its size from filling the memory.
                while chunk := entry.read(CHUNK_BYTES):
                    yield chunk
        except (*_DAMAGE, OSError) as error:
            cause = str(error) or "it ends early"
            raise InputError(f"{self.locate(info.filename)}: damaged entry: {cause}") from error

    def packed_chunks(self, info: ZipInfo) -> Iterator[bytes]:
        """An entry's content as it stands in the file. Raises InputError if it is damaged."""
        for _ in self.entry_chunks(info):
            pass
        self.file.seek(info.header_offset)
        self.file.seek(sum(_ENTRY_HEADER.unpack(self.file.read(_ENTRY_HEADER.size))), os.SEEK_CUR)
        for done in range(0, info.compress_size, CHUNK_BYTES):
            yield self.file.read(min(CHUNK_BYTES, info.compress_size - done))

    @cached_property
    def manifest_name(self) -> str | None:
        return next((name for name in self.sizes if name.upper() == MANIFEST), None)

    @cached_property
    def attributes(self) -> dict[str, str]:
        return main_attributes(self.read(self.manifest_name)) if self.manifest_name else {}

    @cached_property
    def signature_files(self) -> tuple[str, ...]:
        """The files that sign the jar, if any. Spring Boot's lone `BOOT.SF` is only a marker."""
        names = tuple(filter(_SIGNATURE_FILE.fullmatch, self.sizes))
        kinds = {name.upper().endswith(".SF") for name in names}
        return names if kinds == {True, False} else ()

    def preamble(self) -> bytes:
        """What precedes the first entry: a launch script, or nothing."""
        size = min((info.header_offset for info in self.zip.infolist()), default=self.zip.start_dir)
        if size < 0:
            raise InputError(f"{self.location}: damaged jar: an entry starts before the file does")
        limits.check_size(self.location, "the launch script", size, limits.MAX_LOADED_BYTES)
        self.file.seek(0)
        return self.file.read(size)

    def check(self) -> None:
        """Refuses a jar that is cut short, too large, or has an entry that cannot be trusted."""
        infos = self.zip.infolist()
        self._quota.spend(len(infos), sum(info.file_size for info in infos))
        preamble = self.preamble()
        # When a jar is cut short just after a stored jar inside it, the directory of the inner one
        # is found instead, and the outer entries look like a launch script.
        if preamble.startswith((_ENTRY_MAGIC, b"#!")) and _ENTRY_MAGIC in preamble:
            raise InputError(f"{self.location}: truncated jar: its directory is missing")
        for info in infos:
            if fault := _fault(info):
                raise InputError(f"{self.location}: entry {info.orig_filename!r} {fault}")
        if sum(info.compress_size for info in infos) > self.zip.start_dir:
            raise InputError(f"{self.location}: damaged jar: its entries overlap")


def read_manifest(path: Path) -> dict[str, str]:
    """The main attributes of a jar, by their names in lower case; empty with no manifest."""
    with naming_os_errors(path, "cannot be read"), open_file(path) as file:
        return Jar(file, str(path), limits.Quota(str(path))).attributes


def open_file(path: Path) -> IO[bytes]:
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if not path.is_file():  # Opening a pipe would block.
        raise InputError(f"{path}: not a jar or a war: it is not a regular file")
    return path.open("rb")


def _is_folder(info: ZipInfo) -> bool:
    return info.filename.endswith("/")


def _fault(info: ZipInfo) -> str | None:
    if escapes(info.orig_filename):
        return "escapes its folder"
    if not info.orig_filename or "\0" in info.orig_filename:
        return "has no valid name"
    if info.flag_bits & _ENCRYPTED:
        return "is encrypted"
    if info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        return f"uses compression method {info.compress_type}, which the JVM cannot read"
    return None


def _open_zip(file: IO[bytes], location: str) -> ZipFile:
    try:
        # The JVM reads names as UTF-8 whatever the entry's flag says.
        return ZipFile(file, metadata_encoding="utf-8")
    except _DAMAGE as error:
        raise InputError(f"{location}: {_diagnose(file, error)}") from error


def _diagnose(file: IO[bytes], error: Exception) -> str:
    file.seek(0)
    head = file.read(CHUNK_BYTES)
    if not head:
        return "the file is empty"
    if head.startswith(b"\xca\xfe\xba\xbe"):
        return "a single class file; name the jar or the folder that holds its package"
    if isinstance(error, UnicodeDecodeError):
        return "damaged jar: an entry's name is not UTF-8"
    if head.startswith((b"PK", b"#!")) and _ENTRY_MAGIC in head:
        return "truncated or damaged jar: its directory cannot be read"
    return "not a jar, a war or a folder of classes"
