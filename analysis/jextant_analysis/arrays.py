"""NumPy helpers for the whole-program analyses: ragged lists, pairs and graph reachability."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from jextant_bytecode.facts.tables import Bools, Ints


def offsets(sizes: Ints) -> Ints:
    """The prefix sums of `sizes`, from 0 to their total."""
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def ranges(starts: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """Concatenates ranges. Returns the index of each number's range, and the numbers."""
    places = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    return places, np.arange(len(places)) + (starts - offsets(sizes)[:-1])[places]


def marked(places: Ints, count: int) -> Bools:
    marks = np.zeros(count, bool)
    marks[places] = True
    return marks


def first_seen(seen: Bools, found: Ints) -> Ints:
    """Marks the numbers, and returns those that had no mark, each once."""
    new = np.flatnonzero(marked(found, len(seen)) & ~seen)
    seen[new] = True
    return new


def pair_keys(left: Ints, right: Ints) -> Ints:
    """One number for each pair of 32-bit numbers. The keys sort as the pairs do."""
    return (left.astype(np.int64) << 32) + right + (1 << 31)


def distinct_pairs(left: Ints, right: Ints) -> tuple[Ints, Ints, Ints]:
    """The sorted distinct pairs as two columns, and the index of each given pair among them."""
    keys, places = np.unique(pair_keys(left, right), return_inverse=True)
    return keys >> 32, (keys & 0xFFFFFFFF) - (1 << 31), places


def graph(sources: Ints, targets: Ints, count: int) -> csr_array:
    return coo_array((np.ones(len(sources)), (sources, targets)), shape=(count, count)).tocsr()


def components(sources: Ints, targets: Ints, count: int, connection: str) -> tuple[int, Ints]:
    """The number of "weak" or "strong" components, and each node's component."""
    total, labels = connected_components(graph(sources, targets, count), connection=connection)
    return total, labels


def reached(sources: Ints, targets: Ints, count: int, starts: Ints) -> Bools:
    origin = np.full(len(starts), count)
    edges = graph(np.append(sources, origin), np.append(targets, starts), count + 1)
    return marked(breadth_first_order(edges, count, return_predecessors=False), count + 1)[:count]


@dataclass(frozen=True, eq=False)
class Lists:
    """A list of numbers for each key from 0 up, all in one array."""

    starts: Ints
    values: Ints

    @classmethod
    def of(cls, keys: Ints, count: int, values: Ints | None = None) -> Self:
        """Groups `values` by their keys, in a stable order. They default to the keys' indexes."""
        places = np.arange(len(keys), dtype=np.int32)
        # SciPy's conversion is a counting sort.
        shape = (count, max(len(keys), 1))
        table = coo_array((np.ones(len(keys), bool), (keys, places)), shape=shape).tocsr()
        return cls(table.indptr, table.indices if values is None else values[table.indices])

    @classmethod
    def of_lists(cls, lists: Sequence[Sequence[int]]) -> Self:
        values = np.array([value for each in lists for value in each], int)
        return cls(offsets(np.array(list(map(len, lists)), int)), values)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, key: int) -> list[int]:
        found: list[int] = self.values[self.starts[key] : self.starts[key + 1]].tolist()
        return found

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @property
    def keys(self) -> Ints:
        """The key of each value."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)

    def expand(self, keys: Ints) -> tuple[Ints, Ints]:
        """Concatenates the lists of `keys`. Returns the index of each key, and the values."""
        starts = self.starts[keys]
        places, at = ranges(starts, self.starts[keys + 1] - starts)
        return places, self.values[at]
