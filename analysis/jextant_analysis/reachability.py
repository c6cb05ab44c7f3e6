"""Graph search over Python objects. `arrays.reached` does the same for numbered nodes."""

from collections.abc import Callable, Iterable
from typing import TypeVar

_Node = TypeVar("_Node")


def reachable_from(
    starts: Iterable[_Node], successors: Callable[[_Node], Iterable[_Node]]
) -> list[_Node]:
    """The starts and all that they lead to, each once and in breadth-first order."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:
        for each in successors(node):
            if each not in seen:
                seen.add(each)
                found.append(each)
    return found
