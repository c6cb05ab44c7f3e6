"""Runs the real programs with each removed load checked, and counts the loads that are removed.

The target is that no reused value differs from the one that the load reads.
"""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from benchmarks.harness.jvms import Jvm, choose_jvm, class_path
from benchmarks.harness.maven import BUILD, RESOURCES
from benchmarks.harness.options import Output, RealPrograms, ReuseProfiles
from benchmarks.harness.processes import BenchmarkError, require_same, run
from benchmarks.harness.programs import build_real
from benchmarks.harness.results import Results, Row, Steps, Table
from benchmarks.harness.workspace import Workspace
from jextant_specializer.loads.checks import MISMATCH
from jextant_specializer.output.copies import under_own_names
from jextant_specializer.remarks import LoadKind
from jextant_specializer.result import Specialization
from jextant_specializer.settings import Budget, LoadSettings, Settings
from jextant_specializer.specialize import specializing

# Every iteration does the same work.
_ITERATIONS = 3
_COUNTER = "LoadCounter"
_COUNTS = (*LoadKind, "mismatches")


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    reuse_profiles: ReuseProfiles = False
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


@dataclass
class LoadsResults(Results):
    counts: dict[str, dict[Side, Count]] = field(default_factory=dict)

    def sections(self) -> Iterator[Table]:
        yield self._table("Loads removed from the code", lambda each: each.static)
        yield self._table("Loads not executed", lambda each: each.executed)

    def misses(self) -> Iterator[str]:
        for program, sides in self.counts.items():
            for side, each in sides.items():
                if each.mismatches:
                    yield f"{program}, {side}: {each.mismatches:,} reused values differ"

    def _table(self, title: str, removed: Callable[[Count], Removed]) -> Table:
        header = ["Program", "Elimination: type-based", "Ours", "More"]
        header += ["Propagation: type-based", "Ours", "More", "Both, with guards"]
        rows = []
        for program, sides in self.counts.items():
            if sides.keys() == set(Side):
                base, ours, guarded = (removed(sides[side]) for side in Side)
                cells = [*_beside(base.eliminated, ours.eliminated)]
                cells += _beside(base.propagated, ours.propagated)
                rows.append([program, *cells, guarded.eliminated + guarded.propagated])
        return Table(title, header, rows)


def measure(options: Options) -> LoadsResults:
    jvm, folder = choose_jvm(), options.output
    results = LoadsResults(conditions={"JDK": jvm.version, "Iterations": str(_ITERATIONS)})
    steps = Steps(results, folder)
    workspace = Workspace(folder, reuse_profiles=options.reuse_profiles)
    counter = compile_counter(jvm, folder / "counter")
    for program in build_real(options.programs):
        with steps.step(f"{program.name}: recording, specializing and checking"):
            workspace.train(program, jvm)
            command = jvm.original(program, _ITERATIONS)
            expected, profile = run(command).output, workspace.profile(program)
            for side in Side:
                found = count(command, profile, side, counter, folder / "checked" / program.name)
                results.counts.setdefault(program.name, {})[side] = found
                steps.say(f"  {side}: {found.static}, {found.mismatches:,} mismatches")
                require_same(expected, found.output)
    return results


def compile_counter(jvm: Jvm, folder: Path) -> Path:
    return jvm.compile([RESOURCES / f"{_COUNTER}.java"], folder)


def count(command: Sequence[str], profile: Path, side: Side, counter: Path, output: Path) -> Count:
    """`command` has `-cp` with the program's jars just before its main class."""
    at = command.index("-cp") + 1
    jars = [Path(each) for each in command[at].split(os.pathsep)]
    result, launcher = _specialize_checked(jars, profile, side, output)
    if result.thrown_back:
        raise BenchmarkError(f"the specializer bailed out of {result.thrown_back[0]}")
    checked = [*command[:at], class_path([counter, *result.files]), *launcher, *command[at + 1 :]]
    lines = run(checked).output.splitlines(keepends=True)
    own, counted = lines[: -len(_COUNTS)], lines[-len(_COUNTS) :]
    executed = Counter({name: int(number) for name, number in map(str.split, counted)})
    static = Counter[str](load.kind for load in result.loads)
    return Count(Removed.of(static), Removed.of(executed), executed["mismatches"], "".join(own))


def _specialize_checked(
    jars: Sequence[Path], profile: Path, side: Side, output: Path
) -> tuple[Specialization, list[str]]:
    """Writes jars whose removed loads are checked and counted, which the public API cannot ask for.

    Also returns the main class and arguments that go before the program's own.
    """
    is_guarded, is_type_based = side is Side.GUARDED, side is Side.TYPE_BASED
    loads = LoadSettings(
        wanted=True, alone=not is_guarded, checked=True, counter=_COUNTER, type_based=is_type_based
    )
    # The sides are compared by what their analyses allow, not by what fits.
    settings = Settings(whole_program=is_guarded, budget=Budget(share=1.0), loads=loads)
    with specializing(under_own_names(jars), [profile], output, settings=settings) as (result, _):
        return result, [_COUNTER, MISMATCH]


def _beside(base: int, ours: int) -> Row:
    return base, ours, f"{ours / base - 1:.0%}" if base > 0 else None
