"""Checks the size of a jar's central directory before zipfile spends memory on each entry."""

import os
import struct
from typing import IO

from jextant_bytecode.archives import limits

_RECORD_MAGIC = b"PK\x01\x02"
_END_MAGIC = b"PK\x05\x06"
_END64_MAGIC = b"PK\x06\x06"
_END = struct.Struct("<10xHL6x")  # Entries and bytes in the directory.
_END64 = struct.Struct("<32xQQ28x")  # The same in Zip64, with the locator that follows it.
_MIN_RECORD_BYTES = 46
_MAX_COMMENT_BYTES = 0xFFFF


def check_directory(file: IO[bytes], location: str, quota: limits.Quota) -> None:
    """Refuses a directory that is past a limit. Any other fault is left for zipfile to find."""
    size = file.seek(0, os.SEEK_END)
    start = file.seek(max(0, size - _MAX_COMMENT_BYTES - _END.size - _END64.size))
    tail = file.read()
    end = tail.rfind(_END_MAGIC)
    if not 0 <= end <= len(tail) - _END.size:
        return
    layout = _END
    if end >= _END64.size and tail.startswith(_END64_MAGIC, end - _END64.size):
        layout, end = _END64, end - _END64.size
    entries, length = layout.unpack_from(tail, end)
    quota.check_room(entries)
    limits.check_size(location, "its directory", length, limits.MAX_DIRECTORY_BYTES)
    # Neither zipfile nor the JVM goes by the stated count: old tools let it wrap at 65,536.
    if length // _MIN_RECORD_BYTES > quota.spare_entries:
        file.seek(max(0, start + end - length))
        quota.check_room(file.read(length).count(_RECORD_MAGIC))
