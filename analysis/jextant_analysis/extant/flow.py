"""Propagates points-to sets over a graph that is built on demand.

`solvers.worklist` does this for a whole program at once, but takes a second and 100 MB to load, and
needs its nodes in advance. This one also keeps the reason for each edge, for `paths`.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from jextant_analysis.extant.objects import ObjectTable
from jextant_bytecode.classes import OBJECT

# A format string and its arguments. Few are ever shown, so they are not joined beforehand.
Note = tuple[str, *tuple[object, ...]]
Watcher = Callable[[int], None]


@dataclass(eq=False, slots=True)
class FlowNode:
    """`held` is the points-to set, and `fresh` the part that is yet to be propagated.

    The node gets all the objects of its `sources`, and some of those that it is `selected_from`.
    `seeds` are the sets that start here.
    """

    type: str | None
    held: int = 0
    fresh: int = 0
    followers: "list[FlowNode | Watcher]" = field(default_factory=list)
    sources: "dict[FlowNode, Note | None]" = field(default_factory=dict)
    selected_from: "tuple[tuple[FlowNode, Note], ...]" = ()
    seeds: tuple[tuple[int, Note], ...] = ()


class Propagator:
    def __init__(self, objects: ObjectTable):
        self._objects = objects
        self._dirty: deque[FlowNode] = deque()
        self._tasks: list[Callable[[], None]] = []

    def later(self, task: Callable[[], None]) -> None:
        """Queues a task, so that a long path does not overflow Python's stack."""
        self._tasks.append(task)

    def seed(self, node: FlowNode, objects: int, note: Note) -> None:
        if (objects, note) not in node.seeds:
            node.seeds += ((objects, note),)
            self.add(node, objects)

    def open(self, node: FlowNode, note: Note) -> None:
        """A boundary point: the node may hold anything of its type."""
        self.seed(node, self._objects.any_of(node.type or OBJECT), note)

    def add(self, node: FlowNode, objects: int) -> None:
        if new := self._objects.admitted(objects, node.type) & ~node.held:
            if not node.fresh:
                self._dirty.append(node)
            node.held |= new
            node.fresh |= new

    def connect(self, source: FlowNode, target: FlowNode, note: Note | None = None) -> None:
        if source not in target.sources:
            target.sources[source] = note
            source.followers.append(target)
            self.add(target, source.held)

    def watch(self, node: FlowNode, watcher: Watcher) -> None:
        """Tells the watcher of each object of the node, at least once."""
        node.followers.append(watcher)
        if passed := node.held & ~node.fresh:
            watcher(passed)

    def settle(self) -> None:
        while self._tasks or self._dirty:
            if self._tasks:
                self._tasks.pop()()
                continue
            node = self._dirty.popleft()
            fresh, node.fresh = node.fresh, 0
            for follower in node.followers:
                if isinstance(follower, FlowNode):
                    self.add(follower, fresh)
                else:
                    follower(fresh)
