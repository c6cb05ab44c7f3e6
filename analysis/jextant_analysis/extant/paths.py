"""Finds a shortest way by which some objects come to a node."""

from collections import deque

from jextant_analysis.extant.flow import Node, Note

_Trail = tuple[Note, "_Trail"] | None


def shortest_path(node: Node, objects: int) -> list[str]:
    """The steps from where one of the objects starts. Copies within a method do not count."""
    pending: deque[tuple[Node, _Trail]] = deque([(node, None)])
    done = set()
    while pending:
        current, trail = pending.popleft()
        if current in done or not current.held & objects:
            continue
        done.add(current)
        for seeded, note in current.seeds:
            if seeded & objects:
                return _spelled((note, trail))
        for source, step in (*current.sources.items(), *current.selected_from):
            if step is None:
                pending.appendleft((source, trail))
            else:
                pending.append((source, (step, trail)))
    return []


def _spelled(trail: _Trail) -> list[str]:
    lines = []
    while trail:
        (words, *subjects), trail = trail
        lines.append(words.format(*subjects))
    return lines
