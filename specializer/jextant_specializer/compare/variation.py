"""Learns what changes by itself from one run of a program to the next.

A line's *values* are its words that hold a digit, and its *shape* is the rest. In

    round 3: checksum 4f1a in 13 ms
    round 3: checksum 4f1a in 11 ms

only the third value varies. It is then ignored in every line of that shape, so a time that happens
to repeat is not taken for a result. A shape that comes a varying number of times is ignored whole.
"""

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from jextant_specializer.compare.lines import OutputLine, read_lines

# The padding belongs to the value, since it changes with the number of digits.
_VALUE = re.compile(rb"(?<![ \t])([ \t]*+(?<![\w.:-])(?=[A-Za-z_.:-]*+\d)[\w.:-]++)")
# These bound the memory. Shapes that share a bucket are ignored together, and counted as ignored.
_BUCKETS = 1 << 16
_COLUMNS = 32

# For each bucket: the number of lines, then a sum over each column of values. Order has no effect.
_Census = dict[int, list[int]]


@dataclass(frozen=True)
class Variation:
    """The buckets whose lines come and go, and the columns that vary in the others."""

    shapes: frozenset[int]
    values: frozenset[tuple[int, int]]

    def stable_lines(self, path: Path) -> Iterator[OutputLine]:
        """The lines that count, each with a key from which the varying values are gone."""
        for line in read_lines(path):
            bucket, parts = _split(line.text)
            if bucket in self.shapes:
                continue
            for index in range(1, len(parts), 2):
                if (bucket, _column(index)) in self.values:
                    parts[index] = b"\0"
            yield OutputLine(line.number, line.text, b"".join(parts))


def learn(originals: Sequence[Path], specialized: Sequence[Path]) -> Variation:
    """Only the original can show that something varies; the other side cannot excuse itself."""
    reference = _census(originals[0])
    seen = set(reference)
    shapes: set[int] = set()
    values: set[tuple[int, int]] = set()
    has_one_offs = False
    for census in map(_census, originals[1:]):
        seen |= census.keys()
        has_one_offs |= census.keys() != reference.keys()
        for bucket in reference.keys() | census.keys():
            one, other = reference.get(bucket, [0]), census.get(bucket, [0])
            if one[0] != other[0] or len(one) != len(other):
                shapes.add(bucket)
            else:
                values |= {(bucket, at) for at in range(1, len(one)) if one[at] != other[at]}
    if has_one_offs:
        # The original makes up words, such as temporary names, so the other side will have its
        # own. A new line that it prints every time is not one of them.
        novel = [_census(path).keys() - seen for path in specialized]
        shapes |= set.union(*novel) - set.intersection(*novel)
    return Variation(frozenset(shapes), frozenset(values))


def first_unmatched(
    lines: Iterable[OutputLine], one: Path, other: Path, known: Variation
) -> OutputLine | None:
    """The first of `lines` of a shape in which two outputs differ by more than their order."""
    left, right = _census(one), _census(other)
    unequal = {
        bucket
        for bucket in left.keys() | right.keys()
        if _stable_sums(left, bucket, known) != _stable_sums(right, bucket, known)
    }
    return next((line for line in lines if _split(line.text)[0] in unequal), None)


def _stable_sums(census: _Census, bucket: int, known: Variation) -> list[int]:
    sums = enumerate(census.get(bucket, []))
    return [total for column, total in sums if (bucket, column) not in known.values]


def _census(path: Path) -> _Census:
    census: _Census = {}
    for line in read_lines(path):
        bucket, parts = _split(line.text)
        sums = census.setdefault(bucket, [0])
        sums[0] += 1
        for index in range(1, len(parts), 2):
            if _column(index) == len(sums):
                sums.append(0)
            sums[_column(index)] += hash((index, parts[index]))
    return census


def _split(text: bytes) -> tuple[int, list[bytes]]:
    """The bucket of a line's shape, and its parts, with the values at the odd places."""
    parts = _VALUE.split(text)
    return zlib.crc32(b"\0".join(parts[::2])) % _BUCKETS, parts


def _column(index: int) -> int:
    return min(index // 2 + 1, _COLUMNS)
