"""The editor of a method that calls are being inlined into."""

from collections.abc import Mapping

from jextant_bytecode.classes import ClassInfo, MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.nodes import Node
from jextant_specializer.transforms.inline.legality import Legality


class InliningEditor(Editor):
    """`targets` are the methods that some calls are proved to run, by position in the body."""

    def __init__(self, legality: Legality, body: Body, targets: Mapping[int, MethodInfo]):
        self.legality, self.assumptions, self.targets = legality, legality.assumptions, targets
        owner = self.assumptions.classes[body.method.owner]
        super().__init__(self.assumptions.hierarchy, owner, body)

    def is_loadable(self, name: str) -> bool:
        return self.assumptions.is_loadable(self.owner, name)

    def source(self, node: Node) -> MethodInfo:
        """The method that the node was written in."""
        return node.scope.inlined[-1] if node.scope.inlined else self.method

    def source_class(self, node: Node) -> ClassInfo:
        return self.assumptions.classes[self.source(node).owner]

    def target(self, node: Node, call: Invoke) -> MethodInfo | None:
        proved = None if node.position is None else self.targets.get(node.position)
        if proved and (proved.name, proved.descriptor) == (call.name, call.descriptor):
            return proved
        return self.assumptions.unique_target(self.source(node), call)
