"""Finds a shortest path by which objects reach a node, to explain a conditional call."""

from collections import deque
from typing import NamedTuple

from jextant_analysis.extant.flow import FlowNode, Note


class BoundaryPath(NamedTuple):
    """`objects` are those that start at the first step."""

    steps: tuple[str, ...] = ()
    objects: int = 0


def shortest_path(node: FlowNode, objects: int) -> BoundaryPath:
    """The path starts at a seed of one of the objects. Copies within a method are left out."""
    pending: deque[tuple[FlowNode, tuple[Note, ...]]] = deque([(node, ())])
    done = set()
    while pending:
        current, trail = pending.popleft()
        if current in done or not current.held & objects:
            continue
        done.add(current)
        for seeded, note in current.seeds:
            if seeded & objects:
                steps = (words.format(*subjects) for words, *subjects in (note, *trail))
                return BoundaryPath(tuple(steps), seeded)
        for source, step in (*current.sources.items(), *current.selected_from):
            if step is None:
                pending.appendleft((source, trail))
            else:
                pending.append((source, (step, *trail)))
    return BoundaryPath()
