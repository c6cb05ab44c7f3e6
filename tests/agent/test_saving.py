"""The file is always whole, however the JVM ends, and the program runs on if it cannot be saved."""

import random
import subprocess
import time
from contextlib import ExitStack

import pytest

from jextant_profiler.jxp import read_profiles, read_runs
from tests.agent.support import agent, method, started, tell, wait_until
from tests.support.jvm import DEFAULT_JDK, TIMEOUT, java_command, javac, run_java

MARKERS = 240
TICK_MILLISECONDS = 20
# For the save itself, on a machine that has much else to do.
SLACK_MILLISECONDS = 1500


@pytest.fixture
def file(tmp_path):
    return tmp_path / "run.jxp"


@pytest.fixture
def service(programs, jdk, file):
    """The command that runs `lifetime.Service`, given the agent's options."""

    def command(**options):
        option = agent(**{"destfile": file} | options)
        return java_command(
            "-XX:-UsePerfData", option, "-cp", programs, "lifetime.Service", jdk=jdk
        )

    return command


def run(command, lines):
    return subprocess.run(command, input=lines, capture_output=True, text=True, timeout=TIMEOUT)


def work_done(file):
    methods = read_profiles([file]).methods if file.exists() else ()
    return sum(entry.calls for entry in methods if entry.method.name == "work")


@pytest.mark.parametrize(("ending", "code"), [("exit", 5), ("throw", 1), ("interrupt", 6)])
def test_an_orderly_end_saves_and_keeps_its_exit_code(service, file, ending, code):
    done = run(service(), f"work\nwork\n{ending}\n")

    assert (done.returncode, work_done(file)) == (code, 2)
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize("ending", ["halt", "kill"])
def test_the_last_save_survives_a_sudden_end(service, file, ending):
    with started(service(interval="1ms")) as process:
        for done in range(1, 4):
            tell(process, "work")
            wait_until(lambda done=done: work_done(file) == done)
        if ending == "halt":
            process.communicate("halt\n", TIMEOUT)
        else:
            process.kill()
        assert process.wait(TIMEOUT) == (7 if ending == "halt" else -9)

    assert work_done(file) == 3
    assert run(service(), "work\n").stderr == ""
    assert work_done(file) == 4
    assert list(file.parent.iterdir()) == [file]


def test_a_full_disk_leaves_the_last_file_and_the_program_alone(service, file):
    run(service(), "work\n")
    before = file.read_bytes()
    no_room = ["sh", "-c", 'ulimit -f 0 && exec "$@"', "sh"]

    with started(no_room + service(interval="5ms")) as process:
        warning = process.stderr.readline()
        tell(process, "work")
        _, later_warnings = process.communicate("exit\n", TIMEOUT)

    assert warning.startswith(f"jextant: cannot write the profile {file}: ")
    assert (process.returncode, later_warnings) == (5, "")
    assert file.read_bytes() == before
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize("mode", ["sampled", pytest.param("exact", marks=pytest.mark.slow)])
def test_eight_jvms_that_share_a_file_lose_nothing(service, file, mode):
    run(service(sessionid="earlier"), "work\n")
    with ExitStack() as stack:
        commands = [service(interval="10ms", mode=mode, sessionid=f"jvm{n}") for n in range(8)]
        processes = [stack.enter_context(started(command)) for command in commands]
        # Each ends while the later ones are still saving. Only its last save has all its work.
        for number, leaving in enumerate(processes):
            for process in processes[number:]:
                tell(process, "work")
            if number == 0:
                wait_until(lambda: work_done(file) == 9)
            assert leaving.communicate("work\n", TIMEOUT) == ("work\n", "")

    work = [(r.label, method(r.profile, "lifetime.Service.work").calls) for r in read_runs(file)]
    assert sorted(work) == [("earlier", 1), *((f"jvm{n}", n + 2) for n in range(8))]
    assert list(file.parent.iterdir()) == [file]


@pytest.fixture(scope="module")
def markers(tmp_path_factory):
    """The classes of `Markers`, which runs the method that each line of its input numbers."""
    cases = "".join(f"case {n} -> marker{n}();" for n in range(MARKERS))
    methods = "".join(f"static void marker{n}() {{}}" for n in range(MARKERS))
    source = f"""public class Markers {{
        public static void main(String[] arguments) {{
          for (var in = new java.util.Scanner(System.in); in.hasNextLine(); ) {{
            String line = in.nextLine();
            switch (Integer.parseInt(line)) {{ {cases} }}
            System.out.println(line);
          }}
        }}
        {methods} }}"""
    return javac({"Markers.java": source}, tmp_path_factory.mktemp("markers") / "classes")


def kill_at_seeded_moments(markers, folder, jdk, mode, milliseconds):
    """Six JVMs run one marker a tick. A busy machine makes the ticks longer, never shorter."""
    moments = random.Random(f"{mode} {milliseconds}").sample(range(MARKERS // 2, MARKERS), 6)
    files = {moment: folder / f"{moment}.jxp" for moment in moments}
    with ExitStack() as stack:
        alive = {}
        for moment, file in files.items():
            option = agent(destfile=file, mode=mode, interval=f"{milliseconds}ms")
            command = java_command("-XX:-UsePerfData", option, "-cp", markers, "Markers", jdk=jdk)
            alive[moment] = stack.enter_context(started(command))
        wait_until(lambda: all(file.exists() for file in files.values()))
        for tick in range(max(moments) + 1):
            for process in alive.values():
                tell(process, str(tick))
            if tick in alive:
                alive.pop(tick).kill()
            time.sleep(TICK_MILLISECONDS / 1000)

    for moment, file in files.items():
        names = (entry.method.name for entry in read_profiles([file]).methods)
        saved = {int(name.removeprefix("marker")) for name in names if name.startswith("marker")}
        due = moment - (milliseconds + SLACK_MILLISECONDS) // TICK_MILLISECONDS
        assert due > 0
        assert set(range(due)) <= saved <= set(range(moment + 1))


def test_sigkill_leaves_a_whole_and_recent_profile(markers, tmp_path):
    kill_at_seeded_moments(markers, tmp_path, DEFAULT_JDK, "sampled", milliseconds=5)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["sampled", "exact"])
@pytest.mark.parametrize("milliseconds", [1, 50, 700])
def test_so_does_sigkill_in_each_mode_at_any_interval(markers, tmp_path, jdk, mode, milliseconds):
    kill_at_seeded_moments(markers, tmp_path, jdk, mode, milliseconds)


def test_append_false_replaces_the_earlier_runs(service, file):
    run(service(), "work\n")
    run(service(append="false"), "work\nwork\n")

    assert work_done(file) == 2


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good: b"the user's own notes", "not a profile"),
        (lambda good: good[:-9], "damaged"),
        (lambda good: good[:9] + b"\x02" + good[10:], "another version"),
    ],
    ids=["foreign", "truncated", "newer"],
)
def test_a_file_that_cannot_be_added_to_is_left_as_it_is(service, file, spoil, cause):
    run(service(), "")
    content = spoil(file.read_bytes())
    file.write_bytes(content)

    done = run(service(), "work\n")

    assert (done.returncode, done.stdout, file.read_bytes()) == (0, "work\n", content)
    (warning,) = done.stderr.splitlines()
    assert str(file) in warning
    assert cause in warning


def test_a_link_is_followed_to_the_profile_but_not_from_the_partial_file(programs, tmp_path, file):
    real, bystander = tmp_path / "real.jxp", tmp_path / "bystander"
    real.touch()
    file.symlink_to(real)
    bystander.write_text("untouched")
    (tmp_path / ".real.jxp.part").symlink_to(bystander)

    run_java(agent(destfile=file), "-cp", programs, "counting.Shapes")

    assert file.is_symlink()
    assert method(read_profiles([real]), "counting.Shapes.main").calls == 1
    assert bystander.read_bytes() == b"untouched"
