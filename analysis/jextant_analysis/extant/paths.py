"""Finds a shortest way by which some objects come to a node."""

from collections import deque
from typing import NamedTuple

from jextant_analysis.extant.flow import FlowNode, Note

_Trail = tuple[Note, "_Trail"] | None


class BoundaryPath(NamedTuple):
    """`objects` are those that start at the first step."""

    steps: tuple[str, ...] = ()
    objects: int = 0


def shortest_path(node: FlowNode, objects: int) -> BoundaryPath:
    """From where one of the objects starts. Copies within a method are no steps."""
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
