"""Finds a shortest path by which objects reach a node, to explain a conditional call."""

from collections import deque
from typing import NamedTuple

from jextant_analysis.extant.flow import FlowNode, Note

_Trail = tuple[Note, "_Trail"] | None


class BoundaryPath(NamedTuple):
    """`objects` are those that start at the first step."""

    steps: tuple[str, ...] = ()
    objects: int = 0


def shortest_path(node: FlowNode, objects: int) -> BoundaryPath:
    """The path starts at a seed of one of the objects. Copies within a method are left out."""
    pending: deque[tuple[FlowNode, _Trail]] = deque([(node, None)])
    done = set()
    while pending:
        current, trail = pending.popleft()
        if current in done or not current.held & objects:
            continue
        done.add(current)
        for seeded, note in current.seeds:
            if seeded & objects:
                return BoundaryPath(_spelled((note, trail)), seeded)
        for source, step in (*current.sources.items(), *current.selected_from):
            if step is None:
                pending.appendleft((source, trail))
            else:
                pending.append((source, (step, trail)))
    return BoundaryPath()


def _spelled(trail: _Trail) -> tuple[str, ...]:
    lines = []
    while trail:
        (words, *subjects), trail = trail
        lines.append(words.format(*subjects))
    return tuple(lines)
