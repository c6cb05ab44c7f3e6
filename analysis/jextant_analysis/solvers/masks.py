"""Type filters: for each type, the bit set of the objects that a variable of it can hold."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from jextant_analysis.arrays import offsets
from jextant_analysis.program.types import Types
from jextant_bytecode.facts.tables import Bools, Ints

Words = NDArray[np.uint64]
LOW, HIGH, AT = range(3)


@dataclass(frozen=True, eq=False)
class Masks:
    """A set keeps only its words from `LOW` up to `HIGH`. Word `w` is at `AT + w` in `words`.

    `spans` has those three numbers for each type. The objects are numbered by their types' ranks,
    so most sets are a word or two long.
    """

    spans: Ints
    words: Words

    @classmethod
    def of(cls, types: Types, members: Ints) -> Self:
        """`members` has the type of each object."""
        bits, holders = types.ancestors.expand(members)
        low, high = np.full(len(types), len(members)), np.zeros(len(types), np.int64)
        np.minimum.at(low, holders, bits >> 6)
        np.maximum.at(high, holders, (bits >> 6) + 1)
        low = np.minimum(low, high)
        starts = offsets(high - low)
        at = starts[:-1] - low
        words = np.zeros(starts[-1], np.uint64)
        ones = np.uint64(1) << (bits & 63).astype(np.uint64)
        np.bitwise_or.at(words, at[holders] + (bits >> 6), ones)
        return cls(np.stack([low, high, at], axis=1), words)


def any_bit(spans: Ints, words: Words) -> Bools:
    """The sets that are not empty."""
    places = np.flatnonzero(words)
    starts, ends = (places.searchsorted(spans[:, AT] + spans[:, end]) for end in (LOW, HIGH))
    return starts < ends


def in_rank_order(types: Types, chosen: Ints) -> Ints:
    distinct = np.unique(chosen)
    return distinct[np.argsort(types.rank[distinct])]
