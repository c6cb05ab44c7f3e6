import os
import shutil
import subprocess
import time
import zipfile

import pytest

from jextant_bytecode.archives import open_archive, write_archive
from jextant_bytecode.errors import InputError
from tests.support.jvm import DEFAULT_JDK, TIMEOUT, javac, run_java
from tests.support.zips import MANIFEST, jdk_tool, read_tree, sign, write_tree, write_zip, zip_bytes

MAIN = (
    'package a; public class Main { public static void main(String[] x) { System.out.print("old");'
    " } }"
)
SCRIPT = b'#!/bin/sh\nexec "$JAVA" -Xmx64m -jar "$0" "$@"\n'
PLAN = {"META-INF/jextant/plan": b"plan"}


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    folder = javac({"a/Main.java": MAIN}, tmp_path_factory.mktemp("program") / "classes")
    return write_tree(folder, {"a/größe.txt": b"resource"})


@pytest.fixture(scope="module")
def plain_jar(classes):
    jar = classes.with_name("plain.jar")
    jdk_tool("jar", "cfe", jar, "a.Main", "-C", classes, ".")
    return jar


@pytest.fixture(scope="module")
def signed_jar(plain_jar):
    return sign(shutil.copy(plain_jar, plain_jar.with_name("signed.jar")))


def rewrite(source, destination, added=None, **options):
    """Writes a copy in which every class that says "old" says "new"."""
    with open_archive(source) as archive:
        old = {entry: archive.read(entry) for entry in archive.classes}
        new = {entry: data.replace(b"old", b"new") for entry, data in old.items() if b"old" in data}
        write_archive(archive, destination, new, added or {}, **options)
    return destination


def metadata(jar):
    with zipfile.ZipFile(jar) as archive:
        return [
            (i.filename, i.date_time, i.compress_type, i.external_attr, i.extra, i.comment)
            for i in archive.infolist()
        ]


def read_entry(jar, name):
    with zipfile.ZipFile(jar) as archive:
        return archive.read(name)


def test_with_nothing_to_change_the_copy_is_exact(signed_jar, tmp_path):
    with open_archive(signed_jar) as archive:
        write_archive(archive, tmp_path / "lib" / "a.jar", {}, {})
    assert read_tree(tmp_path) == {"lib": None, "lib/a.jar": signed_jar.read_bytes()}


def test_a_jar_from_the_jar_tool_runs_and_keeps_its_metadata(plain_jar, tmp_path, jdk):
    output = rewrite(plain_jar, tmp_path / "a.jar", PLAN)
    assert run_java("-jar", output, jdk=jdk).stdout == "new"
    assert metadata(output)[:-1] == metadata(plain_jar)
    assert read_entry(output, "a/größe.txt") == b"resource"
    assert read_entry(output, "META-INF/jextant/plan") == b"plan"


def test_the_bytes_depend_on_neither_the_clock_nor_the_order(plain_jar, tmp_path, monkeypatch):
    first = rewrite(plain_jar, tmp_path / "1.jar", {"x": b"x", "y": b"y"})
    monkeypatch.setattr(time, "time", lambda: 1e9)
    second = rewrite(plain_jar, tmp_path / "2.jar", {"y": b"y", "x": b"x"})
    assert first.read_bytes() == second.read_bytes()


def test_an_added_resource_replaces_one_of_its_name(tmp_path):
    jar = write_zip(tmp_path / "a.jar", {"META-INF/jextant/plan": b"earlier", "z": b""})
    output = rewrite(jar, tmp_path / "b.jar", PLAN)
    assert metadata(output) == metadata(jar)
    assert read_entry(output, "META-INF/jextant/plan") == b"plan"


def test_a_launch_script_a_comment_and_the_mode_are_kept(plain_jar, tmp_path):
    jar = shutil.copy(plain_jar, tmp_path / "app")
    with zipfile.ZipFile(jar, "a") as archive:
        archive.comment = b"built by a test"
    jar.write_bytes(SCRIPT + jar.read_bytes())
    jar.chmod(0o750)
    output = rewrite(jar, tmp_path / "new")
    assert output.stat().st_mode & 0o777 == 0o750
    assert output.read_bytes().endswith(b"built by a test")
    environment = {"JAVA": str(DEFAULT_JDK / "bin" / "java")}
    assert subprocess.check_output([output], env=environment, timeout=TIMEOUT) == b"new"


def test_a_zip64_jar_behind_a_script_runs(plain_jar, tmp_path):
    jar = shutil.copy(plain_jar, tmp_path / "big.jar")
    with zipfile.ZipFile(jar, "a") as archive:
        for number in range(66_000):
            archive.writestr(zipfile.ZipInfo(f"r/{number}"), b"")
    jar.write_bytes(SCRIPT + jar.read_bytes())
    output = rewrite(jar, tmp_path / "new.jar")
    assert b"PK\x06\x06" in output.read_bytes()[-100:]
    assert metadata(output) == metadata(jar)
    assert run_java("-jar", output).stdout == "new"


def test_stale_zip64_sizes_are_not_carried_over(plain_jar, tmp_path, monkeypatch):
    jar = tmp_path / "a.jar"
    with monkeypatch.context() as patch, zipfile.ZipFile(jar, "w") as archive:
        patch.setattr(zipfile, "ZIP64_LIMIT", 0)
        archive.writestr("a/Main.class", read_entry(plain_jar, "a/Main.class"))
    assert metadata(jar)[0][4].startswith(b"\x01\x00")
    output = rewrite(jar, tmp_path / "new.jar")
    assert metadata(output)[0][4] == b""
    assert run_java("-cp", output, "a.Main").stdout == "new"


def test_of_two_entries_of_one_name_the_jvms_choice_is_read(plain_jar, tmp_path):
    jar = shutil.copy(plain_jar, tmp_path / "a.jar")
    second = read_entry(jar, "a/Main.class").replace(b"old", b"two")
    with zipfile.ZipFile(jar, "a") as archive, pytest.warns(UserWarning, match="Duplicate"):
        archive.writestr("a/Main.class", second)
    with open_archive(jar) as archive:
        assert [archive.read(entry) for entry in archive.classes] == [second]
    assert run_java("-jar", jar).stdout == "two"
    assert run_java("-jar", rewrite(jar, tmp_path / "b.jar", PLAN)).stdout == "two"


def test_only_the_listed_version_of_a_class_is_replaced(tmp_path):
    versions = {"A.class": b"old base", "META-INF/versions/11/A.class": b"old 11"}
    jar = write_zip(tmp_path / "a.jar", {MANIFEST: b"Multi-Release: true\n", **versions})
    output = rewrite(jar, tmp_path / "b.jar")
    assert [read_entry(output, name) for name in versions] == [b"new base", b"old 11"]


def test_nested_jars_are_rewritten_in_place_and_stay_stored(plain_jar, tmp_path):
    entries = {
        "BOOT-INF/classes/App.class": b"old app",
        "BOOT-INF/lib/plain.jar": plain_jar.read_bytes(),
        "BOOT-INF/lib/other.jar": zip_bytes({"Other.class": b"untouched"}),
    }
    jar = write_zip(tmp_path / "boot.jar", entries)
    output = rewrite(jar, tmp_path / "new.jar")
    assert metadata(output) == metadata(jar)
    assert read_entry(output, "BOOT-INF/classes/App.class") == b"new app"
    assert read_entry(output, "BOOT-INF/lib/other.jar") == entries["BOOT-INF/lib/other.jar"]
    (tmp_path / "inner.jar").write_bytes(read_entry(output, "BOOT-INF/lib/plain.jar"))
    assert run_java("-jar", tmp_path / "inner.jar").stdout == "new"


def test_signed_content_is_changed_only_on_request(signed_jar, tmp_path):
    with pytest.raises(InputError, match=r"signed\.jar!/a/Main\.class: .*--strip-signatures"):
        rewrite(signed_jar, tmp_path / "a.jar")
    with open_archive(signed_jar) as archive, pytest.raises(InputError, match="is signed"):
        write_archive(archive, tmp_path / "a.jar", {}, {"a/größe.txt": b"other"})
    assert read_tree(tmp_path) == {}


def test_stripping_undoes_what_jarsigner_did(plain_jar, signed_jar, tmp_path):
    output = rewrite(signed_jar, tmp_path / "a.jar", strip_signatures=True)
    assert run_java("-jar", output).stdout == "new"
    assert read_entry(output, MANIFEST) == read_entry(plain_jar, MANIFEST)
    assert {row[0] for row in metadata(output)} == {row[0] for row in metadata(plain_jar)}


def test_stripping_keeps_the_other_attributes_of_a_section(tmp_path):
    manifest = b"A: 1\n\nName: p/\nSHA1-Digest: x\n y\nSealed: true\n\nName: B\nMD5-Digest: z\n"
    entries = {MANIFEST: manifest, "META-INF/K.SF": b"", "META-INF/K.RSA": b""}
    output = rewrite(write_zip(tmp_path / "a.jar", entries), tmp_path / "b", strip_signatures=True)
    assert read_entry(output, MANIFEST) == b"A: 1\r\n\r\nName: p/\r\nSealed: true\r\n\r\n"


@pytest.mark.parametrize("outer_is_signed", [False, True])
def test_a_signature_covers_what_is_nested_under_it(signed_jar, tmp_path, outer_is_signed):
    entries = {"WEB-INF/classes/A.class": b"", "WEB-INF/lib/signed.jar": signed_jar.read_bytes()}
    entries["WEB-INF/lib/b.jar"] = zip_bytes({"B.class": b""})
    if outer_is_signed:
        entries |= {"META-INF/K.SF": b"", "META-INF/K.EC": b""}
    war = write_zip(tmp_path / "a.war", entries)
    with open_archive(war) as archive:
        assert [e.signed for e in archive.classes] == [outer_is_signed, True, outer_is_signed]
    with open_archive(rewrite(war, tmp_path / "b.war", strip_signatures=True)) as archive:
        assert [entry.signed for entry in archive.classes] == [False, False, False]


def test_a_folder_gives_a_folder(classes, tmp_path):
    source = shutil.copytree(classes, tmp_path / "classes")
    write_tree(source, {"run.sh": b"", "WEB-INF/lib/b.jar": zip_bytes({"B.class": b"old"})})
    (source / "empty").mkdir()
    (source / "run.sh").chmod(0o755)
    os.utime(source / "run.sh", (1e9, 1e9))
    before = read_tree(source)
    output = rewrite(source, tmp_path / "new", PLAN)
    assert run_java("-cp", output, "a.Main").stdout == "new"
    assert read_entry(output / "WEB-INF/lib/b.jar", "B.class") == b"new"
    assert read_tree(output).keys() == {*before, *PLAN, "META-INF", "META-INF/jextant"}
    status = (output / "run.sh").stat()
    assert (status.st_mode & 0o777, status.st_mtime) == (0o755, 1e9)
    assert read_tree(source) == before


@pytest.mark.parametrize("order", [("", "app.jar"), ("app.jar", "")])
def test_a_folder_and_a_jar_inside_it_are_written_in_either_order(tmp_path, order):
    files = {"A.class": b"old", "app.jar": zip_bytes({"B.class": b"old"})}
    source = write_tree(tmp_path / "dist", files)
    for name in order:
        rewrite(source / name, tmp_path / "out" / name)
    assert (tmp_path / "out" / "A.class").read_bytes() == b"new"
    assert read_entry(tmp_path / "out" / "app.jar", "B.class") == b"new"


def test_a_damaged_resource_leaves_no_output(tmp_path):
    jar = write_zip(tmp_path / "a.jar", {"A.class": b"old", "r": b"payload"}, zipfile.ZIP_STORED)
    jar.write_bytes(jar.read_bytes().replace(b"payload", b"paylord"))
    with pytest.raises(InputError, match="!/r: damaged"):
        rewrite(jar, tmp_path / "b.jar")
    assert list(tmp_path.iterdir()) == [jar]


@pytest.mark.parametrize(
    ("source", "destination"), [("in/a.jar", "in/a.jar"), ("in/a.jar", "in"), ("in", "in/copy")]
)
def test_an_input_is_never_the_destination(tmp_path, source, destination):
    write_zip(tmp_path / "in" / "a.jar", {"A.class": b"old"})
    before = read_tree(tmp_path)
    with pytest.raises(InputError, match="the input"):
        rewrite(tmp_path / source, tmp_path / destination)
    assert read_tree(tmp_path) == before


def test_an_added_name_cannot_escape(classes, tmp_path):
    with pytest.raises(ValueError, match="inside an archive"):
        rewrite(classes, tmp_path / "new", {"../x": b""})
