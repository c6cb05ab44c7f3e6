"""A run as columns of numbers, which are checked and summed without an object for each row."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jextant_profiler.jxp.layout import (
    LARGEST_COUNT,
    MODE_FLAGS,
    RECEIVERS,
    SITES,
    Column,
    TableLayout,
)
from jextant_profiler.profile import Mode

Numbers = NDArray[np.int64]
Columns = dict[str, Numbers]


@dataclass(frozen=True)
class Header:
    """The fields of a `Run` but for its profile. `flags` holds its modes and `partial`."""

    id: int
    label: str
    started: int
    saved: int
    exact: bool
    runs: int
    flags: int

    @property
    def modes(self) -> frozenset[Mode]:
        return frozenset(mode for mode, flag in MODE_FLAGS.items() if self.flags & flag)


@dataclass(frozen=True)
class Tables:
    """The columns of each table. A string column holds positions in `strings`; 0 is None."""

    strings: Sequence[str | None]
    columns: Mapping[TableLayout, Columns]

    def __getitem__(self, table: TableLayout) -> Columns:
        return self.columns[table]

    def size(self, table: TableLayout) -> int:
        return len(self[table][table.columns[0].name])

    def rows(self, table: TableLayout) -> Iterator[tuple[Any, ...]]:
        """Each row's values in the order of the layout, with strings, choices and None decoded."""
        return zip(*(self._decoded(table, column) for column in table.columns), strict=True)

    def _decoded(self, table: TableLayout, column: Column) -> list[Any]:
        numbers: list[int] = self[table][column.name].tolist()
        if meanings := self.strings if column.is_string else column.choices:
            return [meanings[n] for n in numbers]
        return [None if n < 0 else n for n in numbers] if column.least == -1 else numbers

    def used_strings(self) -> list[int]:
        """The positions of the strings that some row names."""
        used = np.zeros(len(self.strings), bool)
        for table, columns in self.columns.items():
            for column in table.columns:
                if column.is_string:
                    used[columns[column.name]] = True
        used[0] = False
        positions: list[int] = np.flatnonzero(used).tolist()
        return positions

    def receiver_calls(self) -> Numbers:
        """For each site, the sum of its receivers' calls."""
        sums = np.zeros(self.size(SITES), np.int64)
        add_counts(sums, self[RECEIVERS]["site"], self[RECEIVERS]["calls"])
        return sums


def add_counts(totals: Numbers, rows: Numbers, counts: Numbers) -> None:
    """Adds each count to the total in its row. A total stops at the largest 64-bit number."""
    if float(totals[rows].max(initial=0)) + counts.sum(dtype=float) < LARGEST_COUNT / 2:
        np.add.at(totals, rows, counts)
        return
    for row, count in zip(rows.tolist(), counts.tolist(), strict=True):
        totals[row] = min(int(totals[row]) + count, LARGEST_COUNT)
