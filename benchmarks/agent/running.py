"""One run of the agent's benchmark. The quick parts come first."""

import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.agent.accuracy import compare_profiles
from benchmarks.agent.options import Options, Part
from benchmarks.agent.reporting import save
from benchmarks.agent.results import Results, Rewrites
from benchmarks.agent.rounds import Round
from benchmarks.agent.sides import JACOCO_VERSION, TOOLS, Side, guard_flags, tool_flags
from benchmarks.agent.timing import time_start_up, time_steady_state
from benchmarks.building import original_jars
from benchmarks.catalogue import MEASURING_SEED, Program
from benchmarks.processes import run
from benchmarks.reporting import machine
from benchmarks.steps import Steps
from benchmarks.workspace import Workspace
from jextant_profiler.jxp import read_profiles

_NOTES = "META-INF/jextant/"


class Run:
    """A step that fails is recorded as an error, and the other programs go on."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._jvm = options.jvm
        self._results = Results(_conditions(options))
        self._steps = Steps(
            self._results.errors, lambda: save(self._results, options.folder, finished=False)
        )
        self._sampled = Workspace(options.folder / "sampled", False, options.reuse_profiles)
        self._exact = Workspace(options.folder / "exact", True, options.reuse_profiles)
        self._recorded: set[Program] = set()
        self._outputs: dict[Program, str] = {}

    def carry_out(self) -> Results:
        results, programs = self._results, self._options.programs
        save(results, self._options.folder, finished=False)
        for program in programs.get(Part.ACCURACY, []):
            self._compare_profiles(program)
        for part, series, time_round in (
            (Part.START_UP, results.start_up, self._start_up),
            (Part.STEADY_STATE, results.steady_state, self._steady_state),
        ):
            self._time(part, programs.get(part, []), series, time_round)
        different = [p for p in programs.get(Part.SAME_SPEED, []) if self._specialize(p)]
        self._time(Part.SAME_SPEED, different, results.same_speed, self._same_speed)
        guarded = [p for p in programs.get(Part.GUARDS, []) if self._specialize_once(p)]
        self._time(Part.GUARDS, guarded, results.guards, self._guards)
        save(results, self._options.folder, finished=True)
        return results

    def _record(self, program: Program) -> None:
        if program not in self._recorded:
            self._sampled.train(program, self._jvm)
            self._exact.train(program, self._jvm)
            self._recorded.add(program)

    def _compare_profiles(self, program: Program) -> None:
        with self._steps.step(f"{program.name}: {Part.ACCURACY}"):
            self._record(program)
            profiles = (read_profiles([w.profile(program)]) for w in (self._sampled, self._exact))
            accuracy = self._results.accuracy[program.name] = compare_profiles(*profiles)
            self._steps.say(f"  at worst {accuracy.worst_points:.1f} points off")

    def _specialize(self, program: Program) -> bool:
        """Returns whether there are two different outputs to time."""
        with self._steps.step(f"{program.name}: specializing from each profile"):
            self._record(program)
            workspaces = (self._sampled, self._exact)
            sampled, exact = (workspace.specialize(program).rewrites for workspace in workspaces)
            identical = same_content(*(w.specialized_jars(program) for w in workspaces))
            self._results.rewrites[program.name] = Rewrites(sampled, exact, identical)
        rewrites = self._results.rewrites.get(program.name)
        return rewrites is not None and not rewrites.identical

    def _specialize_once(self, program: Program) -> bool:
        """Returns whether there are jars from the sampled profile."""
        if program.name in self._results.rewrites:
            return True
        with self._steps.step(f"{program.name}: specializing"):
            self._sampled.train(program, self._jvm)
            self._sampled.specialize(program)
            return True
        return False

    def _time(
        self,
        part: Part,
        programs: Sequence[Program],
        series: dict[str, list[Round]],
        time_round: Callable[[Program, int], Round],
    ) -> None:
        """Every program has its first round before any has its second. One that fails drops out."""
        for number in range(self._options.rounds):
            for program in (p for p in programs if len(series.get(p.name, [])) == number):
                with self._steps.step(f"{program.name}: {part}, round {number + 1}"):
                    done = time_round(program, number)
                    series.setdefault(program.name, []).append(done)
                    self._steps.say(f"  {_describe(done)}")

    def _start_up(self, program: Program, number: int) -> Round:
        def command(flags: Sequence[str]) -> list[str]:
            return self._jvm.command(program, original_jars(program), MEASURING_SEED, 1, flags)

        if program not in self._outputs:
            # This run also brings the files into the system's cache.
            self._outputs[program] = run(command([])).output
        with tool_flags() as flags:
            commands = {side: command(flags[side]) for side in (Side.PLAIN, *TOOLS)}
            return time_start_up(commands, self._outputs[program], number)

    def _steady_state(self, program: Program, number: int) -> Round:
        jars = original_jars(program)
        with tool_flags() as flags:
            commands = {
                side: self._jvm.command(program, jars, MEASURING_SEED, "turns", own)
                for side, own in flags.items()
            }
            return time_steady_state(commands, self._warm_up_limit(program, len(commands)), number)

    def _same_speed(self, program: Program, number: int) -> Round:
        sides = {Side.EXACT: self._exact, Side.CONTROL: self._exact, Side.SAMPLED: self._sampled}
        commands = {
            side: self._jvm.command(
                program, space.specialized_jars(program), MEASURING_SEED, "turns"
            )
            for side, space in sides.items()
        }
        return time_steady_state(commands, self._warm_up_limit(program, len(commands)), number)

    def _guards(self, program: Program, number: int) -> Round:
        jars = self._sampled.specialized_jars(program)
        with guard_flags() as flags:
            commands = {
                side: self._jvm.command(program, jars, MEASURING_SEED, "turns", own)
                for side, own in flags.items()
            }
            return time_steady_state(commands, self._warm_up_limit(program, len(commands)), number)

    def _warm_up_limit(self, program: Program, jvms: int) -> float:
        """The catalogue's limits are for three JVMs."""
        return self._options.warm_up * program.warm_up_limit * jvms / 3


def same_content(left: Sequence[Path], right: Sequence[Path]) -> bool:
    """Whether the jars have the same entries, byte for byte, apart from jextant's own notes."""
    return all(_content(a) == _content(b) for a, b in zip(left, right, strict=True))


def _content(jar: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(jar) as archive:
        return {n: archive.read(n) for n in archive.namelist() if not n.startswith(_NOTES)}


def _describe(done: Round) -> str:
    (base, time), *others = done.milliseconds.items()
    ratios = ", ".join(f"{side} {own / time:.3f}×" for side, own in others)
    text = f"{base} {time:.1f} ms, {ratios}"
    if done.warm_up_seconds:
        compiling = ", ".join(done.still_compiling) or "none"
        text += f"; still compiling after {done.warm_up_seconds:.0f} s: {compiling}"
    return text


def _conditions(options: Options) -> dict[str, str]:
    conditions = {"Machine": machine(), "JDK": options.jvm.version, "JaCoCo": JACOCO_VERSION}
    conditions["Fresh JVMs a side"] = str(options.rounds)
    if options.warm_up != 1:
        conditions["Limits of warm-up"] = f"{options.warm_up:g} times the usual"
    if options.reuse_profiles:
        conditions["Profiles"] = "reused"
    return conditions
