"""Records, specializes, checks and times the benchmark programs.

All the JDKs are checked, and the first is trained and timed on. --beside names another jextant.
It and --also may repeat, and use the same profile. docs/benchmarks.md has the method.
"""

import shlex
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from benchmarks.harness.jvms import Jvm
from benchmarks.harness.programs import (
    MEASURING_SEED,
    Program,
    build,
    chosen_programs,
    original_jars,
)
from benchmarks.harness.results import Steps, show
from benchmarks.harness.turns import time_whole_runs
from benchmarks.harness.workspace import JEXTANT, joint_class_path, total_size
from benchmarks.speed import rivals
from benchmarks.speed.checks import check
from benchmarks.speed.options import Options
from benchmarks.speed.results import SpeedResults
from benchmarks.speed.rounds import CONTROL, ORIGINAL, SPECIALIZED, STEADY_STATE, speedup
from benchmarks.speed.targets import LARGE_CLASS_PATH, ProgramResult

_SHORT_RUN_ITERATIONS = 3
_SHORT_RUN_PAIRS = 20


def measure(options: Options) -> SpeedResults:
    jvm = options.trained_on
    programs = chosen_programs([options.command] if options.command else options.programs)
    build(programs)
    if options.command:
        print(shlex.join(jvm.training_command(programs[0])))
        sys.exit()
    results = SpeedResults(
        list(map(ProgramResult, programs)),
        only_loads=options.only_loads,
        is_c1_only=jvm.is_c1_only,
        conditions=_conditions(options),
    )
    _Run(options, results).carry_out()
    return results


class _Run:
    """A step that fails is recorded as an error, and the other programs go on."""

    def __init__(self, options: Options, results: SpeedResults) -> None:
        self._options, self._results = options, results
        self._workspace = options.workspace
        self._rivals: defaultdict[str, dict[str, list[Path]]] = defaultdict(dict)
        self._variants: defaultdict[str, dict[str, list[Path]]] = defaultdict(dict)
        self._steps = Steps(results, options.output)

    def carry_out(self) -> None:
        sound = [result.program for result in self._results.programs if self._prepare(result)]
        if self._options.checked_on:
            self._measure_memory()
        for jvm in self._options.timed_on:
            for program in sound:
                if not self._options.short_only:
                    self._time(program, jvm)
                if not self._options.only_loads:
                    self._time_short_runs(program, jvm)

    def _prepare(self, result: ProgramResult) -> bool:
        """Returns whether the program is fit to be timed."""
        program = result.program
        with self._steps.step(f"{program.name}: recording and specializing"):
            self._workspace.train(program, self._options.trained_on)
            result.specialization = self._workspace.specialize(program)
        if result.specialization is None:
            return False
        if self._options.rivals:
            with self._steps.step(f"{program.name}: preparing the rivals"):
                folder = self._workspace.folder / "rivals" / program.name
                self._rivals[program.name], result.failed_rivals = rivals.prepare(program, folder)
        if self._options.rivals and program.name == rivals.BESIDE_SOOT:
            with self._steps.step(f"{program.name}: timing Soot's call graph"):
                profile = self._workspace.profile(program)
                result.soot_seconds = rivals.time_soot(program, self._options.trained_on, profile)
        for variant in self._options.variants:
            with self._steps.step(f'{program.name}: specializing for "{variant.name}"'):
                other = replace(self._workspace, variant=variant)
                other.specialize(program)
                self._variants[program.name][variant.name] = other.specialized_jars(program)
        for jvm in self._options.checked_on:
            with self._steps.step(f"{program.name}: checking on {jvm}"):
                result.checks.append(check(program, jvm, self._workspace))
        return len(result.checks) == len(self._options.checked_on)

    def _measure_memory(self) -> None:
        programs = [result.program for result in self._results.programs if result.specialization]
        if total_size(joint_class_path(programs)) >= LARGE_CLASS_PATH:
            with self._steps.step("specializing all the jars as one class path"):
                self._results.together = self._workspace.specialize_together(programs)

    def _time(self, program: Program, jvm: Jvm) -> None:
        paths = self._jars(program) | {CONTROL: original_jars(program)} | self._rivals[program.name]
        if jvm == self._options.trained_on:
            paths |= self._variants[program.name]
        commands = {
            side: jvm.command(program, jars, MEASURING_SEED, "turns", rivals.flags(side, jvm))
            for side, jars in paths.items()
        }
        with self._steps.step(f"{program.name}: timing on {jvm}"):
            rounds, limit = [], self._options.warm_up_limit(program)
            for number in range(self._options.jvms):
                rounds.append(STEADY_STATE.time(commands, number, limit))
                self._steps.say(f"  {rounds[-1]}")
            self._results.steady_state.setdefault(str(jvm), {})[program.name] = rounds
            gain, control = speedup([rounds]), speedup([rounds], CONTROL)
            self._steps.say(f"  speedup {show(gain)}, control {show(control)}")

    def _time_short_runs(self, program: Program, jvm: Jvm) -> None:
        """These processes end before the JIT has done much, and their start-up counts."""
        commands = {
            side: jvm.command(program, jars, MEASURING_SEED, _SHORT_RUN_ITERATIONS)
            for side, jars in self._jars(program).items()
        }
        with self._steps.step(f"{program.name}: timing short runs on {jvm}"):
            rounds = [time_whole_runs(commands, number) for number in range(_SHORT_RUN_PAIRS)]
            self._results.short_runs.setdefault(str(jvm), {})[program.name] = rounds

    def _jars(self, program: Program) -> dict[str, list[Path]]:
        specialized = self._workspace.specialized_jars(program)
        return {ORIGINAL: original_jars(program), SPECIALIZED: specialized}


def _conditions(options: Options) -> dict[str, str]:
    jvms = dict.fromkeys([options.trained_on, *options.checked_on, *options.timed_on])
    mode = "exact" if options.exact else "sampled"
    conditions = {
        "JDKs": ", ".join(jvm.version for jvm in jvms),
        "Profiles": f"{mode}, reused" if options.reuse_profiles else mode,
    }
    if options.trained_on.is_c1_only:
        conditions["JIT"] = "C1 alone"
    if options.workspace.flags:
        conditions["Flags of specialize"] = f"`{shlex.join(options.workspace.flags)}`"
    for each in options.variants:
        if each.flags:
            conditions[f'Further flags for "{each.name}"'] = f"`{shlex.join(each.flags)}`"
        if each.executable != JEXTANT:
            conditions[f'Executable for "{each.name}"'] = f"`{each.executable}`"
    if options.timed_on:
        conditions["Fresh JVMs a side"] = str(options.jvms)
        if options.warm_up:
            conditions["Longest warm-up"] = f"{options.warm_up} s"
    return conditions
