"""Past a limit, the command refuses an input, under caps that unpacking it would break."""

import os
import resource
import struct
import zipfile
import zlib

import pytest

from jextant_bytecode.archives import limits, open_archive, open_archives
from jextant_bytecode.archives.limits import MIB
from jextant_bytecode.errors import InputError
from tests.support.jvm import run_python
from tests.support.zips import write_zip, zip_bytes

CAPPED = """
import resource
for kind, cap in ("CPU", 15), ("DATA", 1 << 30), ("FSIZE", 64 << 20):
    resource.setrlimit(getattr(resource, "RLIMIT_" + kind), (cap, cap))
from jextant.cli import main
main()
"""


def zeros(names, mebibytes):
    """A valid zip in which each entry unpacks to so many zeros. It takes no time to make."""
    packer, block, crc = zlib.compressobj(wbits=-15), bytes(MIB), 0
    data = (packer.compress(block) + packer.flush(zlib.Z_FULL_FLUSH)) * mebibytes + packer.flush()
    for _ in range(mebibytes):
        crc = zlib.crc32(block, crc)
    fields = struct.pack(
        "<HHHLLLL", 20, 0, zipfile.ZIP_DEFLATED, 0, crc, len(data), mebibytes * MIB
    )
    body, directory = bytearray(), b""
    for name in map(str.encode, names):
        lengths = struct.pack("<HH", len(name), 0)
        directory += b"PK\1\2\0\0" + fields + lengths + struct.pack("<10xL", len(body)) + name
        body += b"PK\3\4" + fields + lengths + name + data
    return bytes(body) + with_end(directory, len(names), len(body))


def with_end(directory, count, offset):
    return directory + struct.pack("<4s4xHHLL2x", b"PK\5\6", count, count, len(directory), offset)


def numbered(pattern, count):
    return [pattern.format(number) for number in range(count)]


def understated_count(count):
    """A directory of that many entries, whose end record says that it has one."""
    return with_end((b"PK\1\2" + struct.pack("<24xH16x", 1) + b"x") * count, 1, 0)


def nested(depth, content):
    for _ in range(depth):
        content = zip_bytes({"WEB-INF/lib/a.jar": content})
    return content


BOMBS = {
    "size": (lambda: zeros(numbered("r{}", 140), 60), "limit of 8,192 MiB"),
    "size, nested": (lambda: nested(3, zeros(numbered("r{}", 140), 60)), "limit of 8,192 MiB"),
    "entries": (lambda: understated_count(2_500_000), "limit of 1,000,000 entries"),
    "nesting": (lambda: nested(200, zip_bytes({})), "deeper than the limit of 4 levels"),
    "one class": (lambda: zeros(["A.class"], 1500), "limit of 64 MiB"),
    "manifest": (lambda: zeros(["META-INF/MANIFEST.MF"], 1500), "limit of 64 MiB"),
    "many classes": (lambda: zeros(numbered("A{}.class", 100), 60), "not a class file"),
}
VARIANTS = ("size, nested", "manifest", "one class")


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=[pytest.mark.slow] * (kind in VARIANTS)) for kind in BOMBS]
)
def test_the_refusal_is_quick_and_small(tmp_path, kind):
    make, cause = BOMBS[kind]
    (tmp_path / "bomb.war").write_bytes(make())
    (tmp_path / "app.jxp").touch()
    line = ("specialize", "bomb.war", "--profile", "app.jxp", "-o", "out")
    # OpenBLAS reserves memory for each core, which would count against the cap.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "JAVA_TOOL_OPTIONS": "-Xms32m"}

    done = run_python(CAPPED, *line, cwd=tmp_path, env=environment, check=False)

    message = done.stderr.splitlines()[-1]
    assert (done.returncode, message[:17]) == (2, "jextant: bomb.war"), done.stderr
    assert cause in message
    assert sorted(path.name for path in tmp_path.iterdir()) == ["app.jxp", "bomb.war"]
    (tmp_path / "bomb.war").unlink()


def test_jars_may_be_nested_up_to_the_limit(tmp_path):
    war, innermost = tmp_path / "a.war", zip_bytes({"A.class": b""})
    war.write_bytes(nested(limits.MAX_NESTED_JARS, innermost))
    with open_archive(war) as archive:
        assert (list(archive.nested), archive.classes) == (["WEB-INF/lib/a.jar"], ())
    war.write_bytes(nested(limits.MAX_NESTED_JARS + 1, innermost))
    with pytest.raises(InputError, match="jars are nested deeper"):
        open_archive(war)


def test_folders_may_be_nested_up_to_the_limit(tmp_path):
    deepest = tmp_path.joinpath(*"a" * limits.MAX_NESTED_FOLDERS)
    deepest.mkdir(parents=True)
    open_archive(tmp_path).close()
    (deepest / "a").mkdir()
    with pytest.raises(InputError, match="its folders are nested deeper than the limit of 256"):
        open_archive(tmp_path)


def test_a_nested_directory_is_not_loaded_if_it_would_pass_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ENTRIES", 10)
    war = write_zip(tmp_path / "a.war", {"WEB-INF/lib/b.jar": understated_count(10)})
    with pytest.raises(InputError, match=r"a\.war: holds more than the limit of 10 entries"):
        open_archive(war)


def test_entries_that_share_their_bytes_are_refused(tmp_path):
    whole = zeros(["a"], 1)
    start = whole.index(b"PK\1\2")
    (tmp_path / "a.jar").write_bytes(whole[:start] + with_end(whole[start:-22] * 50, 50, start))
    with pytest.raises(InputError, match=r"a\.jar: damaged jar: its entries overlap"):
        open_archive(tmp_path / "a.jar")


def test_a_class_path_may_have_more_jars_than_a_process_may_open_by_default(tmp_path):
    jar = write_zip(tmp_path / "a.jar", {"A.class": b"a"})
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, before[1]))
    try:
        with open_archives([jar] * 300) as archives:
            assert [each.read(each.classes[0]) for each in archives] == [b"a"] * 300
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, before)
