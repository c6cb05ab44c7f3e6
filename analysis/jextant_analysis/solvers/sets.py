"""Bulk queries on the sets that a solver has found."""

from dataclasses import dataclass

import numpy as np

from jextant_analysis.solvers.jit import compiled
from jextant_analysis.solvers.masks import AT, HIGH, LOW, Words
from jextant_bytecode.facts.tables import Bools, Ints


@dataclass(frozen=True, eq=False)
class Sets:
    """A set for each node, laid out as `Masks` are. A *table* has a full-width set in each row.

    Where a method takes `rows`, `nodes[i]` goes with row `rows[i]`. The default is the first row.
    """

    spans: Ints
    words: Words
    width: int

    def table(self, rows: int = 1) -> Words:
        return np.zeros((rows, self.width), np.uint64)

    def gather(self, nodes: Ints, table: Words, rows: Ints | None = None) -> None:
        """Adds the nodes' sets to the table."""
        _gather(
            nodes, np.zeros_like(nodes) if rows is None else rows, self.spans, self.words, table
        )

    def meet(self, nodes: Ints, table: Words, rows: Ints | None = None) -> Bools:
        """Marks the nodes whose sets intersect the table."""
        chosen = np.zeros_like(nodes) if rows is None else rows
        return _meet(nodes, chosen, self.spans, self.words, table)

    def union(self, nodes: Ints) -> Words:
        table = self.table()
        self.gather(nodes, table)
        return table


@compiled
def _gather(nodes: Ints, rows: Ints, spans: Ints, words: Words, table: Words) -> None:
    for place in range(len(nodes)):
        node, row = nodes[place], rows[place]
        at = spans[node, AT]
        for word in range(spans[node, LOW], spans[node, HIGH]):
            table[row, word] |= words[at + word]


@compiled
def _meet(nodes: Ints, rows: Ints, spans: Ints, words: Words, table: Words) -> Bools:
    found = np.zeros(len(nodes), np.bool_)
    for place in range(len(nodes)):
        node, row = nodes[place], rows[place]
        at = spans[node, AT]
        for word in range(spans[node, LOW], spans[node, HIGH]):
            if table[row, word] & words[at + word]:
                found[place] = True
                break
    return found
