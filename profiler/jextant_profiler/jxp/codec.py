"""Encodes and decodes the tables of one run. Decoding checks everything that it reads."""

import io
import struct
import zlib
from collections.abc import Mapping, Sequence

import numpy as np

from jextant_profiler.jxp.envelope import section, sections
from jextant_profiler.jxp.layout import MODE_FLAGS, SITES, TABLES, Column, TableLayout
from jextant_profiler.jxp.strings import decode_strings, encode_strings
from jextant_profiler.jxp.tables import Columns, Header, Tables
from jextant_profiler.profile import Mode

LARGEST_RUN = 1 << 30
_ID = struct.Struct(">q")
_INFO = struct.Struct(">Iqq?")
_RUNS = struct.Struct(">qB")
_REQUIRED = (b"STRS", b"INFO", *(table.tag for table in TABLES if table.required))


def decode_run(content: bytes) -> tuple[Header, Tables]:
    """Raises ValueError, which says how the content breaks the format."""
    found = _split(_inflate(content[_ID.size :]))
    strings = [None, *decode_strings(found[b"STRS"])]
    tables = Tables(strings, {table: _decode_table(table, found) for table in TABLES})
    for table in TABLES:
        for column in table.columns:
            _check_range(tables, table, column)
    if (tables[SITES]["calls"] < tables.receiver_calls()).any():
        raise ValueError("a site has fewer calls than its receivers")
    return _decode_header(_ID.unpack_from(content)[0], found, strings), tables


def encode_run(header: Header, tables: Tables) -> bytes:
    """Raises ValueError if the run is too large to be read again."""
    strings = [text for text in tables.strings if text is not None] + [header.label]
    found = {
        b"STRS": encode_strings(strings),
        b"INFO": _INFO.pack(len(strings), header.started, header.saved, header.exact),
        b"RUNS": _RUNS.pack(header.runs, header.flags),
    }
    for table in TABLES:
        for tag, columns in table.parts.items():
            rows = np.empty(tables.size(table), _row_type(columns))
            for column in columns:
                rows[column.name] = tables[table][column.name]
            found[tag] = rows.tobytes()
    data = b"".join(section(tag, content) for tag, content in found.items())
    if len(data) > LARGEST_RUN:
        raise ValueError("a run holds at most 1 GiB")
    compressed = zlib.compress(data)
    if len(data) > _inflated_limit(compressed):
        compressed = zlib.compress(data, level=0)
    return _ID.pack(header.id) + compressed


def _inflated_limit(compressed: bytes) -> int:
    """Keeps a small file from filling the memory. Real runs inflate less than tenfold."""
    return min(LARGEST_RUN, (4 << 20) + 100 * len(compressed))


def _inflate(compressed: bytes) -> bytes:
    inflater, limit = zlib.decompressobj(), _inflated_limit(compressed)
    try:
        data = inflater.decompress(compressed, limit + 1)
    except zlib.error as error:
        raise ValueError("a run is not a zlib stream") from error
    if len(data) > limit:
        raise ValueError(f"a run of {len(compressed):,} bytes inflates to more than {limit:,}")
    if not inflater.eof:
        raise ValueError("a run is cut short")
    return data


def _split(data: bytes) -> dict[bytes, bytes]:
    found = {}
    for tag, content in sections(io.BytesIO(data), len(data)):
        if tag in found:
            raise ValueError("a table appears twice")
        found[tag] = content
    for tag in _REQUIRED:
        if tag not in found:
            raise ValueError(f"{tag.decode()} is missing")
    return found


def _decode_header(
    run_id: int, found: Mapping[bytes, bytes], strings: Sequence[str | None]
) -> Header:
    for tag, row in ((b"INFO", _INFO), (b"RUNS", _RUNS)):
        if tag in found and len(found[tag]) != row.size:
            raise ValueError(f"{tag.decode()} is not one row")
    number, started, saved, exact = _INFO.unpack(found[b"INFO"])
    if number >= len(strings) or (label := strings[number]) is None:
        raise ValueError("INFO has no label")
    runs, flags = 1, MODE_FLAGS[Mode.EXACT if exact else Mode.SAMPLED]
    if b"RUNS" in found:
        runs, flags = _RUNS.unpack(found[b"RUNS"])
    if runs < 1:
        raise ValueError(f"RUNS counts {runs} runs")
    return Header(run_id, label, started, saved, exact, runs, flags)


def _decode_table(table: TableLayout, found: Mapping[bytes, bytes]) -> Columns:
    decoded: Columns = {}
    size = len(found.get(table.tag, b"")) // _row_type(table.parts[table.tag]).itemsize
    for tag, columns in table.parts.items():
        row = _row_type(columns)
        if tag in found and len(found[tag]) != size * row.itemsize:
            raise ValueError(f"{tag.decode()} has the wrong length")
        rows = np.frombuffer(found[tag], row) if tag in found else np.zeros(size, row)
        decoded |= {column.name: rows[column.name].astype(np.int64) for column in columns}
    return decoded


def _row_type(columns: Sequence[Column]) -> np.dtype[np.void]:
    return np.dtype([(column.name, column.stored) for column in columns])


def _check_range(tables: Tables, table: TableLayout, column: Column) -> None:
    greatest = column.greatest
    if column.is_string:
        greatest = len(tables.strings) - 1
    elif column.parent:
        greatest = tables.size(column.parent) - 1
    values = tables[table][column.name]
    wrong = (values < column.least) | (values > greatest)
    if wrong.any():
        tag, row = (column.own_tag or table.tag).decode(), wrong.argmax()
        raise ValueError(f"row {row} of {tag} has {values[row]} for its {column.name}")
