"""The transfer functions of stores: `p[e] = q` and `p.a = q`."""

from collections.abc import Callable, Hashable
from typing import cast

from jextant_analysis.loops.heap.aged_writes import aged, earlier, limited
from jextant_analysis.loops.heap.combination import refined
from jextant_analysis.loops.heap.loads import load
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import (
    REFERENCES,
    HeapLocation,
    HeapState,
    Key,
    UnreachableError,
    Write,
    key_of,
    shuffle_of,
)
from jextant_analysis.loops.heap.values import Ref, Stored
from jextant_analysis.loops.heap.widened_writes import capped
from jextant_analysis.loops.integers.linear import NOTHING, Linear, less, variable, within
from jextant_analysis.loops.integers.symbols import NATURAL, Role


def store(
    memory: Memory, state: HeapState, origin: Hashable, to: HeapLocation, value: Stored
) -> None:
    if not (to.field == REFERENCES and _completes_swap(memory, state, origin, to, value)):
        vectors = [each.vector for each in value.targets] if isinstance(value, Ref) else []
        is_once = bool(memory.loops) and vectors == [tuple(map(variable, memory.loops))]
        for write in _writes(memory, state, origin, to, value):
            add(memory, state, key_of(write.site, to.field), write._replace(is_once=is_once))


def store_range(
    memory: Memory,
    state: HeapState,
    origin: Hashable,
    start: HeapLocation,
    count: Linear,
    value_at: Callable[[HeapState, Linear], Stored],
) -> None:
    """Fills `count` elements, as a loop would that reads before it writes."""
    offset = memory.symbols.new((origin, "offset"), NATURAL, memory.loops, Role.COUNTER)
    loop, inside = offset.terms[0][0], state.copy()
    inside.assume(within(offset, count))
    try:
        value = value_at(inside, offset)
    except UnreachableError:
        return
    limit = less(earlier(memory, loop, loop), count)
    for write in _writes(memory, inside, origin, start.plus(offset), value):
        many = limited(memory, loop, aged(memory, loop, write, inside.facts), limit)
        add(memory, state, key_of(write.site, start.field), many)


def add(memory: Memory, state: HeapState, key: Key, write: Write) -> None:
    memory.solver.meter.spend(1 + len(write.held) // 8)
    writes = state.heap.get(key, ())
    last = writes[-1] if writes else None
    # Only the last one is replaced, so that the mappings of two branches share a prefix.
    is_overwritten = (
        last and last.is_plain and (last.place, last.loops) == (write.place, write.loops)
    )
    if is_overwritten and write.is_plain:
        writes = writes[:-1]
    state.heap[key] = capped(memory, write.origin, (*writes, write))
    memory.changes += [write.site, *write.held]


def _writes(
    memory: Memory, state: HeapState, origin: Hashable, to: HeapLocation, value: Stored
) -> list[Write]:
    value = refined(value, state.facts) if isinstance(value, Ref) else value
    holder, _, index = to
    must, loops = len(holder.targets) == 1, memory.active
    return [
        Write(origin, site, (*vector, index), value, loops, must, known=NOTHING if must else guard)
        for site, vector, guard in holder.targets
    ]


def _completes_swap(
    memory: Memory, state: HeapState, origin: Hashable, to: HeapLocation, value: Stored
) -> bool:
    """Records two stores that exchange elements as a permutation, which keeps the rows distinct."""
    site, vector, _ = to.holder.targets[0]
    key = key_of(site, REFERENCES)
    writes = state.heap.get(key, ())
    if to.holder.targets[1:] or not writes or memory.is_exposed(state, site):
        return False
    first, path = writes[-1], cast(Ref, value).path
    if not first.is_plain or (first.place[:-1], first.loops) != (vector, memory.active):
        return False
    if path is None or path.subscripts[-1:] != first.place[-1:]:
        return False
    before = state.copy()
    before.heap[key] = writes[:-1]
    for subscript, moved in ((to.subscript, first.value), (first.place[-1], value)):
        held = cast(Ref, load(memory, before, to._replace(subscript=subscript)))
        loaded, stored = (refined(each, state.facts) for each in (held, cast(Ref, moved)))
        if not held.targets or not loaded.is_same(stored):
            return False
    state.heap[key] = writes[:-1]
    add(memory, state, key, shuffle_of((origin, "swap"), site, memory.active))
    return True
