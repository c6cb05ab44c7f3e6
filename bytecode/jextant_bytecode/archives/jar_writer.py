"""Writes a jar again with some entries changed, and all else about it as it was."""

import copy
import struct
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from jextant_bytecode.archives.jars import Jar

# New content for a file: its bytes, or a temporary file that has them. None removes the file.
Changes = Mapping[str, bytes | Path | None]

# Fixed, so that the output does not depend on the clock. February is after 1980 in any time zone.
_ADDED_AT = (1980, 2, 1, 0, 0, 0)
_FIELD_HEADER = struct.Struct("<HH")
_ZIP64_FIELD = 1
_SIZES_FOLLOW = 0x8


def repack(jar: Jar, changes: Changes, output: IO[bytes]) -> None:
    """Writes the changed jar. Entries keep their place, and new ones follow, sorted by name."""
    output.write(jar.preamble())
    with ZipFile(output, "w") as packed, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Duplicate name")  # The input had them too.
        packed.comment = jar.zip.comment
        added = [_new_info(name) for name in sorted(changes) if name not in jar.sizes]
        for info in [*jar.zip.infolist(), *added]:
            if info.filename not in changes:
                _copy(packed, info, jar.packed_chunks(info), output)
            elif isinstance(content := changes[info.filename], bytes):
                _write(packed, info, len(content), [content])
            elif content is not None:
                with content.open("rb") as file:
                    _write(packed, info, content.stat().st_size, file)


def _new_info(name: str) -> ZipInfo:
    info = ZipInfo(name, _ADDED_AT)
    info.compress_type = ZIP_DEFLATED
    info.create_system = 0  # As the JDK's jar tool has it; the default depends on the platform.
    return info


def _copy(packed: ZipFile, original: ZipInfo, chunks: Iterable[bytes], output: IO[bytes]) -> None:
    """Adds content that is compressed already. zipfile would compress it again, at great cost."""
    info = copy.copy(original)
    info.extra = _without_zip64_field(original.extra)
    info.flag_bits &= ~_SIZES_FOLLOW
    info.header_offset = output.tell()
    output.write(info.FileHeader())
    output.writelines(chunks)
    packed.filelist.append(info)
    packed.start_dir = output.tell()


def _write(packed: ZipFile, original: ZipInfo, size: int, chunks: Iterable[bytes]) -> None:
    info = copy.copy(original)
    info.file_size = size  # Tells zipfile beforehand whether the entry needs Zip64.
    info.extra = _without_zip64_field(original.extra)
    with packed.open(info, "w") as entry:
        entry.writelines(chunks)
    # zipfile makes up permissions for an entry that has none; the directory is written later.
    info.external_attr = original.external_attr


def _without_zip64_field(extra: bytes) -> bytes:
    """Drops the field with the old sizes and offset. zipfile adds a new one where needed."""
    kept = b""
    while len(extra) >= _FIELD_HEADER.size:
        tag, length = _FIELD_HEADER.unpack_from(extra)
        end = _FIELD_HEADER.size + length
        if tag != _ZIP64_FIELD:
            kept += extra[:end]
        extra = extra[end:]
    return kept + extra
