"""Widening: replaces writes by a more general one. It caps a mapping, and ensures termination."""

from collections.abc import Hashable, Iterable, Sequence
from functools import reduce

from jextant_analysis.loops.heap.combination import one_per_site
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import Shuffle, Write, Writes
from jextant_analysis.loops.heap.values import HeapSite, Ref, SiteKind, Stored
from jextant_analysis.loops.integers.linear import NOTHING, ZERO, Facts, Linear
from jextant_analysis.loops.integers.symbols import ANY, FLAG, INT, LENGTH, Range
from jextant_bytecode.classes import OBJECT


def widen(memory: Memory, key: Hashable, old: Write, new: Write) -> Write:
    """A write that covers both. It is `old` itself if that was widened before and covers `new`."""
    if old == new or old.shuffle:
        return old._replace(shuffle=max(old.shuffle, new.shuffle))
    pairs = enumerate(zip(old.place, new.place, strict=True))
    place = tuple(_shared(memory, (key, at), pair, ANY) for at, pair in pairs)
    return old._replace(
        site=old.site if old.site == new.site else memory.site(None, SiteKind.FOREIGN, OBJECT),
        place=place,
        value=_value(memory, (key, "value"), old.value, new.value),
        must=old.must and new.must and (old.place, old.when) == (new.place, new.when),
        when=old.when & new.when,
        known=old.known & new.known,
        is_once=old.is_once and new.is_once,
    )


def _shared(memory: Memory, key: Hashable, values: Sequence[Linear], range_: Range) -> Linear:
    return values[0] if len(set(values)) == 1 else memory.symbols.bound(key, range_)


def _value(memory: Memory, key: Hashable, old: Stored, new: Stored) -> Stored:
    if isinstance(old, Linear) and isinstance(new, Linear):
        return _shared(memory, key, (old, new), INT)
    assert isinstance(old, Ref) and isinstance(new, Ref)
    if old.is_same(new):
        return old
    every, bound = (*old.targets, *new.targets), memory.symbols.bound
    memory.solver.meter.spend(len(every) // 4)
    guards: dict[HeapSite, Facts] = {}
    for site, _, guard in every:
        guards[site] = guards.get(site, guard) & guard
    joined = one_per_site(every, lambda *name: bound((key, *name)))
    targets = tuple(each._replace(guard=guards[each.site]) for each in joined)
    lengths = [each.length for each in (old, new) if each.targets] or [ZERO]
    return Ref(
        targets,
        _shared(memory, (key, "null"), (old.null, new.null), FLAG),
        _shared(memory, (key, "length"), lengths, LENGTH),
        bound((key, "choice")) if len(targets) > 1 else ZERO,
    )


def unordered(memory: Memory, writes: Iterable[Write]) -> Writes:
    """Writes whose order is lost. If a shuffle is among them, so are their subscripts."""
    writes = tuple(writes)
    shuffles = [write for write in writes if write.shuffle]
    if not shuffles:
        return writes
    anywhere = memory.symbols.bound("subscript")
    stores = [
        write._replace(place=(*write.place[:-1], anywhere), must=False, is_once=False)
        for write in writes
        if write.place
    ]
    kind = Shuffle.LOOSE if stores else max(each.shuffle for each in shuffles)
    return (shuffles[-1]._replace(shuffle=kind), *stores)


def capped(memory: Memory, key: Hashable, writes: Writes) -> Writes:
    if len(writes) <= memory.names:
        return writes
    fresh = (w._replace(origin=(key, bool(w.shuffle)), loops=memory.active) for w in writes)
    loose = [each._replace(must=False, group=0) for each in unordered(memory, fresh)]
    shuffles, stores = [w for w in loose if w.shuffle], [w for w in loose if not w.shuffle]
    if not stores:
        return tuple(shuffles)
    # Facts may speak of the bound symbols of an earlier cap, which get a new meaning here.
    one = reduce(lambda old, new: widen(memory, (key, "cap"), old, new), stores)
    return (*shuffles, one._replace(when=NOTHING, known=NOTHING, is_once=False))
