"""Records, specializes, checks and times the benchmark programs.

All the JDKs are checked, and the first is trained and timed on. --beside names another jextant.
It and --also may repeat, and use the same profile. docs/benchmarks.md has the method.
"""

import shlex
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.harness.jvms import Jvm
from benchmarks.harness.programs import (
    MEASURING_SEED,
    Group,
    Program,
    build,
    chosen_programs,
    original_jars,
)
from benchmarks.harness.results import Results
from benchmarks.harness.turns import Round, repeat, time_whole_runs
from benchmarks.harness.workspace import Specialization, joint_class_path, total_size
from benchmarks.speed import report, rivals
from benchmarks.speed.checks import check
from benchmarks.speed.options import Options
from benchmarks.speed.rounds import CONTROL, ORIGINAL, SPECIALIZED, STEADY_STATE

LARGE_CLASS_PATH = 10 * 2**20
_SHORT_RUN_ITERATIONS = 3
_SHORT_RUN_PAIRS = 20


def measure(options: Options, results: Results) -> None:
    jvms = dict.fromkeys([*options.checked_on, *options.timed_on])
    results.conditions["JDKs"] = ", ".join(jvm.version for jvm in jvms)
    programs = chosen_programs([options.command] if options.command else options.programs)
    build(programs)
    if options.command:
        print(shlex.join(options.trained_on.training_command(programs[0])))
        sys.exit()
    specialized = results.for_each(programs, "specializing", partial(_specialize, options))
    report.rewrites(results, specialized)
    if options.rivals and (ours := specialized.get(rivals.BESIDE_SOOT)):
        with results.step(f"{rivals.BESIDE_SOOT.name}: timing Soot's call graph"):
            theirs = rivals.time_soot(options.trained_on, options.workspace)
            results.findings.append(report.beside_soot(ours.cost, theirs))
    sound = _check(options, results, specialized)
    for jvm in options.timed_on:
        for group in Group:
            _time(options, results, jvm, [program for program in sound if program.group is group])


def _specialize(options: Options, program: Program) -> Specialization:
    options.workspace.train(program, options.trained_on)
    return options.workspace.specialize(program)


def _check(
    options: Options, results: Results, specialized: dict[Program, Specialization]
) -> list[Program]:
    """Returns the programs that are fit to be timed."""
    sound, workspace = list(specialized), options.workspace
    for jvm in options.checked_on:
        action = partial(check, jvm=jvm, workspace=workspace)
        checks = results.for_each(specialized, f"checking on {jvm}", action)
        report.checks(results, jvm, checks, specialized)
        if not options.only_loads:
            results.findings += report.class_tests(jvm, checks)
        sound = [program for program in sound if program in checks]
    if options.checked_on and total_size(joint_class_path(sound)) >= LARGE_CLASS_PATH:
        with results.step("specializing all the jars as one class path"):
            results.findings.append(report.memory(workspace.specialize_together(sound)))
    return sound


def _time(options: Options, results: Results, jvm: Jvm, programs: list[Program]) -> None:
    """The programs are of one group."""
    action = partial(_steady_state, options, jvm)
    if series := results.for_each(programs, f"timing on {jvm}", action):
        report.steady_state(results, jvm, series, only_loads=options.only_loads)
    if not options.only_loads:
        action = partial(_short_runs, options, jvm)
        if series := results.for_each(programs, f"timing short runs on {jvm}", action):
            report.short_runs(results, jvm, series)


def _steady_state(options: Options, jvm: Jvm, program: Program) -> list[Round]:
    paths = _jars(options, program) | {CONTROL: original_jars(program)}
    if options.rivals:
        paths |= rivals.prepare(program, options.output / "rivals" / program.name)
    if jvm == options.trained_on:
        for variant in options.variants:
            other = replace(options.workspace, variant=variant)
            other.specialize(program)
            paths[variant.name] = other.specialized_jars(program)
    commands = {
        side: jvm.command(program, jars, MEASURING_SEED, "turns", rivals.flags(side, jvm))
        for side, jars in paths.items()
    }
    limit = options.warm_up_limit(program)
    return repeat(lambda number: STEADY_STATE.time(commands, number, limit), options.jvms)


def _short_runs(options: Options, jvm: Jvm, program: Program) -> list[Round]:
    """These processes end before the JIT has done much, and their start-up counts."""
    commands = {
        side: jvm.command(program, jars, MEASURING_SEED, _SHORT_RUN_ITERATIONS)
        for side, jars in _jars(options, program).items()
    }
    return repeat(partial(time_whole_runs, commands), _SHORT_RUN_PAIRS)


def _jars(options: Options, program: Program) -> dict[str, list[Path]]:
    specialized = options.workspace.specialized_jars(program)
    return {ORIGINAL: original_jars(program), SPECIALIZED: specialized}
