"""Whatever a file holds, the reader gives runs that the rest can use, or refuses it by name."""

import json
import struct
import tracemalloc
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jextant_bytecode.errors import InputError
from jextant_profiler.jxp import read_runs, read_sum
from jextant_profiler.merge import merge_files
from jextant_profiler.report import report_run
from jextant_profiler.store import open_store
from jextant_profiler.store.profiles import import_profiles
from tests.profiler.profiles import (
    OPTIONAL_TABLES,
    VERSION_1,
    envelope,
    run_section,
    run_tables,
    section,
)

TABLES = run_tables(**OPTIONAL_TABLES)
SOUND = envelope(run_section(**OPTIONAL_TABLES))
TELLING = [b"\0", b"\1", b"\2", b"\xff", b"\x80", b"\0" * 4, b"\xff" * 4, b"\x7f" + b"\xff" * 7]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing") / "fuzzed.jxp"


@st.composite
def damaged(draw, data):
    start = draw(st.integers(0, len(data)))
    noise = draw(st.sampled_from(TELLING) | st.binary(max_size=8))
    head, tail = data[:start], data[start:]
    overwritten = head + (noise + tail[len(noise) :])[: len(tail)]
    return draw(st.sampled_from([overwritten] * 4 + [head + noise + tail, head, data + data]))


@st.composite
def damaged_tables(draw):
    tags = draw(st.lists(st.sampled_from(list(TABLES)), min_size=1, max_size=2))
    return TABLES | {tag: draw(damaged(TABLES[tag]) | st.none()) for tag in tags}


def is_read(file, content):
    file.write_bytes(content)
    try:
        run = read_sum([file])
    except InputError as error:
        (line,) = str(error).splitlines()
        assert line.startswith(f"{file}: ")
        return False
    json.dumps(report_run(run, run).to_json(), allow_nan=False)
    merged = merge_files([file], file.with_name("merged.jxp")).output
    assert read_sum([merged]) == run
    return True


@settings(max_examples=300)
@given(st.sampled_from([SOUND, VERSION_1.read_bytes()]), st.data())
def test_damage_to_a_file_is_always_noticed(file, sound, data):
    content = data.draw(damaged(sound))

    assert is_read(file, content) == (content == sound)


@settings(max_examples=200)
@given(damaged(run_section(**OPTIONAL_TABLES)) | st.binary(max_size=30))
def test_damaged_sections_behind_a_good_checksum(file, body):
    is_read(file, envelope(body))


@settings(max_examples=600)
@given(damaged_tables())
def test_damaged_tables_behind_a_good_checksum(file, tables):
    if is_read(file, envelope(run_section(**tables))):
        with pytest.raises(EOFError), open_store(file.with_name("fuzzed.db")) as db:
            assert import_profiles(db, [file]) == 1
            raise EOFError  # Rolls the import back.


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"METH": struct.pack(">IIIIqqB", 2, 3, 4, 0, 0, -1, 0)}, "METH has -1 for its calls"),
        ({"METH": struct.pack(">IIIIqqB", 0, 3, 4, 0, 0, 1, 0)}, "METH has 0 for its class"),
        ({"METH": struct.pack(">IIIIqqB", 2, 3, 4, 5, 0, 1, 0)}, "has 5 for its source_file"),
        ({"RCVR": struct.pack(">IIIB?q", 1, 2, 2, 0, True, 1)}, "RCVR has 1 for its site"),
        ({"RCVR": struct.pack(">IIIB?q", 0, 2, 2, 5, True, 1)}, "RCVR has 5 for its kind"),
        ({"RCVR": struct.pack(">IIIB?q", 0, 2, 2, 0, True, 2**62) * 4}, "fewer calls"),
        ({"LOOP": struct.pack(">IIIIiqq", 0, 0, 0, 0, 1, 1, -5)}, "-5 for its iterations"),
        ({"RCHD": struct.pack(">iiiBIIIq", -2, 0, 0, 0, 2, 0, 0, 1)}, "-2 for its method"),
        ({"RCHD": struct.pack(">iiiBIIIq", 0, 0, 0, 7, 2, 0, 0, 1)}, "7 for its way"),
        ({"CALL": b""}, "CALL has the wrong length"),
        ({"RUNS": struct.pack(">qB", 0, 1)}, "RUNS counts 0"),
        ({"SITE": None}, "SITE is missing"),
        ({"more": section(b"CLAS", b"")}, "appears twice"),
        ({"name": "\U0001f600".encode()}, "not modified UTF-8"),
        ({"name": b"a\0"}, "not modified UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_refusal_says_what_is_malformed(file, tables, cause):
    file.write_bytes(envelope(run_section(**tables)))

    with pytest.raises(InputError, match=f"fuzzed.jxp: .* malformed: .*{cause}"):
        list(read_runs(file))


def test_a_zlib_bomb_is_refused_without_being_inflated(file):
    deflater, megabyte = zlib.compressobj(), bytes(1 << 20)
    bomb = b"".join(deflater.compress(megabyte) for _ in range(128)) + deflater.flush()
    file.write_bytes(envelope(section(b"RUN ", bytes(8) + bomb)))

    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"fuzzed\.jxp: .* inflates to more than"):
            list(read_runs(file))
        assert tracemalloc.get_traced_memory()[1] < 48 << 20
    finally:
        tracemalloc.stop()
