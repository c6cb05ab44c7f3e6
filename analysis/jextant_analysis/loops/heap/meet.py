"""The meet operator: merges the states of the paths that join at a point."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple, cast

from jextant_analysis.loops.heap.combination import Case, Combination, refined, shallow
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import HeapState, Key, Write, Writes
from jextant_analysis.loops.heap.values import Compared, Pointee, Ref, SiteKind, Stored, Value
from jextant_analysis.loops.heap.widened_writes import capped, unordered
from jextant_analysis.loops.integers.arithmetic import reduced
from jextant_analysis.loops.integers.linear import Facts, Linear
from jextant_analysis.loops.integers.symbols import ANY


class Arrival(NamedTuple):
    """The state on one incoming path, with the values that it gives the phis."""

    state: HeapState
    values: Sequence[Value]


def merge(memory: Memory, key: Hashable, arrivals: Sequence[Arrival]) -> Arrival:
    """The arrivals' states must not be used again."""
    if len(arrivals) == 1:
        return arrivals[0]
    states = [arrival.state for arrival in arrivals]
    memory.solver.meter.spend(len(states) * (1 + len(states[0].heap) // 16))
    variables = zip(*(arrival.values for arrival in arrivals), strict=True)
    columns = [_prepared(memory, states, column) for column in variables]
    count, merged = len(columns), _meet(memory, key, states)
    own = [state.facts - merged.facts for state in states]
    alike: list[tuple[Key, Write]] = []
    for name in dict.fromkeys(name for state in states for name in state.heap):
        merged.heap[name], tails = _split(memory, states, name)
        if _store_alike(tails):
            some = next(filter(None, tails))
            alike += [(name, write) for write in some]
            columns += [[(tail or some)[at].value for tail in tails] for at in range(len(some))]
        elif any(tails):
            weak = _weakened(memory, (key, name), tails, own)
            merged.heap[name] = capped(memory, key, merged.heap[name] + weak)
    cases = [Case(facts, [column[at] for column in columns]) for at, facts in enumerate(own)]
    combined = Combination(memory, key, memory.active, cases)
    merged.assume(combined.facts)
    for (name, write), value in zip(alike, combined.values[count:], strict=True):
        joint = write._replace(value=cast(Stored, value), loops=memory.active, is_once=False)
        merged.heap[name] += (joint,)
    return Arrival(merged, combined.values[:count])


def _prepared(memory: Memory, states: Sequence[HeapState], values: Sequence[Value]) -> list[Value]:
    values = [each.result if isinstance(each, Compared) else each for each in values]
    if len({reduced(each) if isinstance(each, Linear) else each for each in values}) == 1:
        refs = isinstance(values[0], Ref)
        if not refs or not cast(Ref, values[0]).null.terms:
            return [values[0]] * len(values)
    return [
        memory.arithmetic.fit(state, each)
        if isinstance(each, Linear)
        else (refined(each, state.facts) if isinstance(each, Ref) else each)
        for state, each in zip(states, values, strict=True)
    ]


def _meet(memory: Memory, key: Hashable, states: Sequence[HeapState]) -> HeapState:
    epochs = {state.epoch for state in states}
    epoch = memory.symbols.new((key, "met"), ANY, memory.loops) if len(epochs) > 1 else epochs.pop()
    return HeapState(
        facts=frozenset.intersection(*(state.facts for state in states)),
        epoch=epoch,
        escaped=frozenset.union(*(state.escaped for state in states)),
        statics_escaped=any(state.statics_escaped for state in states),
        allocated=frozenset.union(*(state.allocated for state in states)),
        ready=frozenset.intersection(*(state.ready for state in states)),
    )


def _split(
    memory: Memory, states: Sequence[HeapState], name: Key
) -> tuple[Writes, list[Writes | None]]:
    """The writes that all states share, and the rest of each: None where the object is absent."""
    lists = [state.heap.get(name, ()) for state in states]
    if all(each is lists[0] for each in lists):
        return lists[0], []
    shared = _prefix(lists)
    rests = [each[len(shared) :] for each in lists]
    if not all(_is_on_new_object(memory, write) for rest in rests for write in rest):
        return shared, list(rests)
    pairs = zip(states, rests, strict=True)
    tails = [rest if rest or name.site in state.allocated else None for state, rest in pairs]
    more = _prefix([tail for tail in tails if tail is not None] or [()])
    return shared + more, [tail and tail[len(more) :] for tail in tails]


def _prefix(lists: Sequence[Writes]) -> Writes:
    columns = enumerate(zip(*lists, strict=False))
    differences = (at for at, column in columns if column.count(column[0]) < len(column))
    return lists[0][: next(differences, min(map(len, lists)))]


def _is_on_new_object(memory: Memory, write: Write) -> bool:
    """Whether the write is to an object allocated in the current iteration of every loop."""
    current = Pointee(write.site, write.place[:-1]).current_loops()
    is_new = write.site.kind is SiteKind.NEW and not write.shuffle
    return is_new and current[: len(memory.loops)] == memory.loops


def _store_alike(tails: Sequence[Writes | None]) -> bool:
    present = [tail for tail in tails if tail is not None]
    places = {tuple((write.site, write.place) for write in tail) for tail in present}
    return any(present) and len(places) == 1 and all(w.is_plain for t in present for w in t)


def _weakened(
    memory: Memory, key: Hashable, tails: Sequence[Writes | None], own: Sequence[Facts]
) -> Writes:
    ways: dict[Write, Facts] = {}
    for tail, facts in zip(tails, own, strict=True):
        for write in tail or ():
            ways[write] = ways.get(write, facts) & facts
    weak = [
        write._replace(origin=key)
        if write.shuffle
        else write._replace(must=False, known=write.known | shallow(facts))
        for write, facts in ways.items()
    ]
    return unordered(memory, (write._replace(group=0, loops=memory.active) for write in weak))
