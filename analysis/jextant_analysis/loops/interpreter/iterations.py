"""What the earlier iterations of a loop have done to the heap."""

from collections.abc import Callable, Hashable, Iterable, Sequence

from jextant_analysis.loops.heap.aged_writes import aged, before_now, is_on_own_object, limited
from jextant_analysis.loops.heap.escape import escape
from jextant_analysis.loops.heap.memory import Lookup, Memory
from jextant_analysis.loops.heap.state import HeapState, Key, Write
from jextant_analysis.loops.heap.values import HeapSite
from jextant_analysis.loops.heap.widened_writes import capped, unordered, widen
from jextant_analysis.loops.integers.linear import Linear


class Iterations:
    """A pass assumes only the mappings that the body looks at, so most loops need just one."""

    def __init__(self, memory: Memory, entry: HeapState):
        self._memory, self._entry, self._loop = memory, entry, memory.loops[-1]
        self._assumed: dict[Key, dict[Hashable, Write]] = {}
        self._latest: dict[Key, list[Write]] = {}
        # Set once an iteration is known to run code that is not followed.
        self._escaped: frozenset[HeapSite] | None = None
        self._statics_escaped = entry.statics_escaped

    @property
    def has_writes(self) -> bool:
        return bool(self._latest)

    def forget(self) -> None:
        """Records that no iteration reaches the back edge."""
        self._latest = {}

    def at_head(self) -> HeapState:
        memory, state = self._memory, self._entry.copy()
        limit = before_now(memory, self._loop)
        for key, writes in self._assumed.items():
            earlier = (limited(memory, self._loop, each, limit) for each in writes.values())
            state.heap[key] = state.heap.get(key, ()) + unordered(memory, earlier)
        if self._escaped is not None:
            state.statics_escaped = self._statics_escaped
            escape(memory, state, self._loop, self._escaped)
        return state

    def hold(
        self, back: HeapState, lookups: Iterable[Lookup], is_covered: Callable[[Key, Write], bool]
    ) -> bool:
        """Whether the pass assumed all that it then did. If not, the next one assumes more."""
        loop = self._loop
        self._latest = {}
        for key, writes in back.heap.items():
            if writes is not self._entry.heap.get(key):
                own = (w for w in writes if loop in w.loops and w.group != loop)
                new = [
                    aged(self._memory, loop, w, back.facts) for w in own if not is_covered(key, w)
                ]
                self._latest.update({key: new} if new else {})
        seen = {(each.site, each.field) for each in lookups if loop not in each.fresh}
        results = [
            self._covers(key)
            for key in {**self._assumed, **self._latest}
            if key in self._assumed or not seen.isdisjoint((key, (None, key.field), (None, None)))
        ]
        return all([self._covers_escapes(back), *results])

    def at_exit(
        self, state: HeapState, limit: Linear, unfinished: frozenset[HeapSite] | None
    ) -> list[Write]:
        """Binds the counter, and returns the writes that the loop has added.

        `unfinished` has the sites that the last, partial iteration may have allocated at, if known.
        """
        memory, loop, added = self._memory, self._loop, list[Write]()
        for key in {**state.heap, **self._latest}:
            writes = state.heap.get(key, ())
            if writes is self._entry.heap.get(key) and key not in self._latest:
                continue
            is_lost = state.epoch != self._entry.epoch and memory.is_exposed(state, key.site)
            whole = () if is_lost and not key.field.is_final else self._latest.get(key, ())
            bound = unordered(memory, self._bound(whole, limit, unfinished))
            old = tuple(each for each in writes if loop not in each.loops)
            last = tuple(each for each in writes if loop in each.loops and each.group != loop)
            state.heap[key] = capped(memory, loop, old + bound + last)
            added += bound + last
        return added

    def _bound(
        self, writes: Sequence[Write], limit: Linear, unfinished: frozenset[HeapSite] | None
    ) -> Iterable[Write]:
        for write in writes:
            is_whole = unfinished is not None and write.site not in unfinished
            solid = is_whole and is_on_own_object(self._memory, self._loop, write)
            yield limited(self._memory, self._loop, write, limit, solid)

    def _covers(self, key: Key) -> bool:
        before, writes = self._assumed.get(key, {}), self._latest.get(key, ())
        made = {write.origin for write in writes}
        after = {o: w if o in made else w._replace(must=False) for o, w in before.items()}
        for write in writes:
            name = (self._loop, write.origin)
            after[write.origin] = widen(self._memory, name, after.get(write.origin, write), write)
        self._assumed[key] = after
        return after == before

    def _covers_escapes(self, back: HeapState) -> bool:
        if back.epoch == self._entry.epoch:
            return True
        before = (self._escaped, self._statics_escaped)
        self._escaped = back.escaped | (self._escaped or frozenset())
        self._statics_escaped |= back.statics_escaped
        return before == (self._escaped, self._statics_escaped)
