"""Sums profiles. The result does not depend on their order or grouping."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.jxp import layout
from jextant_profiler.jxp.discovery import find_profiles, names_one_file
from jextant_profiler.jxp.from_objects import flatten
from jextant_profiler.jxp.reader import read_tables
from jextant_profiler.jxp.run_sum import UNWEIGHTED, RunSum
from jextant_profiler.jxp.table_sum import summed
from jextant_profiler.jxp.to_objects import build_profile
from jextant_profiler.jxp.writer import check_output, write_tables
from jextant_profiler.profile import Mode, Profile


@dataclass(frozen=True, slots=True)
class MergedFile:
    path: Path
    weight: Fraction


@dataclass(frozen=True)
class Merge:
    """`output` holds one run, the sum of `runs` that agents recorded, with `methods` and `sites`.

    `notices` are warnings for the user.
    """

    output: Path
    inputs: tuple[MergedFile, ...]
    runs: int
    modes: frozenset[Mode]
    methods: int
    sites: int
    notices: tuple[str, ...]

    def to_json(self) -> dict[str, object]:
        return vars(self) | {
            "output": str(self.output),
            "inputs": [{"file": str(f.path), "weight": float(f.weight)} for f in self.inputs],
            "modes": sorted(self.modes),
            "notices": list(self.notices),
        }


def merge_profiles(profiles: Iterable[Profile]) -> Profile:
    """Sums the counts of the same code. Versions of a method with different code stay apart."""
    return build_profile(summed(map(flatten, profiles)))


def merge_files(
    profiles: Sequence[Path],
    output: Path,
    weights: Sequence[tuple[Path, float]] = (),
    progress: Progress = silent,
) -> Merge:
    """Sums files, folders and globs into `output`, and holds one run at a time beside the sum.

    What `weights` names is an input too, if `profiles` does not already include it.
    """
    found, target = _inputs(profiles, weights), real(output)
    for path in (*profiles, *(path for path, _ in weights)):
        if names_one_file(path) and real(path) == target:
            raise InputError(f"{output}: is also an input; choose another name for the output")
    inputs = [each for each in found if real(each.path) != target]
    if not inputs:
        raise InputError(f"{output}: no profile to merge, apart from the output itself")
    check_output(output)
    total = RunSum()
    for done, each in enumerate(inputs):
        progress("Merging", done, len(inputs))
        for header, tables in read_tables(each.path):
            total.add(header, tables, each.weight)
    tables = total.tables()
    write_tables(output, [(total.header, tables)] if total.header else [])
    notice = f"{output}: was found among the inputs; it is left out of the sum, and replaced"
    return Merge(
        output,
        tuple(inputs),
        runs=total.header.runs if total.header else 0,
        modes=total.header.modes if total.header else frozenset(),
        methods=int((tables[layout.METHODS]["calls"] > 0).sum()),
        sites=tables.size(layout.SITES),
        notices=(notice,) if len(inputs) < len(found) else (),
    )


def _inputs(profiles: Sequence[Path], weights: Sequence[tuple[Path, float]]) -> list[MergedFile]:
    weighted: dict[Path, MergedFile] = {}
    for path, number in weights:
        if not 0 < number < math.inf:
            raise InputError(f"{path}: its weight is {number}; give a finite number above zero")
        # By way of its digits, 0.1 is a tenth and not the nearest binary fraction.
        weight = Fraction(str(number))
        for file in find_profiles([path]):
            if weighted.setdefault(real(file), MergedFile(file, weight)).weight != weight:
                raise InputError(f"{file}: is given two different weights")
    inputs, unlisted = [], dict(weighted)
    for file in find_profiles(profiles):
        place = real(file)
        unlisted.pop(place, None)
        inputs.append(MergedFile(file, weighted[place].weight if place in weighted else UNWEIGHTED))
    return [*inputs, *unlisted.values()]
