"""Aging and binding (section 4.3): the writes of one iteration come to stand for those of many.

With the counter `k`, `a[k] = N[k]` ages to `a[b] = N[b] for 0 <= b < k`. After the loop, binding
replaces `b < k` by the loop's own test, `b < n`.
"""

from collections.abc import Sequence
from itertools import islice

from jextant_analysis.loops.heap.combination import shallow
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import HeapState, Write, symbols_in_write
from jextant_analysis.loops.heap.values import Pointee
from jextant_analysis.loops.integers.linear import Facts, Linear, Symbol, less, symbols_of, variable
from jextant_analysis.loops.integers.solver import connected

_KNOWN = 16


def earlier(memory: Memory, loop: Symbol, name: Symbol) -> Linear:
    """The bound symbol for what `name` was in some iteration that is over: the paper's `i-`."""
    return memory.symbols.bound((loop, name), memory.symbols[name].range)


def aged(memory: Memory, loop: Symbol, write: Write, facts: Facts) -> Write:
    """`facts` hold at the end of the iteration. Nothing limits the iterations yet."""
    symbols = memory.symbols
    if symbols.varying(symbols_in_write(write), loop) - {loop}:
        near = connected(facts, symbols_in_write(write), lambda name: loop in symbols[name].loops)
        write = write._replace(known=write.known | shallow(frozenset(islice(near, _KNOWN))))
    is_regular = symbols.varying(symbols_of((*write.place, *write.when)), loop) <= {loop}
    varying = sorted(symbols.varying(symbols_in_write(write), loop))
    write = write.substitute({name: earlier(memory, loop, name) for name in varying})
    return write._replace(must=write.must and is_regular, group=loop)


def limited(
    memory: Memory, loop: Symbol, write: Write, limit: Linear, solid: bool = False
) -> Write:
    """An aged write, for the iterations in which `limit` is true of the counter's bound symbol.

    A `solid` one was made to every object of its site, so no load need show that it is in range.
    """
    write = write._replace(loops=memory.active)
    if write.shuffle:
        return write
    iterations = {earlier(memory, loop, loop), limit}
    if solid:
        return write._replace(known=write.known | iterations)
    return write._replace(when=write.when | iterations)


def before_now(memory: Memory, loop: Symbol) -> Linear:
    return less(earlier(memory, loop, loop), variable(loop))


def closed_limit(
    memory: Memory, loop: Symbol, passed: Sequence[Linear], exits: Sequence[HeapState]
) -> Linear:
    """A limit without the counter, if a test that each whole iteration `passed` is one."""
    iteration, open_limit = earlier(memory, loop, loop), before_now(memory, loop)
    for test in passed:
        limit = test.substitute({loop: iteration})
        if all(memory.solver.proves(state.facts | {limit}, [open_limit]) for state in exits):
            return limit
    return open_limit


def is_on_own_object(memory: Memory, loop: Symbol, write: Write) -> bool:
    """Whether each iteration made the aged write to an object that it had allocated itself."""
    now = {earlier(memory, loop, loop).terms[0][0]: variable(loop)}
    vector = tuple(each.substitute(now) for each in write.place[:-1])
    return bool(write.place) and loop in Pointee(write.site, vector).current_loops()
