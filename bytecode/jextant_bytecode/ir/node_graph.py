"""Control flow among the editor's nodes: reachability, liveness of locals, and held monitors."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import jump_targets
from jextant_bytecode.ir.dataflow import solve
from jextant_bytecode.ir.instructions import Increment, Label, Local
from jextant_bytecode.ir.nodes import Node
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import BRANCHES, ENDS_FLOW, LOADS, RETURNS, STORES


class NodeGraph:
    """The edges between nodes, by index. As for the verifier, every instruction may throw.

    A set of locals is a number with one bit for each slot.
    """

    def __init__(self, nodes: Sequence[Node]):
        self.nodes = nodes
        self.labels = {n.item: at for at, n in enumerate(nodes) if isinstance(n.item, Label)}
        self.successors = [[] if n.op in ENDS_FLOW else [at + 1] for at, n in enumerate(nodes)]
        self.successors[-1] = []
        self.handlers: list[list[int]] = [[]] * len(nodes)
        for index, node in enumerate(nodes):
            if node.op in BRANCHES:
                self.successors[index] += [self.labels[to] for to in jump_targets(node.item)]
            if node.scope.catches and node.op is not None:
                self.handlers[index] = [self.labels[each.handler] for each in node.scope.catches]

    def jumps_back(self, index: int) -> bool:
        return any(to <= index for to in self.successors[index])

    def instruction_at(self, index: int) -> int:
        """The first node from here on that is no label."""
        while isinstance(self.nodes[index].item, Label):
            index += 1
        return index

    @cached_property
    def written(self) -> list[int]:
        return [
            1 << node.item.slot if isinstance(node.item, Local) and node.op in STORES else 0
            for node in self.nodes
        ]

    @cached_property
    def live(self) -> list[int]:
        """Before each node, the locals that may be read before they are written."""
        return self.needed([_read(node) for node in self.nodes])

    def live_after(self, index: int) -> int:
        live = 0
        for to in self.successors[index] + self.handlers[index]:
            live |= self.live[to]
        return live

    def needed(self, uses: Sequence[int]) -> list[int]:
        """Before each node, the locals whose present content may reach one of their `uses`."""
        predecessors: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for index, written in enumerate(self.written):
            for to in self.successors[index]:
                predecessors[to].append((index, ~written))
            for to in self.handlers[index]:
                predecessors[to].append((index, ~0))
        needed = solve(
            {index: slots for index, slots in enumerate(uses) if slots},
            lambda to, slots: [(index, slots & kept) for index, kept in predecessors[to]],
            lambda _, old, new: old | new,
            backward=True,
        )
        return [needed.get(index, 0) for index in range(len(self.nodes))]

    @cached_property
    def monitors(self) -> dict[int, int] | None:
        """How many monitors are held before each node. None if they do not come in pairs."""
        held = solve({0: 0}, self._monitor_edges, lambda _, old, new: old if old == new else -1)
        for index, count in held.items():
            node = self.nodes[index]
            is_guarded = node.op is None or any(c.caught is None for c in node.scope.catches)
            if count < 0 or (count and (node.op in RETURNS or not is_guarded)):
                return None
        return held

    def _monitor_edges(self, index: int, count: int) -> Iterator[tuple[int, int]]:
        if count < 0:
            return
        node = self.nodes[index]
        change = (node.op is Op.MONITORENTER) - (node.op is Op.MONITOREXIT)
        yield from ((to, count + change) for to in self.successors[index])
        for to, catch in zip(self.handlers[index], node.scope.catches, strict=False):
            yield to, count
            if catch.caught is None:
                return


def _read(node: Node) -> int:
    item = node.item
    reads = isinstance(item, Increment) or (isinstance(item, Local) and item.op in LOADS)
    return 1 << item.slot if reads and isinstance(item, Local | Increment) else 0


def pruned(nodes: Sequence[Node]) -> list[Node]:
    """The nodes without unreachable code, and without labels that nothing refers to."""
    graph = NodeGraph(nodes)
    indexes = reachable([0], lambda index: graph.successors[index] + graph.handlers[index])
    reached = [nodes[index] for index in sorted(indexes)]
    used = {label for n in reached if n.op in BRANCHES for label in jump_targets(n.item)}
    used.update(c.handler for node in reached if node.op is not None for c in node.scope.catches)
    return [node for node in reached if node.op is not None or node.item in used]
