"""Holds the jars nested in an archive in one temporary file.

A zip file needs random access, which a compressed entry lacks. An application nests hundreds of
jars, too many to give each its own open file or to keep them all in memory.
"""

import io
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from typing import IO, Any

from jextant_bytecode.errors import InputError


class Spool:
    def __init__(self) -> None:
        self._file: IO[bytes] | None = None

    def add(self, chunks: Iterable[bytes]) -> IO[bytes]:
        """Stores the content, and returns it as a seekable file of its own."""
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives until `close`)
            start = self._file.seek(0, os.SEEK_END)
            for chunk in chunks:
                self._file.seek(0, os.SEEK_END)  # The chunks may be read from this very file.
                self._file.write(chunk)
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"{tempfile.gettempdir()}: cannot hold the nested jars: {error.strerror};"
                " TMPDIR names another folder"
            ) from error
        return io.BufferedReader(_FileSlice(self._file, start, self._file.tell() - start))

    def close(self) -> None:
        if self._file is not None:
            # After a write has failed, closing tries it again.
            with suppress(OSError):
                self._file.close()


class _FileSlice(io.RawIOBase):
    """A range of another file."""

    def __init__(self, file: IO[bytes], start: int, size: int) -> None:
        self._file = file
        self._start = start
        self._size = size
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        origins = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._size}
        if origins[whence] + offset < 0:
            raise OSError("seek before the start of the file")
        self._position = origins[whence] + offset
        return self._position

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._start + self._position)
        data = self._file.read(max(0, min(len(buffer), self._size - self._position)))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
