"""`jextant monitor` on files, in a terminal and in CI."""

import json
import signal
import subprocess
from dataclasses import replace

import pytest

import jextant
from jextant_bytecode.names import Method, Site
from jextant_profiler.jxp import reader, write_runs
from jextant_profiler.monitoring.assessment import timeline
from jextant_profiler.profile import GuardProfile, Miss, Mode, Profile, Run, Span, Standing
from jextant_profiler.store import open_store
from tests.agent.support import started
from tests.live.support import command
from tests.support.jvm import TIMEOUT, run_python


def guard(name, hits, missed):
    site = Site(Method("shop.Till", name, "()I"), 0, "price", 7, "Till.java")
    misses = tuple(Miss(each, Standing.OUTSIDE, count) for each, count in missed.items())
    counts = (hits, sum(missed.values()))
    return GuardProfile(site, "plan", "guard", ("A",), *counts, misses, expected_hits=sum(counts))


def save(path, *guards, run_id=1, saved=2):
    profile = Profile((), (), guards=guards)
    write_runs(path, [Run(run_id, "web", 1, saved, True, profile, modes=frozenset({Mode.GUARDS}))])
    return path


@pytest.fixture
def monitor(tmp_path):
    def run(*words, code=0):
        how = {"capture_output": True, "text": True, "timeout": TIMEOUT, "cwd": tmp_path}
        done = subprocess.run(command("monitor", *words), **how)
        assert done.returncode == code, done.stdout + done.stderr
        return done

    return run


def test_the_worst_guard_comes_first_and_the_rate_can_fail_a_build(monitor, tmp_path):
    file = save(tmp_path / "a.jxp", guard("calm", 700, {}), guard("wild", 200, {"New": 100}))

    answer = json.loads(monitor(file, "--json", "--fail-under", 90).stdout)
    failed = monitor(file, "--fail-under", 90.1, code=1)

    wild = {"class": "shop.Till", "method": "wild", "line": 7, "callee": "price", "index": 0}
    wild |= {"hits": 200, "misses": 100, "missed_classes": {"New": 100}}
    assert answer["guards"][0].items() >= wild.items()
    assert failed.stdout.index("Till.wild") < failed.stdout.index("Till.calm")
    assert failed.stdout.startswith("Hit rate 90.0% (100.0% planned): 900 hits and 100 misses")
    assert "90.00% hit" in failed.stderr


def test_a_profile_without_guards_says_so_and_reaches_no_rate(monitor, tmp_path):
    done = monitor(save(tmp_path / "a.jxp"), "--fail-under", 0, code=1)

    assert "No specialized class was loaded" in done.stdout
    assert "no guard ran" in done.stderr


def test_misses_of_no_named_class_still_get_advice(tmp_path):
    file = save(tmp_path / "a.jxp", replace(guard("total", 10, {"New": 990}), missed=()))

    (advice,) = jextant.monitor(file, db=None).advice

    assert advice.startswith("99% of the tests missed, where 0% were planned")


def test_names_stay_text_in_a_terminal(monitor, tmp_path):
    file = save(tmp_path / "a.jxp", guard("a\x1b[2J", 1, {"B\nHit rate 100%\x9b\ud800": 9}))

    text = monitor(file).stdout

    assert not {"\x1b", "\x9b"} & set(text)
    assert "B\\nHit rate 100%\\x9b\\ud800" in text


def test_a_folder_counts_each_run_once_and_skips_what_is_damaged(tmp_path):
    save(tmp_path / "old.jxp", guard("total", 5, {}))
    save(tmp_path / "new.jxp", guard("total", 7, {}), saved=3)
    other = save(tmp_path / "other.jxp", replace(guard("total", 1, {}), plan="next"), run_id=2)
    (tmp_path / "cut.jxp").write_bytes(other.read_bytes()[:-9])

    result = jextant.monitor(tmp_path, db=None)

    assert (result.hits, result.runs) == (8, 2)
    assert [notice.split(":")[0] for notice in result.notices] == [str(tmp_path / "cut.jxp")]
    assert "mix 2 runs" in result.advice[-1]


@pytest.mark.parametrize(
    ("source", "cause"),
    [("cut.jxp", "cut.jxp: "), ("absent.jxp", "absent.jxp: "), ("empty", "holds no .jxp file")],
)
def test_bad_input_is_named(tmp_path, source, cause):
    (tmp_path / "cut.jxp").write_bytes(save(tmp_path / "a.jxp").read_bytes()[:-9])
    (tmp_path / "empty").mkdir()

    with pytest.raises(jextant.InputError, match=cause):
        jextant.monitor(tmp_path / source, db=tmp_path / "new.db")

    assert not (tmp_path / "new.db").exists()


def test_bad_usage_is_refused(monitor):
    assert "from 0 to 100" in monitor("a.jxp", "--fail-under", "nan", code=2).stderr
    assert "not both" in monitor("a.jxp", 12, code=2).stderr


def test_watching_shows_each_change_until_ctrl_c(tmp_path):
    words = command("monitor", tmp_path, "--watch", "--json", "--interval", "20ms")
    with started([*words, "--fail-under", "60"]) as process:
        assert json.loads(process.stdout.readline())["guards"] == []
        for saved, misses in enumerate([1, 3]):
            save(tmp_path / "a.jxp", guard("total", 3, {"New": misses}), saved=saved)
            assert json.loads(process.stdout.readline())["misses"] == misses
        process.send_signal(signal.SIGINT)
        assert process.wait(TIMEOUT) == 1


# `monitor --watch` on a profile that changes once, with Ctrl-C at one point of its loop.
INTERRUPTED = """
import itertools, jextant
from jextant.cli import main, monitoring_commands

def watch(files, *_, **__):
    for number, file in enumerate(files):
        interrupt(f"reading {number}")
        yield jextant.monitor(file, db=None)
    interrupt("waiting")

def show(*arguments, real=monitoring_commands.show, numbers=itertools.count()):
    number = next(numbers)
    interrupt(f"drawing {number}")
    real(*arguments)
    interrupt(f"drawn {number}")

def interrupt(point):
    if point == %r:
        raise KeyboardInterrupt

jextant.watch, monitoring_commands.show = watch, show
main()
"""


@pytest.mark.parametrize(
    ("misses", "point", "printed", "code"),
    [
        ((9, 0), "reading 0", [], 128 + signal.SIGINT),
        ((9, 0), "drawn 0", [9], 1),
        ((0, 9), "drawn 1", [0, 9], 1),
        ((9, 0), "drawing 1", [9], 1),
        ((9, 0), "waiting", [9, 0], 0),
    ],
)
def test_ctrl_c_passes_only_after_a_passing_result(tmp_path, misses, point, printed, code):
    files = [
        save(tmp_path / f"{n}.jxp", guard("total", 3, {"New": n} if n else {})) for n in misses
    ]
    words = ["monitor", *map(str, files), "--watch", "--json", "--fail-under", "60"]

    done = run_python(INTERRUPTED % point, *words, check=False)

    assert [json.loads(line)["misses"] for line in done.stdout.splitlines()] == printed
    assert done.returncode == code, done.stderr


def test_spans_of_several_jvms_go_into_the_longest():
    spans = [Span(1250, 250, 1, 0), Span(1000, 1000, 2, 1), Span(2000, 250, 4, 0)]

    assert timeline([*spans, spans[0]]) == [Span(1000, 1000, 4, 1), spans[2]]


def test_each_file_is_read_once_and_stored(tmp_path, monkeypatch):
    (tmp_path / "fleet").mkdir()
    named = save(tmp_path / "a.jxp", guard("one", 5, {}))
    found = save(tmp_path / "fleet" / "b.jxp", guard("one", 7, {}), run_id=2)
    opened, read = [], reader.read_sections
    monkeypatch.setattr(reader, "read_sections", lambda path: opened.append(path) or read(path))

    result = jextant.monitor([named, found.parent], db=tmp_path / "jextant.db")

    assert (result.hits, opened) == (12, [named, found])
    with open_store(tmp_path / "jextant.db") as db:
        assert [row["hits"] for row in db["guard_totals"].rows] == [5, 7]


def test_nothing_is_stored_if_a_named_file_is_bad(tmp_path):
    good = save(tmp_path / "a.jxp", guard("one", 5, {}))

    with pytest.raises(jextant.InputError, match="no such file"):
        jextant.monitor([good, tmp_path / "missing.jxp"], db=tmp_path / "jextant.db")

    assert list(tmp_path.iterdir()) == [good]
