"""The transfer function of a load: `p = q[e]` and `p = q.a`.

It walks a mapping from the newest write back, and stops once must-writes cover the place. That
removes the null of a new array when the array has become *solid*, the paper's word for filled.
"""

from collections.abc import Hashable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, cast

from jextant_analysis.loops.heap.combination import Case, Combination
from jextant_analysis.loops.heap.memory import Injection, Lookup, Memory
from jextant_analysis.loops.heap.state import (
    REFERENCES,
    HeapField,
    HeapLocation,
    HeapState,
    Shuffle,
    UnreachableError,
    Write,
    key_of,
    symbols_in_write,
)
from jextant_analysis.loops.heap.values import NULL, HeapSite, Pointee, Ref, SiteKind, Stored
from jextant_analysis.loops.integers.linear import (
    FALSE,
    NOTHING,
    ZERO,
    Facts,
    Linear,
    Symbol,
    all_equal,
    denial,
    symbols_of,
    variable,
    within,
)
from jextant_analysis.loops.integers.symbols import LENGTH, LoopSet, Role
from jextant_bytecode.descriptors import is_reference


class LoadSource(NamedTuple):
    """Where a loaded value may come from. `loops` are those in which that source changes."""

    guard: Facts
    value: Stored
    key: Hashable
    loops: LoopSet


def load(memory: Memory, state: HeapState, location: HeapLocation) -> Stored:
    """The holder is not null, and the subscript is within its bounds."""
    holder, field, index = location
    searches = (_Search(memory, state, location, target) for target in holder.targets)
    sources = [source for search in searches for source in search.sources()]
    if not sources:
        raise UnreachableError
    if len(sources) == 1:
        state.assume(sources[0].guard)
        return sources[0].value
    address = (*holder.identity, index)
    loops = memory.symbols.loops_of(address).union(*(source.loops for source in sources))
    key = (field, address, tuple(source.key for source in sources))
    combined = Combination(memory, key, loops, [Case(s.guard, [s.value]) for s in sources])
    state.assume(combined.facts)
    return cast(Stored, combined.values[0])


class _Search:
    def __init__(self, memory: Memory, state: HeapState, location: HeapLocation, target: Pointee):
        self._memory, self._state, self._target = memory, state, target
        holder, self._field, self._index = location
        self._end = holder.length
        # What holds if none of the writes that were passed has the value.
        self._open = self._guard = target.guard

    def sources(self) -> Iterator[LoadSource]:
        memory, state, site = self._memory, self._state, self._target.site
        memory.solver.meter.spend(1)
        key = key_of(site, self._field)
        is_shared = site.is_outside or site in state.escaped
        fresh = () if is_shared else self._target.current_loops()
        memory.lookups.append(Lookup(None if is_shared else site, self._field, fresh))
        if is_shared and site.kind is not SiteKind.STATIC:
            yield from self._through_aliases()
        newest_first = enumerate(reversed(state.heap.get(key, ())))
        for _, group in groupby(newest_first, lambda each: each[1].group or -each[0] - 1):
            before, hidden = self._open, NOTHING
            for _, write in group:
                memory.solver.meter.spend(1)
                if write.shuffle:
                    self._follow(write)
                elif found := self._match(write, (*self._target.vector, self._index)):
                    yield found[0]
                    hidden |= found[1]
            self._open |= hidden
            if self._open != before and not memory.solver.allows(state.facts, self._open):
                return
        yield self._initial()

    def _through_aliases(self) -> Iterator[LoadSource]:
        """An escaped object may also be known as a foreign one, and then has two mappings."""
        own = key_of(self._target.site, self._field)
        for key, writes in self._state.heap.items():
            if key.field == self._field and key != own:
                self._memory.solver.meter.spend(len(writes))
                for write in writes:
                    if not write.shuffle and (found := self._match(write, (self._index,))):
                        yield found[0]

    def _match(self, write: Write, place: tuple[Linear, ...]) -> tuple[LoadSource, Facts] | None:
        """The value that the write may have stored there, and what holds if it stored none."""
        memory = self._memory
        if not memory.may_be_same(write.site, self._target.site, self._state.escaped):
            return None
        bound = {n for n in symbols_in_write(write) if memory.symbols[n].role is Role.BOUND}
        instance, is_determined = write, True
        if bound:
            values = _solve(write.place[-len(place) :], place, bound)
            is_determined = not (bound - values.keys()) & symbols_of((*write.place, *write.when))
            whole = (self._target.site, self._field, *self._target.vector, self._index)
            loops = write.loops | memory.symbols.loops_of((*self._target.vector, self._index))
            # The others are those of the last instance that wrote this place.
            rest = {
                name: memory.symbols.new((write, name, whole), memory.symbols[name].range, loops)
                for name in sorted(bound - values.keys())
            }
            solved = {name: value.substitute(rest) for name, value in values.items()}
            instance = write.substitute(solved | rest)
            if write.is_once and not is_determined:
                self._note_injection(write, cast(Ref, instance.value), rest.values())
        condition = all_equal(instance.place[-len(place) :], place) | instance.when
        guard = condition | instance.known
        if FALSE in guard or not memory.solver.allows(self._state.facts, guard | self._open):
            return None
        hides = denial(condition) if write.must and is_determined else NOTHING
        loops = write.loops | memory.symbols.loops_of(place)
        return LoadSource(guard | self._guard, instance.value, (write, place), loops), hides

    def _note_injection(self, write: Write, value: Ref, open_: Iterable[Linear]) -> None:
        """Records that different iterations filled different places, so their objects differ."""
        place, image = (*self._target.vector, self._index), value.targets[0].vector
        if len(value.targets) == 1 and write.site == self._target.site:
            for each in open_:
                if each in image:
                    self._memory.injections[each.terms[0][0]] = Injection(write, place, image)

    def _follow(self, shuffle: Write) -> None:
        memory, vector = self._memory, self._target.vector
        loops = shuffle.loops | memory.symbols.loops_of((*vector, self._index))
        earlier = memory.symbols.new((shuffle, vector, self._index), LENGTH, loops)
        if shuffle.shuffle is Shuffle.PERMUTATION:
            found = Injection(shuffle, (*vector, self._index), (*vector, earlier))
            memory.injections[earlier.terms[0][0]] = found
        self._index = earlier
        self._open |= within(earlier, self._end)
        self._guard |= within(earlier, self._end)

    def _initial(self) -> LoadSource:
        """What the place held before all the writes that are known."""
        memory, state, field, site = self._memory, self._state, self._field, self._target.site
        # A static final field may have a constant value that no code assigns.
        is_constant = field.is_final and site.kind is SiteKind.STATIC
        if not memory.is_exposed(state, site) and not is_constant:
            default: Stored = NULL if is_reference(field.descriptor) else ZERO
            key = (site, self._index)
            return LoadSource(self._guard, default, key, memory.symbols.loops_of([self._index]))
        is_old = site.kind in (SiteKind.GIVEN, SiteKind.STATIC)
        epoch = ZERO if is_old and field.is_final and memory.finals_are_set else state.epoch
        kind = SiteKind.GIVEN if is_old and epoch == ZERO and not is_constant else SiteKind.FOREIGN
        address = (*self._target.vector, self._index, epoch)
        name, loops = (key_of(site, field), address), memory.symbols.loops_of(address)
        value = memory.unknown(name, _content_type(site, field), loops, kind)
        return LoadSource(self._guard, cast(Stored, value), name, loops)


def _content_type(site: HeapSite, field: HeapField) -> str:
    is_typed = field == REFERENCES and site.type[0] == "[" and is_reference(site.type[1:])
    return site.type[1:] if is_typed else field.descriptor


def _solve(
    pattern: tuple[Linear, ...], place: tuple[Linear, ...], bound: set[Symbol]
) -> dict[Symbol, Linear]:
    """Values of bound symbols that the equality of the two places forces."""
    values: dict[Symbol, Linear] = {}
    for left, right in zip(pattern, place, strict=True):
        difference = left.substitute(values).minus(right)
        units = (term for term in difference.terms if term[0] in bound and abs(term[1]) == 1)
        if term := next(units, None):
            solved = {term[0]: variable(term[0]).plus(difference, -term[1])}
            values = {name: value.substitute(solved) for name, value in values.items()} | solved
    return values
