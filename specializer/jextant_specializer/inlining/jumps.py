"""Straightens the jumps that returns and folded branches leave, and drops idle handlers.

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

from jextant_bytecode.ir.instructions import Jump, Label
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.inlining.arithmetic import is_taken
from jextant_specializer.inlining.effects import can_throw, pop
from jextant_specializer.inlining.flow import Flow
from jextant_specializer.inlining.host import Host
from jextant_specializer.inlining.listing import Edit, Hint, Node


def shorten_jumps(_host: Host, nodes: Sequence[Node]) -> Iterator[Edit]:
    flow = Flow(nodes)
    removed = -1
    for index, node in enumerate(nodes[:-1]):
        jump = node.item
        if not isinstance(jump, Jump) or index == removed or _is_hosts_compare(node):
            continue
        landing = flow.instruction_at(flow.places[jump.target])
        if landing == flow.instruction_at(index + 1):
            yield {index: node.becomes(*[pop(1)] * jump.op.pops)}
        elif index < landing and (onward := _forward_goto(flow, landing)):
            yield {index: node.becomes(Jump(jump.op, onward))}
        elif (other := _forward_goto(flow, index + 1)) and landing == flow.instruction_at(
            index + 2
        ):
            removed = index + 1
            yield {index: node.becomes(Jump(_opposite(jump.op), other)), removed: []}


def skip_known_tests(host: Host, nodes: Sequence[Node]) -> Iterator[Edit]:
    """Sends a path that pushes a constant only to test it straight to the outcome."""
    flow = Flow(nodes)
    constants: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, node in enumerate(nodes):
        if node.op in (Op.ICONST_0, Op.ICONST_1):
            at = flow.successors[index + 1][0] if nodes[index + 1].op is Op.GOTO else index + 1
            if at > index and nodes[at].op is None:
                constants[flow.instruction_at(at)].append((index, node.op is Op.ICONST_1))
    for at, sources in constants.items():
        test, hint = nodes[at], nodes[at - 1].hint
        if (
            isinstance(test.item, Jump)
            and test.op in (Op.IFEQ, Op.IFNE)
            and not flow.jumps_back(at)
            and not any(nodes[each].marks for each in (at, *(index + 1 for index, _ in sources)))
        ):
            passed = host.names.label()
            edit = {at: [test, Node(passed, test.context, hint=Hint(hint.locals, hint.stack[:-1]))]}
            for index, constant in sources:
                target = test.item.target if is_taken(test.item.op, constant) else passed
                edit[index] = nodes[index].becomes(Jump(Op.GOTO, target))
            yield edit


def drop_idle_handlers(_host: Host, nodes: Sequence[Node]) -> Iterator[Edit]:
    """Those that cover nothing that can throw."""
    if any(node.op is Op.MONITORENTER for node in nodes):
        return  # To pair monitors, HotSpot wants a handler even for `ldc`.
    busy = {
        catch.handler
        for node in nodes
        if node.context.catches and not isinstance(node.item, Label) and can_throw(node.item)
        for catch in node.context.catches
    }
    edit = {}
    for index, node in enumerate(nodes):
        catches = tuple(catch for catch in node.context.catches if catch.handler in busy)
        if catches != node.context.catches:
            edit[index] = [replace(node, context=replace(node.context, catches=catches))]
    if edit:
        yield edit


def _is_hosts_compare(node: Node) -> bool:
    """It may belong to a class test."""
    return node.position is not None and node.op in (Op.IF_ACMPEQ, Op.IF_ACMPNE)


def _forward_goto(flow: Flow, index: int) -> Label | None:
    item = flow.nodes[index].item
    is_forward = flow.nodes[index].op is Op.GOTO and not flow.jumps_back(index)
    may_skip = is_forward and not flow.nodes[index].marks
    return item.target if may_skip and isinstance(item, Jump) else None


def _opposite(op: Op) -> Op:
    # Conditions come in pairs, which begin at an odd opcode but for the tests for null.
    return Op(op ^ 1 if op >= Op.IFNULL else (op + 1 ^ 1) - 1)
