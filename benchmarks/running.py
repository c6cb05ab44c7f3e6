"""One run: specialize and check every program, measure memory, then time them."""

import math
import shlex
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from benchmarks import rivals, short_runs
from benchmarks.building import original_jars
from benchmarks.catalogue import MEASURING_SEED
from benchmarks.checking import check
from benchmarks.jvms import Jvm
from benchmarks.optimizer import JEXTANT
from benchmarks.options import Options
from benchmarks.reporting import machine, save, show
from benchmarks.results import ProgramResult, Results
from benchmarks.steps import Steps
from benchmarks.timing import Timing, time_round
from benchmarks.verdict import LARGE_CLASS_PATH
from benchmarks.workspace import joint_class_path


class Run:
    """A step that fails is recorded as an error, and the other programs go on."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._workspace = options.workspace
        programs = list(map(ProgramResult, options.programs))
        self._results = Results(
            _conditions(options),
            programs,
            only_loads=options.only_loads,
            is_c1_only=options.trained_on.is_c1_only,
        )
        self._rivals: defaultdict[str, dict[str, list[Path]]] = defaultdict(dict)
        self._variants: defaultdict[str, dict[str, list[Path]]] = defaultdict(dict)
        self._steps = Steps(
            self._results.errors,
            lambda: save(self._results, self._workspace.folder, finished=False),
        )

    def carry_out(self) -> Results:
        save(self._results, self._workspace.folder, finished=False)
        sound = [result for result in self._results.programs if self._prepare(result)]
        if self._options.checked_on:
            self._measure_memory()
        for jvm in self._options.timed_on:
            for result in sound:
                if not self._options.short_only:
                    self._time(result, jvm)
                if not self._options.only_loads:
                    self._time_short_runs(result, jvm)
        save(self._results, self._workspace.folder, finished=True)
        return self._results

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
            with self._steps.step(f"{program.name}: checking on JDK {jvm.release}"):
                result.checks.append(check(program, jvm, self._workspace))
        return len(result.checks) == len(self._options.checked_on)

    def _measure_memory(self) -> None:
        programs = [result.program for result in self._results.programs if result.specialization]
        if sum(jar.stat().st_size for jar in joint_class_path(programs)) >= LARGE_CLASS_PATH:
            with self._steps.step("specializing all the jars as one class path"):
                self._results.together = self._workspace.specialize_together(programs)

    def _time(self, result: ProgramResult, jvm: Jvm) -> None:
        program = result.program
        original, specialized = (
            jvm.command(program, jars, MEASURING_SEED, "turns")
            for jars in (original_jars(program), self._workspace.specialized_jars(program))
        )
        paths = self._rivals[program.name]
        if jvm == self._options.trained_on:
            paths = paths | self._variants[program.name]
        others = {name: rivals.command(name, program, jvm, path) for name, path in paths.items()}
        with self._steps.step(f"{program.name}: timing on JDK {jvm.release}"):
            rounds, limit = [], min(program.warm_up_limit, self._options.warm_up_limit)
            for number in range(self._options.rounds):
                done = time_round(original, specialized, limit, number, others)
                rounds.append(done)
                state = "steady" if done.settled else "still compiling"
                self._steps.say(
                    f"  {done.speedup:.3f}×, control {done.control:.3f}×;"
                    f" {state} after {done.warm_up_seconds:.0f} s"
                )
            timing = Timing.of(jvm.release, rounds)
            result.timings.append(timing)
            self._steps.say(f"  speedup {show(timing.speedup)}, control {show(timing.control)}")

    def _time_short_runs(self, result: ProgramResult, jvm: Jvm) -> None:
        program = result.program
        original, specialized = (
            jvm.command(program, jars, MEASURING_SEED, short_runs.ITERATIONS)
            for jars in (original_jars(program), self._workspace.specialized_jars(program))
        )
        with self._steps.step(f"{program.name}: timing short runs on JDK {jvm.release}"):
            result.short_runs[jvm.release] = short_runs.time_short_runs(original, specialized)


def _conditions(options: Options) -> dict[str, str]:
    jvms = dict.fromkeys([options.trained_on, *options.checked_on, *options.timed_on])
    mode = "exact" if options.workspace.exact else "sampled"
    conditions = {
        "Machine": machine(),
        "JDKs": ", ".join(jvm.version for jvm in jvms),
        "Profiles": f"{mode}, reused" if options.workspace.reuse_profiles else mode,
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
        conditions["Fresh JVMs a side"] = str(options.rounds)
        if math.isfinite(options.warm_up_limit):
            conditions["Longest warm-up"] = f"{options.warm_up_limit} s"
    return conditions
