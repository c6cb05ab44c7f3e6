"""The options of `python -m benchmarks.agent`."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from benchmarks.building import BUILD
from benchmarks.catalogue import Group, Program
from benchmarks.jvms import Jvm, choose_jvms
from benchmarks.options import add_shared_options, chosen_programs


class Part(StrEnum):
    ACCURACY = "accuracy"
    START_UP = "start-up"
    STEADY_STATE = "steady-state"
    SAME_SPEED = "same-speed"
    GUARDS = "guards"


@dataclass(frozen=True)
class Options:
    """`programs` has those of each part that is to run. `warm_up` scales the limits of warm-up."""

    programs: dict[Part, list[Program]]
    jvm: Jvm
    rounds: int
    warm_up: float
    reuse_profiles: bool
    folder: Path


def parse_options(arguments: Sequence[str] | None) -> Options:
    given = _parser().parse_intermixed_args(arguments)
    named = chosen_programs(given.programs)
    measured = named if given.programs else [p for p in named if p.group is Group.REAL]
    return Options(
        programs={
            part: named if part is Part.SAME_SPEED else measured
            for part in Part
            if not given.only or part in given.only
        },
        jvm=choose_jvms([given.jdk] if given.jdk else [])[0],
        rounds=given.jvms,
        warm_up=given.warm_up,
        reuse_profiles=given.reuse_profiles,
        folder=given.output.resolve(),
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.agent",
        description="Measures the agent's cost beside JaCoCo and JFR, and the accuracy of sampling."
        " Unless they are named, the kernels take part in same-speed only.",
        epilog="Exit codes: 0 no target was missed; 1 one was, or a step failed; 2 bad usage.",
    )
    add_shared_options(parser, BUILD / "agent")
    add = parser.add_argument
    add("--only", action="append", choices=[p.value for p in Part], help="a part; may repeat")
    add("--jdk", metavar="RELEASE|HOME", help="the JDK to measure on (default: the default JDK)")
    add(
        "--warm-up",
        type=_factor,
        default=1.0,
        metavar="FACTOR",
        help="scales the time that a round may spend on warm-up (default: 1)",
    )
    return parser


def _factor(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text}: not a number above 0")
