"""Difference propagation over a graph that grows meanwhile: a node passes on only what is new."""

import numpy as np
from numpy.typing import NDArray

from jextant_analysis.arrays import Lists, offsets
from jextant_analysis.solvers.jit import compiled
from jextant_analysis.solvers.masks import AT, HIGH, LOW, Masks, Words
from jextant_analysis.solvers.sets import Sets
from jextant_bytecode.facts.tables import Bools, Ints

_MASK_AT = 3
_START, _SIZE, _ROOM = range(3)
_Successors = NDArray[np.uint32]


class Worklist:
    """Each node is filtered by its type, and has room for three sets.

    They are all that it holds, what it has yet to propagate and, if it is `watched`, what `news`
    has yet to report. Pages that stay zero take no physical memory.
    """

    def __init__(self, node_types: Ints, masks: Masks, watched: Bools):
        low, high, mask_at = masks.spans[node_types].T
        starts = offsets(high - low)
        self._nodes = np.stack([low, high, starts[:-1] - low, mask_at], axis=1)
        self._masks = masks.words
        self._held, self._fresh, self._news = (np.zeros(starts[-1], np.uint64) for _ in range(3))
        self._watched = watched
        self._dirty, self._changed = np.zeros(len(low), bool), np.zeros(len(low), bool)
        self._filled = np.zeros(len(low), bool)
        self._lists = np.zeros((len(low), 3), np.int64)
        self._successors = np.zeros(1 << 16, np.uint32)
        self._used = 0
        self._width = int(high.max(initial=0))

    @property
    def is_settled(self) -> bool:
        return not self._dirty.any()

    def filled(self) -> Bools:
        """The nodes that hold something."""
        return self._filled | self._dirty

    def sets(self) -> Sets:
        return Sets(self._nodes, self._held, self._width)

    def add(self, nodes: Ints, bits: Ints) -> None:
        _add(nodes, bits, self._nodes, self._masks, self._held, self._fresh, self._dirty)

    def connect(self, sources: Ints, targets: Ints) -> None:
        state = (self._nodes, self._masks, self._held, self._fresh, self._dirty)
        self._successors, self._used = _connect(
            sources, targets, *state, self._lists, self._successors, self._used
        )

    def sweep(self) -> None:
        """Every node passes on what it has, once."""
        state = (self._nodes, self._masks, self._held, self._fresh, self._dirty)
        watching = (self._watched, self._changed, self._news)
        _sweep(*state, self._filled, self._lists, self._successors, *watching, self._width)

    def changed(self) -> Ints:
        """The watched nodes that have passed something on since the last call."""
        nodes = np.flatnonzero(self._changed)
        self._changed[nodes] = False
        return nodes

    def news(self, nodes: Ints) -> Lists:
        """What each of these watched nodes has passed on since it was last asked about."""
        return Lists(*_drain(nodes, self._nodes, self._news))


@compiled
def _add(
    targets: Ints, bits: Ints, nodes: Ints, masks: Words, held: Words, fresh: Words, dirty: Bools
) -> None:
    for place in range(len(targets)):
        node, word = targets[place], bits[place] >> 6
        if nodes[node, LOW] <= word < nodes[node, HIGH]:
            at = nodes[node, AT] + word
            new = np.uint64(1) << np.uint64(bits[place] & 63)
            new &= masks[nodes[node, _MASK_AT] + word] & ~held[at]
            if new:
                held[at] |= new
                fresh[at] |= new
                dirty[node] = True


@compiled
def _connect(
    sources: Ints,
    targets: Ints,
    nodes: Ints,
    masks: Words,
    held: Words,
    fresh: Words,
    dirty: Bools,
    lists: Ints,
    successors: _Successors,
    used: int,
) -> tuple[_Successors, int]:
    for edge in range(len(sources)):
        source, target = sources[edge], targets[edge]
        low = max(nodes[source, LOW], nodes[target, LOW])
        high = min(nodes[source, HIGH], nodes[target, HIGH])
        if low >= high:
            continue
        size = lists[source, _SIZE]
        if size == lists[source, _ROOM]:
            room = max(2, 2 * size)
            if used + room > len(successors):
                larger = np.zeros(2 * (used + room), np.uint32)
                for place in range(used):
                    larger[place] = successors[place]
                successors = larger
            for place in range(size):
                successors[used + place] = successors[lists[source, _START] + place]
            lists[source, _START], lists[source, _ROOM] = used, room
            used += room
        successors[lists[source, _START] + size] = target
        lists[source, _SIZE] += 1
        source_at, at, mask_at = nodes[source, AT], nodes[target, AT], nodes[target, _MASK_AT]
        for word in range(low, high):
            new = held[source_at + word] & masks[mask_at + word] & ~held[at + word]
            if new:
                held[at + word] |= new
                fresh[at + word] |= new
                dirty[target] = True
    return successors, used


@compiled
def _sweep(
    nodes: Ints,
    masks: Words,
    held: Words,
    fresh: Words,
    dirty: Bools,
    filled: Bools,
    lists: Ints,
    successors: _Successors,
    watched: Bools,
    changed: Bools,
    news: Words,
    width: int,
) -> None:
    places, values = np.zeros(width, np.int64), np.zeros(width, np.uint64)
    for node in range(len(dirty)):
        if not dirty[node]:
            continue
        dirty[node], filled[node] = False, True
        count, at = 0, nodes[node, AT]
        for word in range(nodes[node, LOW], nodes[node, HIGH]):
            if fresh[at + word]:
                places[count], values[count] = word, fresh[at + word]
                fresh[at + word] = 0
                count += 1
        if watched[node]:
            changed[node] = True
            for place in range(count):
                news[at + places[place]] |= values[place]
        for edge in range(lists[node, _START], lists[node, _START] + lists[node, _SIZE]):
            target = successors[edge]
            low, high = nodes[target, LOW], nodes[target, HIGH]
            at, mask_at = nodes[target, AT], nodes[target, _MASK_AT]
            for place in range(count):
                word = places[place]
                if word >= high:
                    break
                if word < low:
                    continue
                new = values[place] & masks[mask_at + word] & ~held[at + word]
                if new:
                    held[at + word] |= new
                    fresh[at + word] |= new
                    dirty[target] = True


@compiled
def _drain(chosen: Ints, nodes: Ints, news: Words) -> tuple[Ints, Ints]:
    starts = np.zeros(len(chosen) + 1, np.int64)
    room = 0
    for node in chosen:
        for word in range(nodes[node, LOW], nodes[node, HIGH]):
            room += 64 if news[nodes[node, AT] + word] else 0
    bits = np.empty(room, np.int64)
    count = 0
    for place in range(len(chosen)):
        node = chosen[place]
        for word in range(nodes[node, LOW], nodes[node, HIGH]):
            value, bit = news[nodes[node, AT] + word], 64 * word
            if value:
                news[nodes[node, AT] + word] = 0
            while value:
                bits[count] = bit
                count += int(value & np.uint64(1) != 0)
                value, bit = value >> np.uint64(1), bit + 1
        starts[place + 1] = count
    return starts, bits[:count]
