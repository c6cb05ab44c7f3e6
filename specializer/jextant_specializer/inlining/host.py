"""The method that is being edited, and what every step needs to know about it."""

from collections.abc import Mapping, Sequence

from jextant_bytecode.bridge import MethodBody
from jextant_bytecode.classes import ClassInfo, MethodInfo
from jextant_bytecode.ir.instructions import Invoke
from jextant_specializer.inlining.dataflow import Dataflow, Signature
from jextant_specializer.inlining.flow import pruned
from jextant_specializer.inlining.listing import Names, Node, read_nodes
from jextant_specializer.inlining.obstacles import Obstacles
from jextant_specializer.inlining.program import Program
from jextant_specializer.inlining.targets import fixed_target


class Host:
    """`body` is a version or a clone of `method`. `targets` go by position in it."""

    def __init__(
        self,
        program: Program,
        obstacles: Obstacles,
        method: MethodInfo,
        body: MethodBody,
        targets: Mapping[int, MethodInfo],
    ):
        program.check_format(method)
        self.program = program
        self.obstacles = obstacles
        self.method = method
        self.info = program.classes[method.owner]
        self._targets = targets
        self._signature = Signature(method.owner, body.access, body.name, body.descriptor)
        self.names = Names(body.code, max(body.code.max_locals, self._signature.slots))
        self.original = self.analyse(pruned(read_nodes(body.code))).with_all_hints()

    def analyse(self, nodes: Sequence[Node]) -> Dataflow:
        return Dataflow(self.program.hierarchy, self._signature, nodes)

    def is_at_hand(self, name: str) -> bool:
        return self.program.is_at_hand(self.info, name)

    def source(self, node: Node) -> MethodInfo:
        """The method that the node was written in."""
        return node.context.inlined[-1] if node.context.inlined else self.method

    def source_class(self, node: Node) -> ClassInfo:
        return self.program.classes[self.source(node).owner]

    def target(self, node: Node, call: Invoke) -> MethodInfo | None:
        proved = None if node.position is None else self._targets.get(node.position)
        if proved and (proved.name, proved.descriptor) == (call.name, call.descriptor):
            return proved
        return fixed_target(self.program, self.source_class(node), call)
