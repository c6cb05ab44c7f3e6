"""On random graphs, the one pass finds what repeating every edge until nothing changes does."""

import numpy as np
import pytest

from jextant_analysis.solvers.masks import AT, HIGH, LOW, Masks, any_bit
from jextant_analysis.solvers.one_pass import TypedEdges, solve

NODES, TYPES, WORDS = 60, 5, 3


def as_number(sets, place):
    low, high, at = sets.spans[place, [LOW, HIGH, AT]].tolist()
    return sum(int(sets.words[at + word]) << 64 * word for word in range(low, high))


@pytest.mark.parametrize("seed", range(20))
def test_cycles_keep_the_filters_of_their_types(seed):
    random = np.random.default_rng(seed)
    lows = random.integers(2, size=TYPES)
    spans = np.stack([lows, WORDS - random.integers(2, size=TYPES), WORDS * np.arange(TYPES)], 1)
    masks = Masks(spans, random.integers(1 << 64, size=TYPES * WORDS, dtype=np.uint64))
    types = random.integers(TYPES, size=NODES)
    sources, targets = random.integers(NODES, size=(2, 60 + 5 * seed))
    admitted = [as_number(masks, each) for each in types]
    seeds = zip(
        random.integers(NODES, size=300), random.integers(64 * WORDS, size=300), strict=True
    )
    nodes, bits = np.array([(n, bit) for n, bit in seeds if admitted[n] >> int(bit) & 1]).T
    expected = [0] * NODES
    for node, bit in zip(nodes, bits.tolist(), strict=True):
        expected[node] |= 1 << bit
    for _ in range(NODES):
        for source, target in zip(sources, targets, strict=True):
            expected[target] |= expected[source] & admitted[target]

    edges = TypedEdges(sources, targets, types[sources], types[targets])
    found = solve(edges, NODES, nodes, bits, masks, types)

    assert [as_number(found.sets, each) for each in found.set_of_node] == expected
    is_filled = any_bit(found.sets.spans, found.sets.words)[found.set_of_node]
    assert is_filled.tolist() == list(map(bool, expected))
