"""The transitive closure of bit sets over a graph, by its strongly connected components."""

from collections.abc import Iterable, Sequence
from functools import reduce
from graphlib import TopologicalSorter
from operator import or_

import numpy as np

from jextant_analysis import arrays

Node = tuple[int, list[int]]


class Closure:
    """Each node is its `own` set and its successors. `sets` has the union over all it reaches."""

    def __init__(self, nodes: Sequence[Node]):
        self.own = [own for own, _ in nodes]
        sources = np.repeat(np.arange(len(nodes)), [len(after) for _, after in nodes] or 0)
        targets = np.array([node for _, after in nodes for node in after], np.int64)
        self.edges = arrays.graph(sources, targets, len(nodes))
        # The nodes of a cycle have one set.
        count, labels = arrays.components(sources, targets, len(nodes), "strong")
        sets, below = [0] * count, {label: set[int]() for label in range(count)}
        for label, own in zip(labels.tolist(), self.own, strict=True):
            sets[label] |= own
        for source, target in zip(labels[sources].tolist(), labels[targets].tolist(), strict=True):
            if source != target:
                below[source].add(target)
        for label in TopologicalSorter(below).static_order():
            sets[label] = union([sets[label], *map(sets.__getitem__, below[label])])
        self.sets = [sets[label] for label in labels.tolist()]


def union(sets: Iterable[int]) -> int:
    """Returns an operand itself if it equals the union, so that methods share large sets."""
    parts = list(sets)
    whole = reduce(or_, parts, 0)
    return next((each for each in parts if each == whole), whole)
