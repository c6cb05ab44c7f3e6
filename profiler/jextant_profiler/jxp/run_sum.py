"""Sums weighted runs into one. The result does not depend on their order or grouping."""

import hashlib
from dataclasses import replace
from fractions import Fraction

import numpy as np

from jextant_profiler.jxp.layout import LARGEST_COUNT, SITES, Rule
from jextant_profiler.jxp.table_sum import TableSum
from jextant_profiler.jxp.tables import Header, Numbers, Tables, add_counts

MERGED_LABEL = "merged"
UNWEIGHTED = Fraction(1)
_SPREAD = 0x9E3779B97F4A7C15


class RunSum:
    """A running sum. `header` is None until a run has been added."""

    def __init__(self) -> None:
        self.header: Header | None = None
        self._tables = TableSum()

    def add(self, header: Header, tables: Tables, weight: Fraction = UNWEIGHTED) -> None:
        if weight != UNWEIGHTED:
            header = _with_checksum(header, _checksum(header) * _factor(weight))
            tables = _weighted(tables, weight)
        self.header = _add_headers(self.header, header) if self.header else header
        self._tables.add(tables)

    def tables(self) -> Tables:
        return self._tables.total()


def _add_headers(left: Header, right: Header) -> Header:
    header = Header(
        id=0,
        label=left.label if left.label == right.label else MERGED_LABEL,
        started=min(left.started, right.started),
        saved=max(left.saved, right.saved),
        exact=left.exact and right.exact,
        runs=min(left.runs + right.runs, LARGEST_COUNT),
        flags=left.flags | right.flags,
    )
    return _with_checksum(header, _checksum(left) + _checksum(right))


def _checksum(header: Header) -> int:
    """A checksum of one save of one run. That of a sum is the sum of its parts', in 64 bits.

    Adding the ids alone would give the same id again after one of the JVMs has saved more.
    """
    return header.id + _SPREAD * (header.saved + 1)


def _with_checksum(header: Header, checksum: int) -> Header:
    """`header` with the id that gives it this checksum."""
    unsigned = (checksum - _checksum(replace(header, id=0))) % (1 << 64)
    return replace(header, id=int.from_bytes(unsigned.to_bytes(8), signed=True))


def _factor(weight: Fraction) -> int:
    """An odd number, so that multiplying by it keeps different checksums different."""
    return int.from_bytes(hashlib.blake2b(str(weight).encode(), digest_size=8).digest()) | 1


def _weighted(tables: Tables, weight: Fraction) -> Tables:
    """Multiplies each count and rounds it to the nearest, but never from above zero to zero."""
    columns = {
        table: own | {name: _scaled(own[name], weight) for name in table.having(Rule.SUM)}
        for table, own in tables.columns.items()
    }
    result = Tables(tables.strings, columns)
    # A site's calls are summed again. Rounded by themselves, they could be fewer than those of its
    # receivers, or more, which would pass for receivers beyond the agent's limit.
    calls = _scaled(tables[SITES]["calls"] - tables.receiver_calls(), weight)
    add_counts(calls, np.arange(len(calls)), result.receiver_calls())
    columns[SITES]["calls"] = calls
    return result


def _scaled(counts: Numbers, weight: Fraction) -> Numbers:
    above, below = weight.as_integer_ratio()
    # Python's integers are slower, but do not overflow.
    fits = 2 * (int(counts.max(initial=1)) + 1) * (above + below) <= LARGEST_COUNT
    rounded = (counts.astype(np.int64 if fits else object) * (2 * above) + below) // (2 * below)
    scaled: Numbers = np.maximum(np.minimum(rounded, LARGEST_COUNT).astype(np.int64), counts > 0)
    return scaled
