from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.harness.cli import EXPERIMENTS, main, parse_options
from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.programs import PROGRAMS, chosen_programs
from jextant_specializer.settings import Target, Tuning
from jextant_specializer.tune.files import read_tuning


def speed(*arguments):
    return parse_options(["speed", *arguments])


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment_has_help(name, capsys):
    with pytest.raises(SystemExit) as ending:
        main([name, "--help"])
    assert ending.value.code == 0
    assert "--output FOLDER" in capsys.readouterr().out


@pytest.mark.parametrize("arguments", [[], ["--check-only"], ["harness"]])
def test_an_experiment_must_be_named(arguments):
    with pytest.raises(SystemExit) as refusal:
        main(arguments)
    assert refusal.value.code == 2


def test_both_modes_are_tried_unless_one_is_chosen():
    assert [mode.api["loads"] for mode in parse_options(["suites"]).mode] == [False, True]
    (mode,) = parse_options(["suites", "--mode", "whole-program"]).mode
    assert mode.api["whole_program"]


def test_by_default_all_programs_are_checked_and_timed_with_five_jvms():
    options = speed()
    assert chosen_programs(options.programs) == list(PROGRAMS.values())
    assert options.timed_on == options.checked_on[:1] == [options.trained_on]
    assert options.jvms == 5


def test_a_tuning_run_chooses_its_programs_and_flags():
    options = speed("h2", "--time-only", "kernels", "--specialize-flags=--target c1")
    programs = chosen_programs(options.programs)
    assert [p.name for p in programs] == ["strategies", "interpreter", "template", "h2"]
    assert options.checked_on == []
    assert options.workspace.flags == ("--target", "c1")


def test_a_jdk_is_chosen_by_its_home(jdk):
    options = speed("--check-only", "--jdk", str(jdk))
    assert [jvm.home for jvm in options.checked_on] == [jdk.resolve()]
    assert options.timed_on == []


@pytest.mark.parametrize(
    "arguments",
    [
        ["h3"],
        ["--jvms", "0"],
        ["--check-only", "--time-only"],
        ["--beside", "old=no/jextant"],
        ["--also", "control=--loads"],
    ],
)
def test_bad_usage_is_refused(arguments):
    with pytest.raises(SystemExit) as refusal:
        main(["speed", *arguments])
    assert refusal.value.code == 2


def test_a_missing_jdk_is_named(tmp_path, capsys):
    assert main(["speed", "--jdk", str(tmp_path)]) == 2
    assert f"{tmp_path}: found no such JDK" in capsys.readouterr().err


def test_loads_alone_are_timed_under_the_target_s_own_jit():
    options = speed("--only-loads", "--target", "c1")
    assert options.workspace.flags == ("--target", "c1", "--only-loads")
    assert "-XX:TieredStopAtLevel=1" in options.timed_on[0].command(PROGRAMS["h2"], [], 1, 1)


def test_the_warm_up_has_only_the_programs_own_limits_unless_one_is_given():
    programs = PROGRAMS["h2"], PROGRAMS["antlr"]
    assert list(map(speed().warm_up_limit, programs)) == [50, 15]
    assert list(map(speed("--warm-up", "20").warm_up_limit, programs)) == [20, 15]


def test_the_parts_add_up_to_all_but_fast_paths():
    variants = speed("--parts", "--also", "plain=--no-clones").variants
    assert [v.name for v in variants] == ["guards alone", "with copies", "whole program", "plain"]
    guards, copies = (read_tuning(Path(each.flags[1]), Target.C2) for each in variants[:2])
    assert copies == Tuning(shortcuts=False) == replace(guards, copies=True) != guards


def test_another_jextant_is_given_the_same_profile_and_a_folder_of_its_own(tmp_path):
    other = tmp_path / "jextant"
    other.write_text('#!/bin/sh\necho "$@" > "$0.arguments"\nexit 3\n')
    other.chmod(0o755)
    options = speed("--beside", f"old={other}", "--output", str(tmp_path))
    with pytest.raises(BenchmarkError, match="exited with 3"):
        replace(options.workspace, variant=options.variants[0]).specialize(PROGRAMS["h2"])
    arguments = other.with_suffix(".arguments").read_text()
    assert f"--profile {options.workspace.profile(PROGRAMS['h2'])} " in arguments
    assert f"-o {options.workspace.folder}/specialized/old/h2 " in arguments
