"""Measures the agent's cost beside JaCoCo and JFR, and the accuracy of sampling.

Unless they are named, the kernels take part in same-speed only.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import BadParameter, Option

from benchmarks.agent import sides
from benchmarks.agent.accuracy import compare_profiles
from benchmarks.agent.results import AgentResults, Rewrites
from benchmarks.agent.rounds import STEADY_STATE
from benchmarks.agent.sides import TOOLS, Flags, Side, guard_flags, tool_flags
from benchmarks.harness.jars import read_jar
from benchmarks.harness.jvms import choose_jvm
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Jdk, Output, Programs, ReuseProfiles, Rounds, subset
from benchmarks.harness.processes import run
from benchmarks.harness.programs import (
    MEASURING_SEED,
    Program,
    build,
    chosen_programs,
    original_jars,
)
from benchmarks.harness.results import Steps
from benchmarks.harness.turns import ROUNDS, Round, Series, time_whole_runs
from benchmarks.harness.workspace import Workspace
from jextant_profiler.jxp import read_profiles

_METADATA = "META-INF/jextant/"


class Part(StrEnum):
    ACCURACY = "accuracy"
    START_UP = "start-up"
    STEADY_STATE = "steady-state"
    SAME_SPEED = "same-speed"
    GUARDS = "guards"


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: Programs
    only: Annotated[list[Part], subset(Part, "A part of the experiment.")]
    jdk: Jdk = None
    jvms: Rounds = ROUNDS
    warm_up: Annotated[float, Option(metavar="FACTOR", help="Scales the limits of warm-up.")] = 1
    reuse_profiles: ReuseProfiles = False
    output: Output = BUILD / "agent"

    def __post_init__(self) -> None:
        if not 0 < self.warm_up < math.inf:
            raise BadParameter(f"{self.warm_up}: not a number above 0", param_hint="--warm-up")

    def programs_of(self, part: Part) -> list[Program]:
        default = [] if part is Part.SAME_SPEED else ["real"]
        return chosen_programs(self.programs or default) if part in self.only else []


def measure(options: Options) -> AgentResults:
    return _Run(options).carry_out()


class _Run:
    """A step that fails is recorded as an error, and the other programs go on."""

    def __init__(self, options: Options) -> None:
        self._options, self._jvm = options, choose_jvm(options.jdk)
        self._results = AgentResults(conditions={"JDK": self._jvm.version} | _conditions(options))
        self._steps = Steps(self._results, options.output)
        self._sampled = Workspace(options.output / "sampled", False, options.reuse_profiles)
        self._exact = Workspace(options.output / "exact", True, options.reuse_profiles)
        self._recorded: set[Program] = set()
        self._outputs: dict[Program, str] = {}

    def carry_out(self) -> AgentResults:
        """The quick parts come first."""
        results, programs = self._results, self._options.programs_of
        build(list(dict.fromkeys(program for part in Part for program in programs(part))))
        sides.jacoco_jar()
        for program in programs(Part.ACCURACY):
            self._compare_profiles(program)
        for part, series, time_round in (
            (Part.START_UP, results.start_up, self._start_up),
            (Part.STEADY_STATE, results.steady_state, self._steady_state),
        ):
            self._time(part, programs(part), series, time_round)
        different = [p for p in programs(Part.SAME_SPEED) if self._specialize(p)]
        self._time(Part.SAME_SPEED, different, results.same_speed, self._same_speed)
        guarded = [p for p in programs(Part.GUARDS) if self._specialize_once(p)]
        self._time(Part.GUARDS, guarded, results.guards, self._guards)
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
        series: Series,
        time_round: Callable[[Program, int], Round],
    ) -> None:
        """Every program has its first round before any has its second. One that fails drops out."""
        for number in range(self._options.jvms):
            for program in (p for p in programs if len(series.get(p.name, [])) == number):
                with self._steps.step(f"{program.name}: {part}, round {number + 1}"):
                    done = time_round(program, number)
                    series.setdefault(program.name, []).append(done)
                    self._steps.say(f"  {done}")

    def _start_up(self, program: Program, number: int) -> Round:
        def command(flags: Sequence[str]) -> list[str]:
            return self._jvm.command(program, original_jars(program), MEASURING_SEED, 1, flags)

        if program not in self._outputs:
            # This run also brings the files into the system's cache.
            self._outputs[program] = run(command([])).output
        with tool_flags() as flags:
            commands = {str(side): command(flags[side]) for side in (Side.PLAIN, *TOOLS)}
            return time_whole_runs(commands, number, self._outputs[program])

    def _steady_state(self, program: Program, number: int) -> Round:
        jars = original_jars(program)
        with tool_flags() as flags:
            return self._in_turns(program, number, dict.fromkeys(flags, jars), flags)

    def _same_speed(self, program: Program, number: int) -> Round:
        exact, sampled = (each.specialized_jars(program) for each in (self._exact, self._sampled))
        jars = {Side.EXACT: exact, Side.CONTROL: exact, Side.SAMPLED: sampled}
        return self._in_turns(program, number, jars, {})

    def _guards(self, program: Program, number: int) -> Round:
        jars = self._sampled.specialized_jars(program)
        with guard_flags() as flags:
            return self._in_turns(program, number, dict.fromkeys(flags, jars), flags)

    def _in_turns(
        self, program: Program, number: int, jars: dict[Side, list[Path]], flags: Flags
    ) -> Round:
        commands = {
            str(side): self._jvm.command(program, own, MEASURING_SEED, "turns", flags.get(side, ()))
            for side, own in jars.items()
        }
        return STEADY_STATE.time(commands, number, self._options.warm_up * program.warm_up_limit)


def same_content(left: Sequence[Path], right: Sequence[Path]) -> bool:
    """Whether the jars have the same entries, byte for byte, apart from jextant's metadata."""
    return all(_content(a) == _content(b) for a, b in zip(left, right, strict=True))


def _content(jar: Path) -> dict[str, bytes]:
    return {name: data for name, data in read_jar(jar).items() if not name.startswith(_METADATA)}


def _conditions(options: Options) -> dict[str, str]:
    conditions = {"JaCoCo": sides.JACOCO_VERSION, "Fresh JVMs a side": str(options.jvms)}
    if options.warm_up != 1:
        conditions["Limits of warm-up"] = f"{options.warm_up:g} times the usual"
    if options.reuse_profiles:
        conditions["Profiles"] = "reused"
    return conditions
