"""Collapses the cycles of a graph, and propagates sets over the rest in one pass.

An edge passes only what the types of both its ends admit, and collapsing loses that filter. So if
the nodes have types, only the cycles of one type are collapsed, and the pass goes round each of the
others until it is stable. Outside those, equal sets are stored once.
"""

from dataclasses import dataclass

import numpy as np

from jextant_analysis.arrays import Lists, components, marked, offsets
from jextant_analysis.solvers.jit import compiled
from jextant_analysis.solvers.masks import AT, HIGH, LOW, Masks, Words
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Table


@dataclass(frozen=True, eq=False)
class TypedEdges(Table):
    source: Ints
    target: Ints
    source_type: Ints
    target_type: Ints


@dataclass(frozen=True, eq=False)
class NodeSets:
    """`sets` has a span for each set. Set 0 is empty."""

    set_of_node: Ints
    sets: Masks


def solve(
    edges: TypedEdges,
    count: int,
    nodes: Ints,
    bits: Ints,
    masks: Masks,
    node_types: Ints | None = None,
) -> NodeSets:
    """Seeds `nodes[i]` with `bits[i]`, and propagates. If `node_types` is given, every edge must
    have the types of its two nodes."""
    used = marked(np.concatenate([edges.source, edges.target, nodes]), count)
    dense = np.cumsum(used, dtype=np.int32) * used
    free = edges if node_types is None else edges.where(edges.source_type == edges.target_type)
    total, labels = components(
        dense[free.source], dense[free.target], int(used.sum()) + 1, "strong"
    )
    del free
    component = labels[dense]
    edges = edges.where(component[edges.source] != component[edges.target])
    sources, targets = component[edges.source], component[edges.target]
    order, returns, is_cyclic = _schedule(sources, targets, total)
    cyclic_types = np.full(total, NONE)
    if node_types is not None:
        cyclic_types[component[used]] = node_types[used]
        cyclic_types[~is_cyclic] = NONE
    incoming, seeds = Lists.of(targets, total), Lists.of(component[nodes], total, bits)
    inputs = np.stack([sources, edges.source_type, edges.target_type], axis=1)[incoming.values]
    set_of, spans, words = _propagate(
        np.stack([order, returns], axis=1),
        incoming.starts,
        inputs,
        seeds.starts,
        seeds.values,
        masks.spans,
        masks.words,
        *_own_sets(cyclic_types, masks),
    )
    return NodeSets(set_of[component], Masks(spans, words))


def _schedule(sources: Ints, targets: Ints, count: int) -> tuple[Ints, Ints, Bools]:
    """Orders the nodes topologically, with those of a cycle together.

    Returns the order, the index to loop back to after the last node of each cycle, and the cyclic
    nodes.
    """
    total, labels = components(sources, targets, count, "strong")
    is_between = labels[sources] != labels[targets]
    sources, targets = labels[sources[is_between]], labels[targets[is_between]]
    outgoing, members = Lists.of(sources, total, targets), Lists.of(labels, total)
    waiting = np.bincount(targets, minlength=total).astype(np.int64)
    in_order = _topological_order(outgoing.starts, outgoing.values, waiting)
    sizes = members.sizes[in_order]
    starts, returns = offsets(sizes), np.full(count, NONE)
    returns[starts[1:][sizes > 1] - 1] = starts[:-1][sizes > 1]
    return members.expand(in_order)[1], returns, members.sizes[labels] > 1


def _own_sets(cyclic_types: Ints, masks: Masks) -> tuple[Ints, Ints, int, int]:
    """A node in a cycle has a set of its own to grow in, as long as its type's mask.

    Returns each node's set, the spans, and how many sets and words that takes.
    """
    nodes = np.flatnonzero(cyclic_types != NONE)
    low, high, _ = masks.spans[cyclic_types[nodes]].T
    starts = offsets(high - low)
    set_of = np.zeros(len(cyclic_types), np.int64)
    set_of[nodes] = 1 + np.arange(len(nodes))
    spans = np.zeros((len(set_of) + 1, 3), np.int64)
    spans[set_of[nodes]] = np.stack([low, high, starts[:-1] - low], axis=1)
    return set_of, spans, 1 + len(nodes), int(starts[-1])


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
    schedule: Ints,
    starts: Ints,
    inputs: Ints,
    seed_starts: Ints,
    seeds: Ints,
    masks: Ints,
    mask_words: Words,
    set_of: Ints,
    spans: Ints,
    sets: int,
    used: int,
) -> tuple[Ints, Ints, Words]:
    width = 1
    for type_ in range(len(masks)):
        width = max(width, masks[type_, HIGH])
    by_hash = np.zeros(2 * len(schedule) + 1, np.int64)
    words, union = np.zeros(used + 1024 * width, np.uint64), np.zeros(width, np.uint64)
    visited_at, grown_at = np.zeros(len(schedule), np.int64), np.zeros(len(schedule), np.int64)
    step = clock = 0
    has_grown = False
    while step < len(schedule):
        node, back = schedule[step, 0], schedule[step, 1]
        step, clock = step + 1, clock + 1
        last_visit, visited_at[node] = visited_at[node], clock
        low, high = width, 0
        for place in range(seed_starts[node], seed_starts[node + 1]):
            word = seeds[place] >> 6
            union[word] |= np.uint64(1) << np.uint64(seeds[place] & 63)
            low, high = min(low, word), max(high, word + 1)
        for edge in range(starts[node], starts[node + 1]):
            if grown_at[inputs[edge, 0]] < last_visit:
                continue
            given, left, right = set_of[inputs[edge, 0]], inputs[edge, 1], inputs[edge, 2]
            first = max(spans[given, LOW], masks[left, LOW], masks[right, LOW])
            last = min(spans[given, HIGH], masks[left, HIGH], masks[right, HIGH])
            for word in range(first, last):
                passed = mask_words[masks[left, AT] + word] & mask_words[masks[right, AT] + word]
                passed &= words[spans[given, AT] + word]
                if passed:
                    union[word] |= passed
                    low, high = min(low, word), max(high, word + 1)
        own = set_of[node]
        if own:
            for word in range(low, high):
                at = spans[own, AT] + word
                if spans[own, LOW] <= word < spans[own, HIGH] and union[word] & ~words[at]:
                    words[at] |= union[word]
                    grown_at[node], has_grown = clock, True
                union[word] = 0
            if back != NONE and has_grown:
                step, has_grown = back, False
            continue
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
