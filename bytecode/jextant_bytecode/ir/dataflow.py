"""The worklist solver for dataflow problems within one method, forward or backward."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_State = TypeVar("_State")


def solve(
    states: dict[int, _State],
    transfer: Callable[[int, _State], Iterable[tuple[int, _State]]],
    join: Callable[[int, _State, _State], _State],
    *,
    backward: bool = False,
) -> dict[int, _State]:
    """Propagates `states` in place until they reach a fixed point, and returns them.

    Program points are numbered in about the order of control flow. `transfer` gives the states that
    flow from one point to its neighbours, and `join` merges a point's old state with a new one.
    """
    sign = -1 if backward else 1
    pending, queued = sorted(sign * point for point in states), set(states)
    while pending:
        point = sign * heapq.heappop(pending)
        queued.remove(point)
        for target, state in transfer(point, states[point]):
            if (
                target in states
                and (state := join(target, states[target], state)) == states[target]
            ):
                continue
            states[target] = state
            if target not in queued:
                queued.add(target)
                heapq.heappush(pending, sign * target)
    return states


def bits_in(facts: int) -> Iterator[int]:
    """The members of a set that is held as a bit vector."""
    while facts:
        lowest = facts & -facts
        yield lowest.bit_length() - 1
        facts ^= lowest
