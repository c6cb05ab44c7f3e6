"""The options of `python -m benchmarks`."""

import argparse
import math
import shlex
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.building import BUILD
from benchmarks.catalogue import PROGRAMS, Group, Program
from benchmarks.jvms import Jvm, choose_jvms
from benchmarks.timing import ROUNDS
from benchmarks.workspace import Variant, Workspace
from jextant_specializer.settings import Target

_GROUPS = {"kernels": Group.KERNELS, "real": Group.REAL}
_TUNINGS = Path(__file__).resolve().parent / "parts"
# Each has the rewrites of the one before. The default comes third: it adds shortcuts to the second.
_PARTS = (
    Variant("guards alone", ("--tuning", str(_TUNINGS / "guards.json"))),
    Variant("with copies", ("--tuning", str(_TUNINGS / "calls.json"))),
    Variant("whole program", ("--whole-program", "--loads")),
)


@dataclass(frozen=True)
class Options:
    """Profiles are recorded on `trained_on`. With `command`, nothing is to be run."""

    command: Program | None
    programs: Sequence[Program]
    trained_on: Jvm
    checked_on: Sequence[Jvm]
    timed_on: Sequence[Jvm]
    rounds: int
    workspace: Workspace
    only_loads: bool = False
    warm_up_limit: float = math.inf
    rivals: bool = False
    short_only: bool = False
    variants: Sequence[Variant] = ()


def parse_options(arguments: Sequence[str] | None) -> Options:
    given = _parser().parse_intermixed_args(arguments)
    is_c1 = given.target == Target.C1
    jvms = [replace(jvm, is_c1_only=is_c1) for jvm in choose_jvms(given.jdk)]
    flags = [*["--target", Target.C1.value] * is_c1, *["--only-loads"] * given.only_loads]
    timed_on = jvms if given.time_all_jdks else jvms[:1]
    return Options(
        command=PROGRAMS.get(given.command),
        programs=chosen_programs(given.programs),
        trained_on=jvms[0],
        checked_on=[] if given.time_only or given.short_only else jvms,
        timed_on=[] if given.check_only else timed_on,
        rounds=given.jvms,
        workspace=Workspace(
            given.output.resolve(),
            given.exact,
            given.reuse_profiles,
            (*flags, *given.specialize_flags),
        ),
        only_loads=given.only_loads,
        warm_up_limit=given.warm_up,
        rivals=given.rivals,
        short_only=given.short_only,
        variants=[*_PARTS * given.parts, *given.also, *given.beside],
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Records, specializes, checks and times the benchmark programs.",
        epilog="Exit codes: 0 no target was missed; 1 one was, or a step failed; 2 bad usage.",
    )
    add = parser.add_argument
    add_shared_options(parser, BUILD / "run")
    only = parser.add_mutually_exclusive_group().add_argument
    only("--command", choices=PROGRAMS, metavar="PROGRAM", help="print its training command")
    only("--check-only", action="store_true", help="time nothing")
    only("--time-only", action="store_true", help="skip the checks, except that outputs agree")
    only("--short-only", action="store_true", help="only time short runs, start-up included")
    add("--rivals", action="store_true", help="also time ProGuard, raised JIT limits, and more")
    add(
        "--parts",
        action="store_true",
        help="also time guards alone, those with copied code, and --whole-program --loads",
    )
    add(
        "--also",
        action="append",
        type=_variant,
        default=[],
        metavar="NAME=FLAGS",
        help="may repeat: also time the program as specialized with these further flags",
    )
    add(
        "--beside",
        action="append",
        type=_other_jextant,
        default=[],
        metavar="NAME=EXECUTABLE",
        help="may repeat: also time the jars that another jextant writes from the same profile",
    )
    add(
        "--jdk",
        action="append",
        default=[],
        metavar="RELEASE|HOME",
        help="may repeat: all are checked, and the first is trained and timed on "
        "(default: the default JDK, then the newest installed)",
    )
    add("--time-all-jdks", action="store_true", help="time on every JDK; variants on the first")
    add(
        "--warm-up",
        type=_count,
        default=math.inf,
        metavar="SECONDS",
        help="warm no round up for longer (default: each program's own limit)",
    )
    add("--exact", action="store_true", help="train with `jextant record --exact`")
    add(
        "--target",
        choices=[each.value for each in Target],
        default=Target.C2.value,
        help="the JIT to specialize for; with c1 the JVMs use no other (default: c2)",
    )
    add(
        "--only-loads",
        action="store_true",
        help="only remove loads; the target is then that no program gets slower",
    )
    add(
        "--specialize-flags",
        type=shlex.split,
        default=[],
        metavar="FLAGS",
        help="more flags for `jextant specialize`, as in --specialize-flags='--budget 10%%'",
    )
    return parser


def add_shared_options(parser: argparse.ArgumentParser, output: Path) -> None:
    """The options that the agent's benchmark has too."""
    add = parser.add_argument
    names = ", ".join([*PROGRAMS, *_GROUPS])
    add("programs", nargs="*", type=_name, metavar="PROGRAM", help=f"{names} (default: all)")
    add(
        "--jvms",
        type=_count,
        default=ROUNDS,
        metavar="N",
        help=f"fresh JVMs a side (default: {ROUNDS})",
    )
    add("--reuse-profiles", action="store_true", help="keep the profiles of unchanged programs")
    add(
        "--output",
        type=Path,
        default=output,
        metavar="FOLDER",
        help="for the results, profiles and specialized jars "
        f"(default: {output.relative_to(BUILD.parents[1])})",
    )


def chosen_programs(names: Sequence[str]) -> list[Program]:
    groups = [_GROUPS.get(name) for name in names] or list(Group)
    return [p for p in PROGRAMS.values() if p.name in names or p.group in groups]


def add_real_programs(parser: argparse.ArgumentParser) -> None:
    """For the benchmarks in which the kernels take no part."""
    names = [program.name for program in real_programs([])]

    def known(text: str) -> str:
        if text not in names:
            raise argparse.ArgumentTypeError(f"{text}: no such program")
        return text

    parser.add_argument("programs", nargs="*", type=known, metavar="PROGRAM", help=", ".join(names))


def real_programs(names: Sequence[str]) -> list[Program]:
    return [p for p in chosen_programs(names) if p.group is Group.REAL]


def _name(text: str) -> str:
    if text not in PROGRAMS and text not in _GROUPS:
        raise argparse.ArgumentTypeError(f"{text}: no such program; --help lists them")
    return text


def _variant(text: str) -> Variant:
    name, flags = _named(text, "flags: 'plain=--no-clones'")
    return Variant(name, tuple(shlex.split(flags)))


def _other_jextant(text: str) -> Variant:
    name, command = _named(text, "an executable: 'released=old/bin/jextant'")
    if (executable := shutil.which(command)) is None:
        raise argparse.ArgumentTypeError(f"{command}: no such executable")
    return Variant(name, executable=Path(executable).absolute())


def _named(text: str, expected: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not name.replace(" ", "").isalnum() or not value:
        raise argparse.ArgumentTypeError(f"{text}: expected words, = and {expected}")
    return name, value


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text}: not a whole number above 0")
    return int(text)
