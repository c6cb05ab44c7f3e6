import errno
import json
import os
import resource
import signal
from pathlib import Path

import pytest

from jextant_bytecode.archives import (
    as_installed,
    check_output,
    is_staged,
    open_archive,
    output_name,
    staged_output,
    write_archive,
)
from jextant_bytecode.archives.ownership import RECORD_NAME
from jextant_bytecode.errors import InputError
from tests.support.jvm import run_python
from tests.support.zips import read_tree, write_tree, write_zip

INPUTS = [Path("lib/app.jar"), Path("classes")]
EARLIER = {"app.jar": b"earlier", "classes/Stale.class": b"stale", "lib/old.jar": b"old"}
NEW = {"app.jar": b"new", "b.jar": b"b", "classes/A.class": b"a"}
OUT = Path("out")


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(write_tree(tmp_path, {"lib/app.jar": b"input", "classes/A.class": b"input"}))


def write(files, folder=OUT, **options):
    with staged_output(folder, INPUTS, **options) as staging:
        write_tree(staging, files)
    return folder


def files_in(folder):
    tree = read_tree(folder)
    return {name: tree[name] for name in tree.keys() - {RECORD_NAME} if tree[name] is not None}


def test_an_update_gives_what_a_first_run_gives():
    write(EARLIER)
    with staged_output(OUT, INPUTS) as staging:
        write_tree(staging, NEW)
        assert (OUT / "app.jar").read_bytes() == b"earlier"
    assert files_in(OUT) == NEW
    assert read_tree(OUT) == read_tree(write(NEW, Path("fresh/out")))


def test_the_users_files_stay_wherever_they_are():
    theirs = {"notes.txt": b"1", "classes/Mine.class": b"2", "lib/native/x.so": b"3"}
    write_tree(OUT, theirs)
    assert files_in(write(EARLIER)) == EARLIER | theirs
    theirs["lib/old.jar"] = b"a stale copy that the user has replaced"
    write_tree(OUT, theirs)
    assert files_in(write(NEW)) == NEW | theirs


def test_a_file_and_a_folder_may_replace_each_other():
    for files in ({"a": b"file"}, {"a/b/c": b"folder"}, {"a": b"file again"}):
        assert files_in(write(files)) == files
    write({"a/b": b"ours"})
    write_tree(OUT, {"a/mine": b""})
    with pytest.raises(InputError, match="out/a/mine: in the way"):
        write({"a": b"file"})


def link(name, target):
    (OUT / name).rename(target)
    (OUT / name).symlink_to(Path(target).absolute())


@pytest.mark.parametrize(
    ("act", "named"),
    [
        (lambda: write_tree(OUT, {"b.jar": b"b"}), "out/b.jar"),
        (lambda: write_tree(OUT, {"app.jar": b"patched", "b.jar": b""}), "out/app.jar, out/b.jar"),
        (lambda: write_tree(OUT, {"classes/A.class": b""}), "out/classes/A.class"),
        (lambda: (OUT / "b.jar").mkdir(), "out/b.jar"),
        (lambda: (OUT / "b.jar").symlink_to("absent"), "out/b.jar"),
        (lambda: os.mkfifo(OUT / "b.jar"), "out/b.jar"),
        (lambda: link("app.jar", "kept.jar"), "out/app.jar"),
        (lambda: link("classes", "kept"), "out/classes"),
    ],
)
def test_what_is_in_the_way_is_named_and_nothing_changes(act, named):
    write(EARLIER)
    act()
    before = read_tree(Path())
    with pytest.raises(InputError, match=f"^{named}: in the way"):
        write(NEW)
    assert read_tree(Path()) == before


def test_nothing_is_removed_outside_the_folder():
    write(EARLIER)
    link("lib", "deployed")
    record = json.loads((OUT / RECORD_NAME).read_text())
    digest, outside = dict(record["written"])["lib/old.jar"], Path("deployed/old.jar")
    record["written"] += [
        [name, digest] for name in (f"../{outside}", str(outside.absolute()), "\0")
    ]
    (OUT / RECORD_NAME).write_text(json.dumps(record))
    write(NEW)
    assert outside.read_bytes() == (OUT / "lib/old.jar").read_bytes() == b"old"


def test_the_output_folder_may_be_a_link_and_may_be_moved():
    write(EARLIER).rename("moved")
    OUT.symlink_to("moved")
    write(NEW)
    assert files_in(Path("moved")) == NEW


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff", b'{"version": 1, "written": [1]}'])
def test_a_damaged_record_gives_no_right_to_any_file(content):
    write_tree(write(EARLIER), {RECORD_NAME: content})
    with pytest.raises(InputError, match=f"out/app.jar: .*{RECORD_NAME}.* cannot be read"):
        write(NEW)
    assert files_in(write({"other.jar": b""})) == EARLIER | {"other.jar": b""}


def test_a_stale_file_stays_while_a_run_reads_it():
    write(EARLIER)
    assert files_in(write(NEW, in_use=[OUT / "lib"])) == NEW | {"lib/old.jar": b"old"}
    assert files_in(write(NEW)) == NEW


KILLED = """
import os, signal, sys
from pathlib import Path
from jextant_bytecode.archives import staged_output

rename, left = Path.rename, int(sys.argv[1])

def fatal(source, target):
    global left
    if not left:
        os.kill(os.getpid(), signal.SIGKILL)
    left -= 1
    rename(source, target)

Path.rename = fatal
with staged_output(Path("out"), []) as staging:
    for name in ("app.jar", "half.jar", "z.jar"):
        (staging / name).write_text("killed")
"""


@pytest.mark.parametrize("moves", [0, 2, 6, 7])
def test_the_next_run_clears_up_after_one_that_was_killed(moves):
    write(EARLIER)
    assert run_python(KILLED, str(moves), check=False).returncode == -signal.SIGKILL
    assert any(is_staged(path, OUT) for path in OUT.iterdir())
    assert read_tree(write(NEW)) == read_tree(write(NEW, Path("fresh")))


def test_the_staging_folder_of_a_run_that_is_still_going_stays():
    with staged_output(OUT, INPUTS) as staging:
        write_tree(staging, NEW)
        write(EARLIER)
    assert files_in(OUT) == NEW


def test_only_staging_folders_without_files_of_the_users_are_removed():
    theirs = {
        ".jextant-settings/a": b"",
        ".jextant-notes/new/a": b"",
        ".jextant-abcd1234/old/lib/license.key": b"",
    }
    write_tree(OUT, theirs | {".jextant-efgh5678/new/app.jar": b""})
    (OUT / ".jextant-efgh5678/old").mkdir()
    assert files_in(write(NEW)) == NEW | theirs


def test_a_trial_run_sees_the_users_files_and_adds_none():
    theirs = {"conf/app.properties": b"1", "classes/extra.txt": b"2"}
    write_tree(write(EARLIER), theirs)
    with staged_output(OUT, INPUTS) as staging:
        write_tree(staging, NEW)
        with as_installed(staging, OUT):
            assert {name: (staging / name).read_bytes() for name in theirs} == theirs
            assert not (staging / "classes/Stale.class").exists()
            write_tree(staging, {"logs/run.log": b""})
    assert files_in(OUT) == NEW | theirs


@pytest.mark.parametrize("folder", ["out", "new/deep/out"])
@pytest.mark.parametrize(
    ("failure", "seen"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt),
        (RuntimeError(), RuntimeError),
        (OSError(errno.ENOSPC, "No space left on device"), InputError),
    ],
)
def test_a_failure_leaves_everything_as_it_was(folder, failure, seen):
    write(EARLIER)
    before = read_tree(Path())
    with pytest.raises(seen), staged_output(Path(folder), INPUTS) as staging:
        write_tree(staging, NEW)
        raise failure
    assert read_tree(Path()) == before


@pytest.mark.parametrize("moves", range(1, 8))
def test_ctrl_c_between_two_moves_undoes_the_earlier_ones(monkeypatch, moves):
    before = read_tree(write(EARLIER))
    rename, done = Path.rename, []

    def interrupted(source, target):
        done.append(rename(source, target))
        if len(done) == moves:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt), staged_output(Path("out"), INPUTS) as staging:
        write_tree(staging, NEW)
    assert read_tree(Path("out")) == before


def test_running_out_of_room_in_the_middle_of_a_jar():
    jar = write_zip(Path("big.jar"), {"data": os.urandom(3 << 20)})
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2 << 20, before[1]))
    try:
        with (
            pytest.raises(InputError, match=r"big\.jar: cannot be written"),
            open_archive(jar) as archive,
            staged_output(Path("out"), [jar]) as staging,
        ):
            write_archive(archive, staging / "big.jar", {}, {"plan": b""})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("folder", "cause"),
    [
        ("lib", "overwrite the input lib/app.jar"),
        (".", "overwrite the input classes"),
        ("absent/../lib", "overwrite the input lib/app.jar"),
        ("link-to-lib", "overwrite the input lib/app.jar"),
        ("hard", "overwrite the input lib/app.jar"),
        ("soft", "overwrite the input lib/app.jar"),
        ("classes", "would be the input classes"),
        ("link-to-classes", "would be the input classes"),
        ("classes/new/out", "inside the input classes"),
        ("link-to-classes/out", "inside the input classes"),
        ("lib/app.jar", "it is a file"),
        ("lib/app.jar/out", "app.jar is a file"),
        ("loop", "is a file"),
    ],
)
def test_a_folder_that_endangers_an_input_is_refused(folder, cause):
    Path("link-to-lib").symlink_to("lib")
    Path("link-to-classes").symlink_to("classes")
    Path("loop").symlink_to("loop")
    Path("hard").mkdir()
    Path("hard/app.jar").hardlink_to("lib/app.jar")
    Path("soft").mkdir()
    Path("soft/app.jar").symlink_to("../lib/app.jar")
    with pytest.raises(InputError, match=cause), staged_output(Path(folder), INPUTS):
        pytest.fail("the work started")


def test_a_folder_without_write_permission_is_refused(monkeypatch):
    Path("out").mkdir(mode=0o555)
    if os.geteuid() == 0:  # Permissions do not bind root.
        monkeypatch.setattr(os, "access", lambda path, mode: Path(path).name != "out")
    with pytest.raises(InputError, match="out/sub: cannot be written"):
        check_output(Path("out/sub"), INPUTS)


def test_the_names_that_were_staged_are_checked_too():
    before = read_tree(Path())
    with (
        pytest.raises(InputError, match=r"lib: the output would overwrite the input lib/app\.jar"),
        staged_output(Path(), [Path("lib/app.jar")]) as staging,
    ):
        write_tree(staging, {"lib/other.jar": b""})
    assert read_tree(Path()) == before


def test_the_current_folder_as_input_may_hold_the_output(tmp_path):
    here, out = Path(), Path("out")
    original = read_tree(here)
    database = write_tree(here, {"jextant.db": b""}) / "jextant.db"
    for _ in range(2):
        with (
            staged_output(out, [here]) as staging,
            open_archive(here, exclude=[out, database]) as archive,
        ):
            write_archive(archive, staging / output_name(here), {}, {})
        assert read_tree(out / tmp_path.name) == original
    with pytest.raises(InputError, match="would be the input"):
        check_output(here, [here])
