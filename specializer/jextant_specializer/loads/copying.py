"""What the steps that move or copy nodes share."""

from collections.abc import Mapping
from dataclasses import replace

from jextant_bytecode.ir.instructions import Jump, Label, Switch
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.inlining.effects import ENDS_FLOW
from jextant_specializer.inlining.listing import Node


def redirected(node: Node, targets: Mapping[Label, Label]) -> Node:
    """A copy of the node that jumps to the new targets."""
    item = node.item
    if isinstance(item, Jump):
        item = replace(item, target=targets.get(item.target, item.target))
    elif isinstance(item, Switch):
        cases = tuple(targets.get(each, each) for each in item.targets)
        item = replace(item, targets=cases, default=targets.get(item.default, item.default))
    return replace(node, item=item)


def falls_through(node: Node) -> bool:
    return node.op not in ENDS_FLOW


def goto(beside: Node, target: Label) -> Node:
    return Node(Jump(Op.GOTO, target), beside.context)


def label_of(node: Node) -> Label:
    assert isinstance(node.item, Label)
    return node.item
