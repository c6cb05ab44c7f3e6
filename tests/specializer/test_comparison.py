"""Comparing a program that runs to its end, on real JVMs."""

import json
import math
import shutil
from pathlib import Path

import pytest

from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import silent
from jextant_profiler.java_command import parse_java_command
from jextant_specializer.compare import Outcome, Subject, Verdict, compare
from tests.support.jvm import TIMEOUT, java_command, javac
from tests.support.zips import write_zip

OUT = Path("out")
# What it does depends on a resource, so that a test can give each side its own.
MAIN = """
import java.nio.file.*;

public class Main {
    public static void main(String[] arguments) throws Exception {
        String script = new String(Main.class.getResourceAsStream("/script").readAllBytes());
        for (String step : script.split(";")) {
            String[] words = step.split(" ", 2);
            switch (words[0]) {
                case "print" -> System.out.println(words[1]);
                case "warn" -> System.err.println(words[1]);
                case "clock" -> System.out.println("at " + System.nanoTime());
                case "echo" -> System.in.transferTo(System.out);
                case "arguments" -> System.out.println(String.join("|", arguments));
                case "log" -> Files.writeString(Path.of("log"), words[1],
                        StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                case "exit" -> System.exit(Integer.parseInt(words[1]));
                default -> Thread.sleep(100_000);
            }
        }
    }
}
"""


@pytest.fixture(scope="module")
def main_class(tmp_path_factory):
    classes = javac({"Main.java": MAIN}, tmp_path_factory.mktemp("main") / "classes")
    return (classes / "Main.class").read_bytes()


@pytest.fixture
def program(main_class, tmp_path, monkeypatch):
    """Writes the jar of each side, and returns the command."""
    monkeypatch.chdir(tmp_path)

    def write(original, specialized=None, **options):
        write_zip(Path("app.jar"), {"Main.class": main_class, "script": original})
        write_zip(OUT / "app.jar", {"Main.class": main_class, "script": specialized or original})
        return parse_java_command(java_command("-cp", "app.jar", "Main", **options))

    return write


def compared(command, runs=2, progress=silent, **options):
    return compare(Subject(command, **{"timeout": TIMEOUT} | options), OUT, runs, progress)


def test_equal_programs_agree_and_take_turns(program, jdk):
    steps = []
    command = program("print 42;log o", "print 42;log s", jdk=jdk)
    result = compared(command, runs=3, progress=lambda *step: steps.append(step))
    assert Path("log").read_text() == "os" + "so" + "os"
    assert (result.outcome, result.difference, result.exit_code) == (Outcome.SAME, None, 0)
    assert result.same_output and result.same_stderr and result.deterministic
    before, after = math.prod(result.original_seconds), math.prod(result.specialized_seconds)
    assert result.speedup == pytest.approx((before / after) ** (1 / 3))
    assert result.interval[0] < result.speedup < result.interval[1]
    assert steps == [("Comparing", done, 6) for done in range(7)]


def test_another_output_is_confirmed_by_runs_that_are_not_timed(program):
    result = compared(program("print 42;log o", "print 43;log s"))
    assert (result.outcome, result.same_output) == (Outcome.DIFFERENT, False)
    assert "specialized: 43" in result.difference
    assert Path("log").read_text().count("o") == 4
    assert len(result.original_seconds) == len(result.specialized_seconds) == 2


def test_a_crash_is_a_difference_and_no_speedup(program):
    result = compared(program("print 42", "print 42;warn broken;exit 3"))
    assert result.outcome is Outcome.DIFFERENT
    assert "exited with code 3" in result.difference
    assert "broken" in result.difference
    assert (result.interval, result.verdict) == ((0, math.inf), Verdict.NO_DIFFERENCE)


def test_a_failure_on_both_sides_is_passed_on(program):
    result = compared(program("warn no licence;exit 7"), runs=1)
    assert (result.same_output, result.exit_code, result.stderr_tail) == (True, 7, "no licence")


def test_stderr_is_reported_apart(program):
    result = compared(program("print 42;warn one", "print 42;warn two"), runs=1)
    assert result.same_output
    assert not result.same_stderr


def test_a_varying_program_is_recognised_even_with_one_run(program):
    result = compared(program("print 42;clock"), runs=1)
    assert (result.outcome, result.deterministic) == (Outcome.SAME_WHERE_STABLE, False)
    document = json.loads(json.dumps(result.to_json(), allow_nan=False))
    assert (document["outcome"], document["interval"]) == ("same where stable", [0, None])


def test_every_run_reads_the_same_stdin(program):
    assert compared(program("echo", "print typed"), stdin=b"typed\n").outcome is Outcome.SAME


def test_a_specialized_program_that_hangs_is_a_difference(program):
    result = compared(program("print 42", "hang"), runs=5, timeout=3)
    assert result.outcome is Outcome.DIFFERENT
    assert "did not end within 3 s" in result.difference
    assert len(result.specialized_seconds) == 2


def test_an_original_that_hangs_is_bad_input(program):
    with pytest.raises(InputError, match=r"the program did not end within 0\.5 s"):
        compared(program("hang"), timeout=0.5)


def test_a_class_path_too_long_for_a_command_line(program):
    program("arguments")
    for number in range(700):
        write_zip(Path("lib", f"{number:0200}.jar"), {"name": str(number)})
    shutil.copytree("lib", OUT, dirs_exist_ok=True)
    arguments = java_command("-cp", "app.jar:lib/*", "Main", "@a", "b c", "", '"')
    result = compared(parse_java_command(arguments), runs=1)
    assert (result.outcome, result.exit_code) == (Outcome.SAME, 0)


def test_a_single_run_gives_its_exit_code_and_the_end_of_stderr(program):
    run = compared(program(f"warn {'x' * 5000};warn last;exit 4"), runs=1)
    assert (run.exit_code, run.stderr_tail) == (4, "last")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"runs": 0}, "at least 1"),
        ({"timeout": 0}, "positive number of seconds"),
        ({"timeout": math.nan}, "positive number of seconds"),
        ({"workload": " "}, "the workload is empty"),
    ],
)
def test_bad_options_are_refused(program, options, message):
    with pytest.raises(InputError, match=message):
        compared(program("print 42"), **options)


def test_a_missing_java_is_named(program, tmp_path):
    with pytest.raises(InputError, match="bin/java: cannot be run: No such file"):
        compared(program("print 42", jdk=tmp_path))
