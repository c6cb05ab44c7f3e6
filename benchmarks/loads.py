"""Runs the real programs with each removed load checked, and counts the loads that are removed.

The target is that no reused value differs from the one that the load reads.
"""

import os
import shutil
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from benchmarks.harness.jvms import Jvm, choose_jvm, class_path
from benchmarks.harness.maven import BUILD, RESOURCES
from benchmarks.harness.options import Output, RealPrograms
from benchmarks.harness.processes import BenchmarkError, require_same, run
from benchmarks.harness.programs import build_real
from benchmarks.harness.results import Finding, Results, Row
from benchmarks.harness.workspace import Workspace
from jextant_analysis.effects.type_based import TypeBasedOracle
from jextant_analysis.loads.interference import Oracle
from jextant_analysis.matching import match_profiles
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.instructions import Invoke, Label, Local
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.output.copies import under_own_names, write_copies
from jextant_specializer.passes import PASSES
from jextant_specializer.passes.load_elimination import LoadElimination
from jextant_specializer.passes.load_elimination.remarks import LoadKind, RemovedLoad
from jextant_specializer.passes.load_elimination.runtime_checks import MISMATCH, CheckCode
from jextant_specializer.pipeline import Pipeline
from jextant_specializer.program import Program
from jextant_specializer.settings import Budget, Settings

# Every iteration does the same work.
_ITERATIONS = 3
_COUNTER = "LoadCounter"
_COUNTS = (*LoadKind, "mismatches")


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    output: Output = BUILD / "loads"


class Side(StrEnum):
    """The first two rewrite no call."""

    TYPE_BASED = "type-based"
    OURS = "ours"
    GUARDED = "ours with guards"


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


def measure(options: Options, results: Results) -> None:
    jvm, folder = choose_jvm(), options.output
    results.conditions["JDK"] = jvm.version
    header = ["Program", "Elimination: type-based", "Ours", "More"]
    header += ["Propagation: type-based", "Ours", "More", "Both, with guards"]
    static = results.add_table("Loads removed from the code", header)
    executed = results.add_table("Loads not executed", header)
    workspace, counter = Workspace(folder), compile_counter(jvm, folder / "counter")
    for program in build_real(options.programs):
        with results.step(f"{program.name}: recording, specializing and checking"):
            profile = workspace.train(program, jvm)
            command = jvm.original(program, _ITERATIONS)
            expected = run(command).output
            counts = []
            for side in Side:
                found = count(command, profile, side, counter, folder / "checked" / program.name)
                text = f"{program.name}, {side}: {found.mismatches:,} reused values differ"
                results.findings.append(Finding(not found.mismatches, text))
                require_same(expected, found.output)
                counts.append(found)
            static.append([program.name, *_compared(*(each.static for each in counts))])
            executed.append([program.name, *_compared(*(each.executed for each in counts))])


def compile_counter(jvm: Jvm, folder: Path) -> Path:
    return jvm.compile([RESOURCES / f"{_COUNTER}.java"], folder)


def count(command: Sequence[str], profile: Path, side: Side, counter: Path, output: Path) -> Count:
    """`command` has `-cp` with the program's jars just before its main class."""
    at = command.index("-cp") + 1
    jars = [Path(each) for each in command[at].split(os.pathsep)]
    copies = [output / jar.name for jar in jars]
    static = Counter[str](each.kind for each in _specialize_checked(jars, profile, side, output))
    launcher = [class_path([counter, *copies]), _COUNTER, MISMATCH]
    checked = [*command[:at], *launcher, *command[at + 1 :]]
    lines = run(checked).output.splitlines(keepends=True)
    own, counted = lines[: -len(_COUNTS)], lines[-len(_COUNTS) :]
    executed = Counter({name: int(number) for name, number in map(str.split, counted)})
    return Count(Removed.of(static), Removed.of(executed), executed["mismatches"], "".join(own))


class _Counting(LoadElimination):
    """The check of each removed load also calls the counter's method for its kind."""

    def check(self, load: RemovedLoad, read: Local, type_: str, same: Label) -> CheckCode:
        counted = Invoke(Op.INVOKESTATIC, _COUNTER, load.kind, "()V")
        return [*super().check(load, read, type_, same), counted]


class _TypeBased(_Counting):
    def oracle(self) -> Oracle:
        return TypeBasedOracle(self.program.linker, self.program.assumptions.is_stable, ())


def _specialize_checked(
    jars: Sequence[Path], profile: Path, side: Side, output: Path
) -> list[RemovedLoad]:
    """The sides are compared by what their analyses allow, not by what fits a budget."""
    is_guarded = side is Side.GUARDED
    settings = Settings(
        whole_program=is_guarded,
        budget=Budget(share=1.0),
        loads=True,
        only_loads=not is_guarded,
        check_loads=True,
    )
    own = _TypeBased if side is Side.TYPE_BASED else _Counting
    shutil.rmtree(output, ignore_errors=True)
    output.mkdir(parents=True)
    with open_class_path(jars) as classes:
        program = Program(classes, match_profiles(classes, [profile]), settings)
        built = Pipeline(program, [own if p is LoadElimination else p for p in PASSES]).build()
        if built.faulty:
            raise BenchmarkError(f"the specializer bailed out of {built.faulty[0].id}")
        write_copies(program, under_own_names(jars), built.classes, {}, output)
    return [each for each in built.remarks if isinstance(each, RemovedLoad)]


def _compared(base: Removed, ours: Removed, guarded: Removed) -> Row:
    elimination = _beside(base.eliminated, ours.eliminated)
    propagation = _beside(base.propagated, ours.propagated)
    return *elimination, *propagation, guarded.eliminated + guarded.propagated


def _beside(base: int, ours: int) -> Row:
    return base, ours, f"{ours / base - 1:.0%}" if base > 0 else None
