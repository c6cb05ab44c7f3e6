"""The output of one run is refused as the input of another, however it was packed since."""

import re
from pathlib import Path

import pytest

import jextant
from tests.support.jvm import java_command
from tests.support.programs import build, entries, train
from tests.support.zips import write_tree, write_zip, zip_bytes

SOURCE = """public class Main { public static void main(String[] args) throws Exception {
    Shape[] shapes = Shape.all();
    Case.heat(i -> shapes[i % 3].area());
    if (args.length > 0) new java.io.File(args[0]).createNewFile();
} }"""


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """The profile, and the files of the specialized jar."""
    folder = tmp_path_factory.mktemp("first")
    program = train("Main", [build(SOURCE, folder)], folder)
    return program.profile, entries(*program.specialize(folder / "out").files)


def below(root, files):
    return {root + name: content for name, content in files.items()}


def shaded(files):
    return {name: content for name, content in files.items() if not name.startswith("META-INF/")}


@pytest.mark.parametrize("write", [write_zip, write_tree], ids=["packed", "unpacked"])
@pytest.mark.parametrize(
    ("pack", "culprit"),
    [
        (lambda files: files, "app"),
        (lambda files: below("BOOT-INF/classes/", files), "BOOT-INF/classes"),
        (lambda files: {"BOOT-INF/lib/a.jar": zip_bytes(files)}, "BOOT-INF/lib/a.jar"),
        (lambda files: {"WEB-INF/lib/a.jar": zip_bytes(files)}, "WEB-INF/lib/a.jar"),
        (shaded, "Main.class"),
        (lambda files: {"WEB-INF/lib/a.jar": zip_bytes(shaded(files))}, "a.jar!/Main.class"),
    ],
    ids=["itself", "boot classes", "boot library", "war library", "shaded", "shaded library"],
)
def test_the_specialized_part_is_named(first, tmp_path, write, pack, culprit):
    profile, files = first
    archive = write(tmp_path / "app", pack(files))
    with pytest.raises(jextant.InputError, match=re.escape(f"{culprit}: is already specialized")):
        jextant.specialize(archive, profile, tmp_path / "out", db=None)
    assert not (tmp_path / "out").exists()


def test_optimize_refuses_before_it_runs_the_program(first, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    jar = write_zip(Path("app.jar"), shaded(first[1]))
    with pytest.raises(jextant.InputError, match="is already specialized"):
        jextant.optimize(java_command("-cp", jar, "Main", "ran"), "out", db=None)
    assert list(Path().iterdir()) == [jar]
