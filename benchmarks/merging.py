"""Times `jextant merge` on a fleet and on one ten times its size: `python -m benchmarks.merging`.

The fleet's profiles are made from that of a real program. Each has its own id, label, times and
counts, and lacks some of the receivers. The exit code is 1 if a target is missed.
"""

import argparse
import multiprocessing
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from benchmarks.building import BUILD
from benchmarks.optimizer import JEXTANT
from benchmarks.processes import BenchmarkError, run
from jextant_bytecode.errors import InputError
from jextant_profiler.jxp.layout import RECEIVERS, SITES, Rule
from jextant_profiler.jxp.reader import read_tables
from jextant_profiler.jxp.tables import Tables
from jextant_profiler.jxp.writer import write_tables

_GROWTH = 10
_MOST_TIME_RATIO = 12.0
_MOST_MEMORY_RATIO = 1.1
_GROUPS = 7
_DEFAULT_PROFILE = BUILD / "run" / "profiles" / "saxon-sampled.jxp"


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.merging", description=__doc__)
    add = parser.add_argument
    add("--profile", type=Path, default=_DEFAULT_PROFILE, help="default: Saxon's, as last recorded")
    add("--count", type=int, default=100, help="the size of the smaller fleet (default: 100)")
    add("--repeats", type=int, default=3, help="timed merges of each fleet (default: 3)")
    options = parser.parse_args()
    if options.count < 2 or options.repeats < 1:
        parser.error("--count must be at least 2, and --repeats at least 1")
    if not options.profile.is_file():
        parser.error(f"{options.profile}: no such file; `python -m benchmarks` records Saxon")
    try:
        with tempfile.TemporaryDirectory(prefix="jextant-fleet-") as folder:
            return (
                0 if _measure(options.profile, Path(folder), options.count, options.repeats) else 1
            )
    except (BenchmarkError, InputError, OSError) as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return 2


def _measure(profile: Path, folder: Path, count: int, repeats: int) -> bool:
    files = [folder / f"{number}.jxp" for number in range(count * _GROWTH)]
    # A child's peak memory starts at its parent's, so this process must stay small.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as worker:
        worker.submit(_make_fleet, profile, files).result()
    sizes = (1, count, len(files))
    rounds = [[_merge(files[:n], folder / f"sum-{n}") for n in sizes] for _ in range(repeats)]
    one, few, many = (
        Cost(statistics.median(c.seconds for c in costs), max(c.peak_bytes for c in costs))
        for costs in zip(*rounds, strict=True)
    )
    is_same = _regrouped(files, folder) == (folder / f"sum-{len(files)}").read_bytes()
    print(f"Profiles like {profile.name}, of {files[0].stat().st_size / 1e3:,.0f} kB each\n")
    print("| Profiles | Seconds | Peak MB |\n|--:|--:|--:|")
    for size, cost in zip(sizes, (one, few, many), strict=True):
        print(f"| {size:,} | {cost.seconds:.2f} | {cost.peak_bytes / 1e6:.1f} |")
    slower, larger = many.seconds / few.seconds, many.peak_bytes / few.peak_bytes
    each = (many.seconds - one.seconds) / (len(files) - 1)
    print(f"\nTime: {slower:.1f}× (at most {_MOST_TIME_RATIO:g}×), {each * 1e3:.1f} ms a profile")
    print(f"Memory: {larger:.2f}× (at most {_MOST_MEMORY_RATIO:g}×)")
    print(f"Shuffled and merged in {_GROUPS} groups: {'the same' if is_same else 'OTHER'} bytes")
    return is_same and slower <= _MOST_TIME_RATIO and larger <= _MOST_MEMORY_RATIO


def _merge(files: Sequence[Path], output: Path) -> Cost:
    start = time.perf_counter()
    finished = run([JEXTANT, "merge", *files, "-o", output])
    return Cost(time.perf_counter() - start, finished.peak_bytes)


def _regrouped(files: Sequence[Path], folder: Path) -> bytes:
    shuffled = random.Random(0).sample(files, len(files))
    parts = [folder / f"group-{number}" for number in range(_GROUPS)]
    for number, part in enumerate(parts):
        _merge(shuffled[number::_GROUPS], part)
    _merge(parts, folder / "regrouped")
    return (folder / "regrouped").read_bytes()


def _make_fleet(profile: Path, files: Sequence[Path]) -> None:
    runs, chance = list(read_tables(profile)), np.random.default_rng(0)
    if not runs:
        raise InputError(f"{profile}: holds no run")
    for number, file in enumerate(files):
        header, tables = runs[number % len(runs)]
        run_id, saved = int(chance.integers(1 << 62)), header.saved + number
        own = replace(header, id=run_id, label=f"host-{number}", saved=saved)
        write_tables(file, [(own, _varied(tables, chance))])


def _varied(tables: Tables, chance: np.random.Generator) -> Tables:
    columns = {table: dict(own) for table, own in tables.columns.items()}
    for table, own in columns.items():
        for name in table.having(Rule.SUM):
            factors = chance.lognormal(0, 0.5, tables.size(table))
            own[name] = np.ceil(own[name] * factors).astype(np.int64)
    kept = chance.random(tables.size(RECEIVERS)) < 0.9
    columns[RECEIVERS] = {name: values[kept] for name, values in columns[RECEIVERS].items()}
    varied = Tables(tables.strings, columns)
    columns[SITES]["calls"] = np.maximum(varied.receiver_calls(), 1)
    return varied


if __name__ == "__main__":
    sys.exit(main())
