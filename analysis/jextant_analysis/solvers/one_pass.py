"""Collapses the cycles of a graph, and propagates sets over the rest in one pass.

An edge passes only what the types of both its ends admit. Within a cycle that filter is lost.
Equal sets are stored once.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from jextant_analysis.arrays import Lists, graph, marked
from jextant_analysis.solvers.compiling import compiled
from jextant_analysis.solvers.masks import AT, HIGH, LOW, Masks, Words
from jextant_bytecode.facts.tables import Ints, Table


@dataclass(frozen=True, eq=False)
class TypedEdges(Table):
    source: Ints
    target: Ints
    source_type: Ints
    target_type: Ints


@dataclass(frozen=True, eq=False)
class Solution:
    """`sets` has a span for each set. Set 0 is empty."""

    set_of_node: Ints
    sets: Masks


def solve(edges: TypedEdges, count: int, nodes: Ints, bits: Ints, masks: Masks) -> Solution:
    """Each of `nodes` starts with the bit beside it."""
    used = marked(np.concatenate([edges.source, edges.target, nodes]), count)
    dense = np.cumsum(used, dtype=np.int32) * used
    matrix = graph(dense[edges.source], dense[edges.target], int(used.sum()) + 1)
    total, labels = connected_components(matrix, connection="strong")
    del matrix
    component = labels[dense]
    edges = edges.where(component[edges.source] != component[edges.target])
    sources, targets = component[edges.source], component[edges.target]
    outgoing, incoming = Lists.of(sources, total, targets), Lists.of(targets, total)
    seeds = Lists.of(component[nodes], total, bits)
    order = _topological_order(outgoing.starts, outgoing.values, incoming.sizes.astype(np.int64))
    inputs = np.stack([sources, edges.source_type, edges.target_type], axis=1)[incoming.values]
    set_of, spans, words = _propagate(
        order, incoming.starts, inputs, seeds.starts, seeds.values, masks.spans, masks.words
    )
    return Solution(set_of[component], Masks(spans, words))


@compiled
def _topological_order(starts: Ints, successors: Ints, waiting: Ints) -> Ints:
    order = np.empty(len(waiting), np.int64)
    placed = 0
    for node in range(len(waiting)):
        if waiting[node] == 0:
            order[placed] = node
            placed += 1
    for place in range(len(waiting)):
        for edge in range(starts[order[place]], starts[order[place] + 1]):
            waiting[successors[edge]] -= 1
            if waiting[successors[edge]] == 0:
                order[placed] = successors[edge]
                placed += 1
    return order


@compiled
def _propagate(  # noqa: C901 (a helper would be compiled apart, and could not grow `words`)
    order: Ints,
    starts: Ints,
    inputs: Ints,
    seed_starts: Ints,
    seeds: Ints,
    masks: Ints,
    mask_words: Words,
) -> tuple[Ints, Ints, Words]:
    width = 1
    for type_ in range(len(masks)):
        width = max(width, masks[type_, HIGH])
    set_of = np.zeros(len(order), np.int64)
    spans = np.zeros((len(order) + 1, 3), np.int64)
    by_hash = np.zeros(2 * len(order) + 1, np.int64)
    words, union = np.zeros(1024 * width, np.uint64), np.zeros(width, np.uint64)
    sets, used = 1, 0
    for node in order:
        low, high = width, 0
        for place in range(seed_starts[node], seed_starts[node + 1]):
            word = seeds[place] >> 6
            union[word] |= np.uint64(1) << np.uint64(seeds[place] & 63)
            low, high = min(low, word), max(high, word + 1)
        for edge in range(starts[node], starts[node + 1]):
            given, left, right = set_of[inputs[edge, 0]], inputs[edge, 1], inputs[edge, 2]
            first = max(spans[given, LOW], masks[left, LOW], masks[right, LOW])
            last = min(spans[given, HIGH], masks[left, HIGH], masks[right, HIGH])
            for word in range(first, last):
                passed = mask_words[masks[left, AT] + word] & mask_words[masks[right, AT] + word]
                passed &= words[spans[given, AT] + word]
                if passed:
                    union[word] |= passed
                    low, high = min(low, word), max(high, word + 1)
        if low >= high:
            continue

        code = np.uint64(low)
        for word in range(low, high):
            code = (code ^ union[word]) * np.uint64(0x9E3779B97F4A7C15)
            code ^= code >> np.uint64(29)
        slot = np.int64(code % np.uint64(len(by_hash)))
        while by_hash[slot]:
            other = by_hash[slot]
            is_same = spans[other, LOW] == low and spans[other, HIGH] == high
            for word in range(low, high):
                is_same = is_same and words[spans[other, AT] + word] == union[word]
            if is_same:
                break
            slot = (slot + 1) % len(by_hash)
        if not by_hash[slot]:
            if used + width > len(words):
                larger = np.zeros(2 * len(words), np.uint64)
                for word in range(used):
                    larger[word] = words[word]
                words = larger
            spans[sets, LOW], spans[sets, HIGH], spans[sets, AT] = low, high, used - low
            for word in range(low, high):
                words[used - low + word] = union[word]
            by_hash[slot] = sets
            sets, used = sets + 1, used + high - low
        set_of[node] = by_hash[slot]
        for word in range(low, high):
            union[word] = 0
    return set_of, spans, words
