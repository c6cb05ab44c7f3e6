"""The transfer function of unknown code: it may change everything that has escaped."""

from collections.abc import Hashable, Iterable

from jextant_analysis.loops.heap.memory import Lookup, Memory
from jextant_analysis.loops.heap.state import HeapState
from jextant_analysis.loops.heap.values import HeapSite
from jextant_analysis.loops.integers.symbols import ANY


def escape(memory: Memory, state: HeapState, key: Hashable, handed: Iterable[HeapSite]) -> None:
    """The `handed` sites escape, with all that they reach. Escaped objects lose their mappings."""
    memory.solver.meter.spend(1 + len(state.heap) // 8)
    memory.lookups.append(Lookup(None, None))
    found = {site for site in handed if not site.is_outside}
    unreached = dict(state.heap)
    while True:
        state.escaped |= found
        reached = [each for each in unreached if memory.is_exposed(state, each.site)]
        if not reached:
            break
        held = (site for each in reached for write in unreached.pop(each) for site in write.held)
        found = {site for site in held if not site.is_outside}
    state.heap = {k: w for k, w in state.heap.items() if k in unreached or k.field.is_final}
    state.epoch = memory.symbols.new((key, "epoch"), ANY, memory.loops)
    memory.changes += [*state.escaped, memory.static("")]
    if state.statics_escaped:
        memory.changes.append(memory.static("*"))
