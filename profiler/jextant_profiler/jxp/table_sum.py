"""Sums tables by the rules of their layout. Memory grows only with the distinct rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import count

import numpy as np

from jextant_profiler.jxp.layout import TABLES, Column, Rule, TableLayout
from jextant_profiler.jxp.tables import Columns, Numbers, Tables, add_counts


def summed(parts: Iterable[Tables]) -> Tables:
    total = TableSum()
    for tables in parts:
        total.add(tables)
    return total.total()


class TableSum:
    def __init__(self) -> None:
        self._strings: list[str | None] = [None]
        self._numbers: dict[str | None, int] = {None: 0}
        self._sums = {table: _Sums(table, self._strings) for table in TABLES}

    def add(self, tables: Tables) -> None:
        used = tables.used_strings()
        strings = np.zeros(len(tables.strings), np.int64)
        strings[used] = self._number([tables.strings[position] for position in used])
        places: dict[TableLayout, Numbers] = {}
        for table, sums in self._sums.items():
            places[table] = sums.add(_renumbered(table, tables[table], strings, places))

    def total(self) -> Tables:
        """The sum, with strings and rows sorted, so that the order of adding leaves no trace."""
        whole = Tables(self._strings, {table: sums.rows() for table, sums in self._sums.items()})
        used = sorted(whole.used_strings(), key=lambda position: self._strings[position] or "")
        strings = np.zeros(len(self._strings), np.int64)
        strings[used] = np.arange(1, len(used) + 1)
        places: dict[TableLayout, Numbers] = {}
        ordered = {}
        for table in TABLES:
            columns = _renumbered(table, whole[table], strings, places)
            order = np.lexsort([columns[name] for name in reversed(table.having(Rule.KEY))])
            ordered[table] = {name: values[order] for name, values in columns.items()}
            places[table] = np.argsort(order)
        return Tables([None, *(self._strings[position] for position in used)], ordered)

    def _number(self, strings: list[str | None]) -> list[int]:
        for text in set(strings).difference(self._numbers):
            self._numbers[text] = len(self._strings)
            self._strings.append(text)
        return list(map(self._numbers.__getitem__, strings))


def _renumbered(
    table: TableLayout, columns: Columns, strings: Numbers, places: Mapping[TableLayout, Numbers]
) -> Columns:
    """The columns, with new numbers for the strings and for the rows that they refer to."""
    result = dict(columns)
    for column in table.columns:
        if column.is_string:
            result[column.name] = strings[columns[column.name]]
        elif column.parent:
            # -1 stands for no row, and finds the -1 at the end.
            result[column.name] = np.append(places[column.parent], -1)[columns[column.name]]
    return result


class _Sums:
    """One table, with a row for each distinct key."""

    def __init__(self, table: TableLayout, strings: list[str | None]):
        self._table = table
        self._strings = strings
        self._places: dict[bytes, int] = defaultdict(count().__next__)
        self._columns = {column.name: np.zeros(0, np.int64) for column in table.columns}

    def rows(self) -> Columns:
        return {name: values[: len(self._places)] for name, values in self._columns.items()}

    def add(self, rows: Columns) -> Numbers:
        """Adds rows, and returns the position of each in the sum."""
        known = len(self._places)
        keys = np.stack([rows[name] for name in self._table.having(Rule.KEY)], axis=1)
        packed = keys.view(f"V{keys.shape[1] * keys.itemsize}").ravel().tolist()
        places = np.fromiter(map(self._places.__getitem__, packed), np.int64, len(packed))
        new = np.flatnonzero(places >= known)
        for column in self._table.columns:
            totals, values = self._with_room(column.name), rows[column.name]
            if column.rule is Rule.SUM:
                add_counts(totals, places, values)
                continue
            totals[places[new]] = values[new]
            if column.rule is not Rule.KEY:
                differing = totals[places] != values
                self._resolve_conflicts(column, places[differing], values[differing])
        return places

    def _with_room(self, name: str) -> Numbers:
        values = self._columns[name]
        if len(values) < len(self._places):
            self._columns[name] = np.zeros(len(self._places) * 5 // 4, np.int64)
            self._columns[name][: len(values)] = values
        return self._columns[name]

    def _resolve_conflicts(self, column: Column, places: Numbers, values: Numbers) -> None:
        totals = self._columns[column.name]
        if column.rule is Rule.AGREED:
            totals[places] = 0
        elif column.is_string:
            # A string's number depends on when it came, so compare the text.
            choose = max if column.rule is Rule.GREATEST else min
            for place, value in zip(places.tolist(), values.tolist(), strict=True):
                totals[place] = choose(int(totals[place]), value, key=self._rank)
        elif column.rule is Rule.GREATEST:
            np.maximum.at(totals, places, values)
        else:
            np.minimum.at(totals, places, values)

    def _rank(self, number: int) -> tuple[bool, str]:
        return number > 0, self._strings[number] or ""
