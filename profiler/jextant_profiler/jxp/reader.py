"""Reads runs and profiles from files."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_profiler.jxp.codec import decode_run
from jextant_profiler.jxp.envelope import RUN, ProfileError, read_sections
from jextant_profiler.jxp.run_sum import RunSum
from jextant_profiler.jxp.table_sum import summed
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.jxp.to_objects import build_run
from jextant_profiler.profile import Mode, Profile, Run

_NO_RUNS = Header(id=0, label="", started=0, saved=0, exact=True, runs=0, flags=0)


def read_tables(path: Path) -> Iterator[tuple[Header, Tables]]:
    """The runs in one file, read one at a time. Unknown sections are skipped."""
    try:
        for tag, content in read_sections(path):
            if tag == RUN:
                yield decode_run(content)
    except ValueError as error:
        raise ProfileError(
            f"{path}: the profile is damaged: its tables are malformed: {error}"
        ) from error


def read_runs(path: Path) -> Iterator[Run]:
    """The runs in one file, read one at a time."""
    for header, tables in read_tables(path):
        yield build_run(header, summed([tables]))


def read_profiles(paths: Iterable[Path]) -> Profile:
    """The profile of all the runs in all the files."""
    return read_sum(paths).profile


def read_sum(paths: Iterable[Path], *, needs_calls: bool = False) -> Run:
    """The sum of all the runs in all the files, as one run. Its `runs` may be 0.

    With `needs_calls`, a file is refused that was recorded in guards mode only.
    """
    total = RunSum()
    for path in paths:
        for header, tables in read_counted(path) if needs_calls else read_tables(path):
            total.add(header, tables)
    return build_run(total.header or _NO_RUNS, total.tables())


def read_counted(path: Path) -> Iterator[tuple[Header, Tables]]:
    """As `read_tables`, for work that needs to know which methods ran and what they called."""
    modes: set[Mode] = set()
    for header, tables in read_tables(path):
        modes |= header.modes
        yield header, tables
    if modes == {Mode.GUARDS}:
        raise InputError(
            f"{path}: was recorded in guards mode, which counts only guards and class loads; "
            "record with mode=sampled or mode=exact"
        )
