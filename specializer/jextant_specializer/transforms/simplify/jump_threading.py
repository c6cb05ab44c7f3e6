"""Threads the jumps that returns and folded branches leave, and drops unreachable handlers.

Before:

    boolean isSmall; if (n < 8) isSmall = true; else isSmall = false;
    if (isSmall) inPlace();

After:

    if (n < 8) inPlace();

Instructions keep their order, and each path runs the same ones but for jumps and constants.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from jextant_bytecode.ir.arithmetic import is_taken
from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.instructions import Jump, Label
from jextant_bytecode.ir.node_graph import NodeGraph
from jextant_bytecode.ir.nodes import Edit, Hint, Node
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import can_throw, pop


def shorten_jumps(_editor: Editor, nodes: Sequence[Node]) -> Iterator[Edit]:
    graph = NodeGraph(nodes)
    removed = -1
    for index, node in enumerate(nodes[:-1]):
        jump = node.item
        if not isinstance(jump, Jump) or index == removed or _is_original_compare(node):
            continue
        landing = graph.instruction_at(graph.labels[jump.target])
        if landing == graph.instruction_at(index + 1):
            yield {index: node.becomes(*[pop(1)] * jump.op.pops)}
        elif index < landing and (onward := _forward_goto(graph, landing)):
            yield {index: node.becomes(Jump(jump.op, onward))}
        elif (other := _forward_goto(graph, index + 1)) and landing == graph.instruction_at(
            index + 2
        ):
            removed = index + 1
            yield {index: node.becomes(Jump(_opposite(jump.op), other)), removed: []}


def skip_known_tests(editor: Editor, nodes: Sequence[Node]) -> Iterator[Edit]:
    """Sends a path that pushes a constant only to test it straight to the outcome."""
    graph = NodeGraph(nodes)
    constants: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, node in enumerate(nodes):
        if node.op in (Op.ICONST_0, Op.ICONST_1):
            at = graph.successors[index + 1][0] if nodes[index + 1].op is Op.GOTO else index + 1
            if at > index and nodes[at].op is None:
                constants[graph.instruction_at(at)].append((index, node.op is Op.ICONST_1))
    for at, sources in constants.items():
        test, hint = nodes[at], nodes[at - 1].hint
        if (
            isinstance(test.item, Jump)
            and test.op in (Op.IFEQ, Op.IFNE)
            and not graph.jumps_back(at)
            and not any(
                nodes[each].inlined_calls for each in (at, *(index + 1 for index, _ in sources))
            )
        ):
            passed = editor.label()
            edit = {at: [test, Node(passed, test.scope, hint=Hint(hint.locals, hint.stack[:-1]))]}
            for index, constant in sources:
                target = test.item.target if is_taken(test.item.op, constant) else passed
                edit[index] = nodes[index].becomes(Jump(Op.GOTO, target))
            yield edit


def drop_idle_handlers(_editor: Editor, nodes: Sequence[Node]) -> Iterator[Edit]:
    """Those that cover nothing that can throw."""
    if any(node.op is Op.MONITORENTER for node in nodes):
        return  # To pair monitors, HotSpot wants a handler even for `ldc`.
    busy = {
        catch.handler
        for node in nodes
        if node.scope.catches and not isinstance(node.item, Label) and can_throw(node.item)
        for catch in node.scope.catches
    }
    edit = {}
    for index, node in enumerate(nodes):
        catches = tuple(catch for catch in node.scope.catches if catch.handler in busy)
        if catches != node.scope.catches:
            edit[index] = [replace(node, scope=replace(node.scope, catches=catches))]
    if edit:
        yield edit


def _is_original_compare(node: Node) -> bool:
    """It may belong to a class test."""
    return node.position is not None and node.op in (Op.IF_ACMPEQ, Op.IF_ACMPNE)


def _forward_goto(graph: NodeGraph, index: int) -> Label | None:
    item = graph.nodes[index].item
    is_forward = graph.nodes[index].op is Op.GOTO and not graph.jumps_back(index)
    may_skip = is_forward and not graph.nodes[index].inlined_calls
    return item.target if may_skip and isinstance(item, Jump) else None


def _opposite(op: Op) -> Op:
    # Conditions come in pairs, which begin at an odd opcode but for the tests for null.
    return Op(op ^ 1 if op >= Op.IFNULL else (op + 1 ^ 1) - 1)
