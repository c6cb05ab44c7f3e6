"""`specialize` and `optimize` replace and remove only what jextant wrote."""

import os
import shutil
import time
from pathlib import Path

import pytest

import jextant
from jextant_bytecode.archives.ownership import RECORD_NAME
from tests.support.jvm import java_command
from tests.support.programs import build
from tests.support.zips import jdk_tool, read_tree, sign, write_tree, write_zip

OUT = Path("out")
INPUTS = ["app.jar", "lib", "z.jar"]
TUNING = {"jextant-tuning.json": b'{"version": 1}'}


@pytest.fixture(autouse=True)
def project(home, monkeypatch):
    monkeypatch.chdir(home)
    for name in ("lib/a-1.0.jar", "z.jar"):
        write_zip(Path(name), {"version": "1.0"})


def specialize(inputs=INPUTS, output=OUT, profile="app.jxp", **options):
    return jextant.specialize(inputs, profile, output, db=None, **options)


def optimize(**options):
    command = java_command("-cp", "app.jar:lib/*", "Main")
    return jextant.optimize(command, OUT, db=None, **{"runs": 1} | options)


def upgrade():
    Path("lib/a-1.0.jar").unlink()
    for name in ("lib/a-1.1.jar", "z.jar"):
        write_zip(Path(name), {"version": "1.1"})


def fresh(inputs=INPUTS):
    return read_tree(specialize(inputs, Path("fresh")).output)


def never(step, done=0, total=0):
    assert step == "Reading classes"


def test_repeated_builds_leave_no_stale_copy_and_keep_the_users_files():
    specialize()
    write_tree(OUT, {"lib/driver.jar": b"mine"})
    upgrade()
    specialize()
    assert read_tree(OUT) == fresh() | {"lib/driver.jar": b"mine"}


@pytest.mark.parametrize(
    ("run", "name"),
    [
        (optimize, "lib/a-1.0.jar"),
        (optimize, "jextant.jxp"),
        (lambda **options: optimize(tune=True, **options), "jextant-tuning.json"),
        (specialize, "lib"),
        (lambda **options: specialize("classes", **options), "classes/Main.class"),
        (lambda **options: specialize("classes", **options), "classes/META-INF"),
    ],
)
def test_a_file_in_the_way_is_refused_before_any_work(run, name):
    before = read_tree(write_tree(OUT, {name: b"mine"}))
    with pytest.raises(jextant.InputError, match=f"^out/{name}: in the way"):
        run(progress=never)
    assert read_tree(OUT) == before


@pytest.mark.parametrize("copy", [shutil.copy, shutil.copy2])
def test_the_users_own_copy_of_an_input_is_theirs(copy):
    OUT.mkdir()
    copy("app.jar", OUT)
    with pytest.raises(jextant.InputError, match=r"^out/app\.jar: in the way"):
        specialize()


def test_the_profile_and_the_tuning_file_stay_only_while_they_are_used():
    assert optimize(tune_time=1).passed
    profile, tuning = OUT / "jextant.jxp", OUT / "jextant-tuning.json"
    specialize(profile=profile, tuning=tuning)
    assert profile.exists() and tuning.exists()
    specialize()
    assert read_tree(OUT) == fresh()


def test_the_compared_program_finds_the_users_files_beside_its_jar():
    source = """public class Main { public static void main(String[] args) throws Exception {
        var jar = Main.class.getProtectionDomain().getCodeSource().getLocation().toURI();
        var file = java.nio.file.Path.of(jar).resolveSibling("greeting");
        System.out.println(java.nio.file.Files.readString(file)); } }"""
    build(source, Path())
    write_tree(Path(), {"greeting": b"hello", "out/greeting": b"hello"})
    result = optimize()
    assert result.passed and result.comparison.exit_code == 0


def without_record(inputs=INPUTS, beside=None, **options):
    """Writes the output as version 0.1.0 did: it renamed the top-level entries into place."""
    source = write_tree(specialize(inputs, Path("source"), **options).output, beside or {})
    (source / RECORD_NAME).unlink()
    staging = shutil.copytree(source, OUT / "staging", copy_function=shutil.copyfile)
    entries = sorted(staging.iterdir())
    time.sleep(0.02)
    for entry in entries:
        entry.rename(OUT / entry.name)
    staging.rmdir()
    time.sleep(0.1)


def copy_output():
    """As a build cache does. The change times are lost."""
    shutil.copytree(OUT.rename("cached"), OUT)


@pytest.mark.parametrize("main", ["app.jar", "classes"])
def test_a_folder_without_a_record_is_updated(main):
    inputs = [main, "lib", "z.jar"]
    write_tree(OUT, {"notes.txt": b"mine"})
    without_record(inputs, TUNING | {"jextant.jxp": Path("app.jxp").read_bytes()})
    upgrade()
    assert not specialize(inputs).notices
    assert read_tree(OUT) == fresh(inputs) | {"notes.txt": b"mine"}


@pytest.mark.parametrize("by", ["specialize", "optimize"])
def test_so_is_one_in_which_nothing_was_rewritten(by):
    inputs = ["z.jar", "lib", sign(shutil.copy("app.jar", Path("signed.jar")))]
    without_record(
        inputs, {"jextant.jxp": Path("app.jxp").read_bytes()} if by == "optimize" else {}
    )
    assert (OUT / "signed.jar").read_bytes() == Path("signed.jar").read_bytes()
    if by == "optimize":
        upgrade()
    specialize(inputs)
    assert read_tree(OUT) == fresh(inputs)


@pytest.mark.parametrize("main", ["app.jar", "classes"])
def test_in_a_copy_of_it_only_the_content_counts(main):
    without_record([main, "lib"])
    copy_output()
    specialize([main, "lib"])
    assert read_tree(OUT) == fresh([main, "lib"])


def test_in_a_copy_of_it_optimize_knows_its_profile():
    without_record(["app.jar", "lib"], {"jextant.jxp": Path("other.jxp").read_bytes()})
    copy_output()
    with pytest.raises(jextant.InputError, match=r"^out/jextant\.jxp: in the way"):
        optimize()
    shutil.copy("app.jxp", OUT / "jextant.jxp")
    assert optimize().passed


def test_a_doubtful_stale_copy_is_named_and_kept():
    without_record(["app.jar", "lib"])
    copy_output()
    upgrade()
    (notice,) = specialize(["app.jar", "lib"]).notices
    assert notice.startswith("out/lib/a-1.0.jar: may be a stale copy")
    assert (OUT / "lib/a-1.0.jar").exists()


def move_in(file):
    old = write_zip(Path("hotfix.jar"), {"version": "hotfix"})
    os.utime(old, (0, 0))
    old.rename(file)


@pytest.mark.parametrize("is_copied", [False, True])
@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("z.jar", lambda file: write_zip(file, {"version": "hotfix"})),
        ("z.jar", move_in),
        ("lib/a-1.0.jar", move_in),
        ("app.jar", lambda file: shutil.copy("app.jar", file)),
        ("app.jar", lambda file: jdk_tool("jar", "uf", file, "-C", "classes", "Shape.class")),
        ("app.jar", sign),
    ],
)
def test_a_file_that_the_user_changed_there_is_theirs(name, change, is_copied):
    without_record()
    change(OUT / name)
    if is_copied:
        copy_output()
    before = read_tree(OUT)
    with pytest.raises(jextant.InputError, match=f"^out/{name}[:,]"):
        specialize()
    assert read_tree(OUT) == before


def test_so_are_the_files_that_the_user_put_there():
    theirs = write_tree(OUT, TUNING | {"jextant.jxp": Path("app.jxp").read_bytes()})
    later = {"lib/driver.jar": b"mine", "classes/Shape.class": b"patched"}
    expected = read_tree(theirs) | later
    time.sleep(0.1)
    without_record(["classes", "lib"])
    write_tree(OUT, later)
    specialize()
    assert read_tree(OUT).items() >= expected.items()
    assert not (OUT / "classes/Main.class").exists()
