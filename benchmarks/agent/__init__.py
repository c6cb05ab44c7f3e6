"""Measures the agent's cost beside JaCoCo and JFR, and the accuracy of sampling.

Unless they are named, the kernels take part in same-speed only.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TypeVar

from typer import BadParameter, Option

from benchmarks.agent import report
from benchmarks.agent.accuracy import Accuracy, compare_profiles
from benchmarks.agent.report import SameSpeed
from benchmarks.agent.rounds import STEADY_STATE
from benchmarks.agent.sides import JACOCO_VERSION, TOOLS, Flags, Side, guard_flags, tool_flags
from benchmarks.harness.jars import read_jar
from benchmarks.harness.jvms import Iterations, Jvm, choose_jvm
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Jdk, Output, Programs, Rounds, subset
from benchmarks.harness.processes import run
from benchmarks.harness.programs import (
    MEASURING_SEED,
    Program,
    build,
    chosen_programs,
    original_jars,
)
from benchmarks.harness.results import Results
from benchmarks.harness.turns import ROUNDS, Round, repeat, time_whole_runs
from benchmarks.harness.workspace import Workspace
from jextant_profiler.jxp import read_profiles

_METADATA = "META-INF/jextant/"

Jars = dict[Side, list[Path]]
T = TypeVar("T")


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
    output: Output = BUILD / "agent"

    def __post_init__(self) -> None:
        if not 0 < self.warm_up < math.inf:
            raise BadParameter(f"{self.warm_up}: not a number above 0", param_hint="--warm-up")

    def programs_of(self, part: Part) -> list[Program]:
        default = [] if part is Part.SAME_SPEED else ["real"]
        return chosen_programs(self.programs or default) if part in self.only else []


def measure(options: Options, results: Results) -> None:
    def carry_out(
        part: Part,
        measure_one: Callable[[Program], T],
        add: Callable[[Results, dict[Program, T]], None],
    ) -> None:
        programs = options.programs_of(part)
        build(programs)
        if measured := results.for_each(programs, part, measure_one):
            add(results, measured)

    jvm = choose_jvm(options.jdk)
    results.conditions |= {"JDK": jvm.version, "JaCoCo": JACOCO_VERSION}
    parts = _Parts(options, jvm)
    # The quick parts come first.
    carry_out(Part.ACCURACY, parts.accuracy, report.accuracy)
    carry_out(Part.START_UP, parts.start_up, report.start_up)
    carry_out(Part.STEADY_STATE, parts.steady_state, report.steady_state)
    carry_out(Part.SAME_SPEED, parts.same_speed, report.same_speed)
    carry_out(Part.GUARDS, parts.guards, report.guards)


class _Parts:
    """Each public method measures one program for one part, and needs no other part."""

    def __init__(self, options: Options, jvm: Jvm) -> None:
        self._options, self._jvm = options, jvm
        self._sampled = Workspace(options.output / "sampled")
        self._exact = Workspace(options.output / "exact", exact=True)

    def accuracy(self, program: Program) -> Accuracy:
        profiles = (each.train(program, self._jvm) for each in (self._sampled, self._exact))
        return compare_profiles(*(read_profiles([profile]) for profile in profiles))

    def start_up(self, program: Program) -> list[Round]:
        def time_round(number: int) -> Round:
            with tool_flags() as flags:
                return time_whole_runs(self._commands(program, jars, flags, 1), number)

        jars = dict.fromkeys((Side.PLAIN, *TOOLS), original_jars(program))
        # This run brings the files into the system's cache.
        run(self._jvm.original(program, 1))
        return repeat(time_round, self._options.jvms)

    def steady_state(self, program: Program) -> list[Round]:
        jars = dict.fromkeys((Side.PLAIN, Side.CONTROL, *TOOLS), original_jars(program))
        return self._in_turns(program, jars, tool_flags)

    def same_speed(self, program: Program) -> SameSpeed:
        """A side is the jars that are specialized from that profile, and runs with no agent."""
        sampled_rewrites, sampled = self._specialize(program, self._sampled)
        exact_rewrites, exact = self._specialize(program, self._exact)
        jars = {Side.EXACT: exact, Side.CONTROL: exact, Side.SAMPLED: sampled}
        is_same = same_content(sampled, exact)
        rounds = [] if is_same else self._in_turns(program, jars, lambda: nullcontext({}))
        return SameSpeed(sampled_rewrites, exact_rewrites, rounds)

    def guards(self, program: Program) -> list[Round]:
        _, specialized = self._specialize(program, self._sampled)
        jars = dict.fromkeys((Side.PLAIN, Side.CONTROL, Side.GUARDS), specialized)
        return self._in_turns(program, jars, guard_flags)

    def _specialize(self, program: Program, workspace: Workspace) -> tuple[int, list[Path]]:
        """Returns the number of rewrites, and the jars."""
        workspace.train(program, self._jvm)
        return workspace.specialize(program).rewrites, workspace.specialized_jars(program)

    def _in_turns(
        self, program: Program, jars: Jars, new_flags: Callable[[], AbstractContextManager[Flags]]
    ) -> list[Round]:
        def time_round(number: int) -> Round:
            with new_flags() as flags:
                commands = self._commands(program, jars, flags, "turns")
                return STEADY_STATE.time(commands, number, limit)

        limit = self._options.warm_up * program.warm_up_limit
        return repeat(time_round, self._options.jvms)

    def _commands(
        self, program: Program, jars: Jars, flags: Flags, iterations: Iterations
    ) -> dict[str, list[str]]:
        return {
            side: self._jvm.command(program, own, MEASURING_SEED, iterations, flags.get(side, ()))
            for side, own in jars.items()
        }


def same_content(left: Sequence[Path], right: Sequence[Path]) -> bool:
    """Whether the jars have the same entries, byte for byte, apart from jextant's metadata."""
    return all(_content(a) == _content(b) for a, b in zip(left, right, strict=True))


def _content(jar: Path) -> dict[str, bytes]:
    return {name: data for name, data in read_jar(jar).items() if not name.startswith(_METADATA)}
