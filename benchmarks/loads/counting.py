"""Specializes a program in the checking mode, runs it, and counts."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.jvms import Jvm
from benchmarks.processes import BenchmarkError, run
from jextant_specializer.output.copies import under_own_names
from jextant_specializer.passes.load_elimination.remarks import LoadKind
from jextant_specializer.passes.load_elimination.runtime_checks import MISMATCH
from jextant_specializer.settings import Settings
from jextant_specializer.specialize import specializing

_COUNTER = Path(__file__).with_name("LoadCounter.java")
_COUNTS = (*LoadKind, "mismatches")


@dataclass(frozen=True)
class Removed:
    """Loads by the rewrite that removes them: redundancy elimination, and copy propagation."""

    eliminated: int
    propagated: int

    @classmethod
    def of(cls, counts: Counter[str]) -> "Removed":
        stored = counts[LoadKind.STORED]
        return cls(sum(counts[kind] for kind in LoadKind) - stored, stored)


@dataclass(frozen=True)
class Count:
    """The program printed `output`."""

    static: Removed
    executed: Removed
    mismatches: int
    output: str


def compile_counter(jvm: Jvm, folder: Path) -> Path:
    run([jvm.home / "bin" / "javac", "-J-Xmx256m", "-d", folder, _COUNTER])
    return folder


def count(
    command: Sequence[str], profile: Path, settings: Settings, counter: Path, output: Path
) -> Count:
    """`command` has `-cp` with the program's jars just before its main class."""
    at = command.index("-cp") + 1
    jars = [Path(each) for each in command[at].split(os.pathsep)]
    loads = replace(settings.loads, wanted=True, checked=True, counter=_COUNTER.stem)
    with specializing(
        under_own_names(jars), [profile], output, settings=replace(settings, loads=loads)
    ) as (result, _):
        if result.thrown_back:
            raise BenchmarkError(f"the rewrite of {result.thrown_back[0]} was thrown back")
    path = os.pathsep.join(map(str, [counter, *result.files]))
    checked = [*command[:at], path, _COUNTER.stem, MISMATCH, *command[at + 1 :]]
    lines = run(checked).output.splitlines(keepends=True)
    own, counted = lines[: -len(_COUNTS)], lines[-len(_COUNTS) :]
    executed = Counter({name: int(number) for name, number in map(str.split, counted)})
    static = Counter[str](load.kind for load in result.loads)
    return Count(Removed.of(static), Removed.of(executed), executed["mismatches"], "".join(own))
