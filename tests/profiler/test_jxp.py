import struct

import pytest

from jextant_bytecode.errors import InputError
from jextant_profiler.jxp import read_profiles, read_runs
from jextant_profiler.profile import (
    Caller,
    CallingContext,
    ClassKind,
    ClassLoad,
    LoopProfile,
    Mode,
    Reached,
    ReachKind,
    Receiver,
)
from tests.profiler.profiles import (
    METHOD,
    OPTIONAL_TABLES,
    VERSION_1,
    envelope,
    run_section,
    run_tables,
    section,
    write_profile,
)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "app.jxp"


def refusal(path):
    """The cause in the one line that refuses a file."""
    with pytest.raises(InputError) as raised:
        read_profiles([VERSION_1, path])
    (line,) = str(raised.value).splitlines()
    assert line.startswith(f"{path}: ")
    return line.removeprefix(f"{path}: ")


def test_version_1_stays_readable():
    (run,) = read_runs(VERSION_1)

    assert (run.label, run.exact) == ("sample", True)
    assert (run.runs, run.modes, run.partial) == (1, {Mode.EXACT}, False)
    assert {(loaded.name, loaded.source) for loaded in run.profile.classes} == {
        ("Sample" + nested, None) for nested in ("", "$Animal", "$Dog", "$Puppy")
    }
    (method,) = [entry for entry in run.profile.methods if entry.method.name == "zählen"]
    (site,) = method.sites
    assert (method.calls, str(site.site), site.calls) == (4, "Sample.zählen(Sample.java:23)", 100)
    function, proxy = "Sample$$Lambda$main#7", "$Proxy(Sample$Animal)"
    assert site.receivers == (
        Receiver("Sample$Dog", ClassKind.ORDINARY, 40, "Sample$Dog", True),
        Receiver("Sample$Puppy", ClassKind.ORDINARY, 30, "Sample$Dog", True),
        Receiver(function, ClassKind.LAMBDA, 20, function, False),
        Receiver(proxy, ClassKind.PROXY, 10, proxy, False),
    )


def test_the_optional_tables(file):
    (run,) = read_runs(write_profile(file, **OPTIONAL_TABLES))

    assert (run.runs, run.modes, run.partial) == (3, {Mode.SAMPLED, Mode.EXACT}, True)
    (method,) = run.profile.methods
    assert method.sites[0].descriptor == "()V"
    assert method.sites[0].contexts == (
        CallingContext("App", Caller(METHOD, -7, 1, 12), "App", 9),
        CallingContext(None, None, "App", 5),
    )
    assert method.loops == (LoopProfile(1, 2, 3, 14, 5, 60),)
    assert run.profile.loads == (ClassLoad("App", ClassKind.PROXY, "label", None, None, 1700, 2),)
    assert run.profile.reached == (
        Reached(ReachKind.SERVICE, "App", None, 1, None),
        Reached(ReachKind.CALL, "App", METHOD, 8, Caller(METHOD, None, 6, 15)),
    )


def test_a_class_is_transformed_if_any_run_says_so(file, tmp_path):
    silent, marked = write_profile(file), write_profile(tmp_path / "marked.jxp", XFRM=b"\x01")

    def marks(*files):
        return [loaded.transformed for loaded in read_profiles(files).classes]

    assert (marks(silent), marks(silent, marked), marks(marked, silent)) == (
        [False],
        [True],
        [True],
    )


def test_a_method_that_was_entered_before_counting_began_keeps_its_sites(file):
    write_profile(file, METH=struct.pack(">IIIIqqB", 2, 3, 4, 0, 0, 0, 0))

    (method,) = read_profiles([file]).methods

    assert (method.calls, method.sites[0].calls) == (0, 1)


def test_rows_that_repeat_are_summed(file):
    twice = {tag: run_tables()[tag] * 2 for tag in ("CLAS", "METH", "SITE")}

    (run,) = read_runs(write_profile(file, **twice))

    (method,) = run.profile.methods
    assert (len(run.profile.classes), method.calls, method.sites[0].calls) == (1, 2, 2)


def test_runs_and_files_are_summed(file, tmp_path):
    file.write_bytes(envelope(run_section(run_id=1, calls=1), run_section(run_id=2, calls=20)))
    other = write_profile(tmp_path / "other.jxp", run_id=3, calls=300)

    (method,) = read_profiles([file, other]).methods

    assert method.calls == method.sites[0].calls == method.sites[0].receivers[0].calls == 321


def test_unknown_sections_and_tables_are_skipped(file, tmp_path):
    file.write_bytes(envelope(section(b"NEXT", b"later"), run_section(MORE=b"later")))

    assert read_profiles([file]) == read_profiles([write_profile(tmp_path / "plain.jxp")])


def test_names_are_modified_utf8(file):
    nul, lone, pair = b"\xc0\x80", b"\xed\xa0\x80", b"\xed\xa0\xbd\xed\xb8\x80"

    (method,) = read_profiles([write_profile(file, name=nul + lone + b"-" + pair)]).methods

    assert method.method.name == "\0\ud800-\U0001f600"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"PK\x03\x04 a jar", "not a jextant profile"),
        (envelope(version=2), "format version 2"),
        (envelope() + b"more", "checksum"),
        (envelope(b"RUN \xff\xff\xff\xff"), "malformed"),
        (envelope(section(b"RUN ", b"12345678 not deflated")), "malformed"),
        (envelope(run_section(name=b"\xff")), "malformed"),
        (envelope(run_section(INFO=b"")), "malformed"),
        (envelope(run_section(METH=b"short")), "malformed"),
        (envelope(run_section(CLAS=struct.pack(">IIq", 99, 0, 0))), "malformed"),
        (envelope(run_section(SITE=struct.pack(">IIIiq", 7, 0, 3, 1, 1))), "malformed"),
        (envelope(run_section(RCVR=struct.pack(">IIIB?q", 0, 2, 2, 0, True, 2))), "malformed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_content_is_refused(file, content, cause):
    file.write_bytes(content)

    assert cause in refusal(file)


def test_a_missing_file_and_a_folder_are_refused(file, tmp_path):
    assert refusal(file) == "no such file"
    assert refusal(tmp_path) == "a folder, not a jextant profile"


def test_every_truncation_is_called_one(file):
    whole = VERSION_1.read_bytes()
    for length in range(1, len(whole)):
        file.write_bytes(whole[:length])
        assert "truncated" in refusal(file)


def test_no_changed_byte_goes_unnoticed(file):
    whole = VERSION_1.read_bytes()
    for position, byte in enumerate(whole):
        file.write_bytes(whole[:position] + bytes([byte ^ 0x10]) + whole[position + 1 :])
        assert refusal(file)
