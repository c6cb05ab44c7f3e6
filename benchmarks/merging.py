"""Times `jextant merge` on a fleet and on one ten times its size.

The fleet's profiles are made from that of a real program. Each has its own id, label, times and
counts, and lacks some of the receivers.
"""

import random
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Option

from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output
from benchmarks.harness.processes import Cost, run_isolated
from benchmarks.harness.results import Finding, Results, at_most
from benchmarks.harness.workspace import JEXTANT
from jextant_bytecode.errors import InputError
from jextant_profiler.jxp.layout import RECEIVERS, SITES, Rule
from jextant_profiler.jxp.reader import read_tables
from jextant_profiler.jxp.tables import Tables
from jextant_profiler.jxp.writer import write_tables

_GROWTH = 10
_MOST_TIME_RATIO = 12.0
_MOST_MEMORY_RATIO = 1.1
_GROUPS = 7
_SAXON = BUILD / "run" / "profiles" / "saxon-sampled.jxp"
_PROFILE = Option(exists=True, dir_okay=False, help="The speed experiment records the default.")


@dataclass(frozen=True, kw_only=True)
class Options:
    profile: Annotated[Path, _PROFILE] = _SAXON
    count: Annotated[int, Option(min=2, help="The size of the smaller fleet.")] = 100
    repeats: Annotated[int, Option(min=1, help="Timed merges of each fleet.")] = 3
    output: Output = BUILD / "merging"


def measure(options: Options, results: Results) -> None:
    with tempfile.TemporaryDirectory(prefix="jextant-fleet-") as name:
        folder = Path(name)
        files = [folder / f"{number}.jxp" for number in range(options.count * _GROWTH)]
        _make_fleet(options.profile, files)
        sums = {size: folder / f"sum-{size}" for size in (options.count, len(files))}
        rounds = [[_merge(files[:n], sums[n]) for n in sums] for _ in range(options.repeats)]
        is_same = _regrouped(files, folder) == sums[len(files)].read_bytes()
        kilobytes = files[0].stat().st_size / 1e3
    few, many = map(Cost.of_repeats, zip(*rounds, strict=True))
    title = f"Profiles like {options.profile.name}, of {kilobytes:,.0f} kB each"
    rows = results.add_table(title, ["Profiles", "Seconds", "Peak MB"])
    for size, cost in zip(sums, (few, many), strict=True):
        rows.append([size, f"{cost.seconds:.2f}", f"{cost.peak_bytes / 1e6:.1f}"])
    slower, larger = many.seconds / few.seconds, many.peak_bytes / few.peak_bytes
    results.findings += [
        at_most("time grows", slower, _MOST_TIME_RATIO),
        at_most("memory grows", larger, _MOST_MEMORY_RATIO),
        Finding(is_same, f"shuffled and merged in {_GROUPS} groups, the bytes are the same"),
    ]


def _merge(files: Sequence[Path], output: Path) -> Cost:
    return run_isolated([JEXTANT, "merge", *files, "-o", output]).cost


def _regrouped(files: Sequence[Path], folder: Path) -> bytes:
    shuffled = random.Random(0).sample(files, len(files))
    parts = [folder / f"group-{number}" for number in range(_GROUPS)]
    for number, part in enumerate(parts):
        _merge(shuffled[number::_GROUPS], part)
    _merge(parts, folder / "regrouped")
    return (folder / "regrouped").read_bytes()


def _make_fleet(profile: Path, files: Sequence[Path]) -> None:
    runs, rng = list(read_tables(profile)), np.random.default_rng(0)
    if not runs:
        raise InputError(f"{profile}: holds no run")
    for number, file in enumerate(files):
        header, tables = runs[number % len(runs)]
        run_id, saved = int(rng.integers(1 << 62)), header.saved + number
        own = replace(header, id=run_id, label=f"host-{number}", saved=saved)
        write_tables(file, [(own, _varied(tables, rng))])


def _varied(tables: Tables, rng: np.random.Generator) -> Tables:
    columns = {table: dict(own) for table, own in tables.columns.items()}
    for table, own in columns.items():
        for name in table.having(Rule.SUM):
            factors = rng.lognormal(0, 0.5, tables.size(table))
            own[name] = np.ceil(own[name] * factors).astype(np.int64)
    kept = rng.random(tables.size(RECEIVERS)) < 0.9
    columns[RECEIVERS] = {name: values[kept] for name, values in columns[RECEIVERS].items()}
    varied = Tables(tables.strings, columns)
    columns[SITES]["calls"] = np.maximum(varied.receiver_calls(), 1)
    return varied
