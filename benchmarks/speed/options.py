"""The options of the speed experiment, and the JVMs and variants that follow from them."""

import shlex
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated

from typer import BadParameter, Option

from benchmarks.harness.jvms import Jvm, choose_jvms
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Jdks, Output, Programs, Rounds, one_of
from benchmarks.harness.programs import PROGRAMS, Program
from benchmarks.harness.turns import ROUNDS
from benchmarks.harness.workspace import Variant, Workspace
from benchmarks.speed.rounds import SIDES
from jextant_specializer.settings import Target

_TUNINGS = Path(__file__).resolve().parent / "parts"
# Each has the rewrites of the one before. The default is the second plus fast paths.
_PARTS = (
    Variant("guards alone", ("--tuning", str(_TUNINGS / "guards.json"))),
    Variant("with copies", ("--tuning", str(_TUNINGS / "calls.json"))),
    Variant("whole program", ("--whole-program", "--loads")),
)


def _variant(text: str) -> Variant:
    name, flags = _named(text, "flags: 'plain=--no-clones'")
    return Variant(name, tuple(shlex.split(flags)))


def _other_jextant(text: str) -> Variant:
    name, command = _named(text, "an executable: 'released=old/bin/jextant'")
    if (executable := shutil.which(command)) is None:
        raise BadParameter(f"{command}: no such executable")
    return Variant(name, executable=Path(executable).absolute())


def _named(text: str, expected: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not name.replace(" ", "").isalnum() or not value:
        raise BadParameter(f"{text}: expected words, = and {expected}")
    if name in SIDES:
        raise BadParameter(f"{name}: every round has a side of that name")
    return name, value


# A flag is named outright, or typer would add a negative form.
_COMMAND = Option(parser=one_of(PROGRAMS), metavar="PROGRAM", help="Print its training command.")
_TIME_ONLY = Option("--time-only", help="Skip the checks, except that outputs agree.")
_RIVALS = Option("--rivals", help="Also time ProGuard, raised JIT limits, and more.")
_BY_PARTS = Option("--parts", help="Also time guards alone, with copies, and the whole program.")
_ALSO = Option(parser=_variant, metavar="NAME=FLAGS", help="Also time jars made with these flags.")
_BESIDE = Option(parser=_other_jextant, metavar="NAME=EXECUTABLE", help="Also time its jars.")
_ALL_JDKS = Option("--time-all-jdks", help="Time on every JDK, and the variants on the first.")
_WARM_UP = Option(min=1, metavar="SECONDS", help="Lowers each program's own limit of warm-up.")
_REUSE = Option("--reuse-profiles", help="Keep the profiles of unchanged programs.")
_TARGET = Option(help="The JIT to specialize for. With c1 the JVMs use no other.")
_ONLY_LOADS = Option("--only-loads", help="Only remove loads. No program may then get slower.")
_FLAGS = Option(parser=shlex.split, metavar="FLAGS", help="More flags for `jextant specialize`.")


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: Programs
    command: Annotated[str | None, _COMMAND] = None
    check_only: Annotated[bool, Option("--check-only", help="Time nothing.")] = False
    time_only: Annotated[bool, _TIME_ONLY] = False
    rivals: Annotated[bool, _RIVALS] = False
    parts: Annotated[bool, _BY_PARTS] = False
    also: Annotated[list[Variant] | None, _ALSO] = None
    beside: Annotated[list[Variant] | None, _BESIDE] = None
    jdk: Jdks
    time_all_jdks: Annotated[bool, _ALL_JDKS] = False
    jvms: Rounds = ROUNDS
    warm_up: Annotated[int | None, _WARM_UP] = None
    reuse_profiles: Annotated[bool, _REUSE] = False
    target: Annotated[Target, _TARGET] = Target.C2
    only_loads: Annotated[bool, _ONLY_LOADS] = False
    specialize_flags: Annotated[Sequence[str] | None, _FLAGS] = None
    output: Output = BUILD / "run"

    def __post_init__(self) -> None:
        if sum((bool(self.command), self.check_only, self.time_only)) > 1:
            raise BadParameter("give one of --command, --check-only and --time-only")

    @cached_property
    def _chosen_jvms(self) -> list[Jvm]:
        return [replace(jvm, is_c1_only=self.target is Target.C1) for jvm in choose_jvms(self.jdk)]

    @property
    def trained_on(self) -> Jvm:
        return self._chosen_jvms[0]

    @property
    def checked_on(self) -> list[Jvm]:
        return [] if self.time_only else self._chosen_jvms

    @property
    def timed_on(self) -> list[Jvm]:
        if self.check_only:
            return []
        return self._chosen_jvms if self.time_all_jdks else [self.trained_on]

    @property
    def variants(self) -> list[Variant]:
        return [*_PARTS * self.parts, *(self.also or ()), *(self.beside or ())]

    @property
    def workspace(self) -> Workspace:
        target = ["--target", self.target.value] * (self.target is Target.C1)
        flags = (*target, *["--only-loads"] * self.only_loads, *(self.specialize_flags or ()))
        return Workspace(self.output, reuse_profiles=self.reuse_profiles, flags=flags)

    def warm_up_limit(self, program: Program) -> float:
        return min(program.warm_up_limit, self.warm_up or program.warm_up_limit)
