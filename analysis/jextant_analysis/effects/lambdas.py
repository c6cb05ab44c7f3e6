"""A lambda is an object whose fields hold what it captures. Its method passes calls on."""

from collections.abc import Sequence
from dataclasses import replace

from jextant_analysis.effects.assignments import Assignments, MethodGraph
from jextant_analysis.effects.instructions import Effect, unknown
from jextant_analysis.program.catalogue import Member
from jextant_analysis.world.lambdas import Lambda
from jextant_bytecode.classes import OBJECT, PRIVATE, MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference, parameter_types, return_type
from jextant_bytecode.facts.tables import NONE, Provenance
from jextant_bytecode.ir.constants import Handle, HandleKind
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import SERIALIZABLE

_OPS = {
    HandleKind.INVOKE_STATIC: Op.INVOKESTATIC,
    HandleKind.INVOKE_VIRTUAL: Op.INVOKEVIRTUAL,
    HandleKind.INVOKE_INTERFACE: Op.INVOKEINTERFACE,
}


def add_lambda(
    graph: Assignments, creator: MethodInfo, created: Lambda, site: str, captured: Sequence[int]
) -> int:
    """Returns the variable of the new object. `site` is the descriptor of the `invokedynamic`."""
    builder, name = graph.builder, f"{creator.owner}$$Lambda.{len(graph.bodies)}"
    # The factory may add `Serializable` without listing it.
    interfaces = (*created.interfaces, SERIALIZABLE)
    settled = list(map(graph.declared.declare, interfaces))
    owner = builder.declare_class(name, OBJECT, interfaces, Provenance.INPUT)
    creating = graph.declared.frames[creator].row
    this = builder.allocate(creating, name) if all(settled) else graph.outside
    fields = [Member(NONE, name, str(n), each, 0) for n, each in enumerate(parameter_types(site))]
    for field, value in zip(fields, captured, strict=True):
        if is_reference(field.descriptor):
            builder.declare_field(owner, field.name, field.descriptor, PRIVATE)
            builder.access(creating, field, this, value, store=True)
    for descriptor in sorted(created.descriptors):
        row, frame = builder.declare_method(owner, created.name, descriptor, this=name)
        values = [_load(graph, row, field, frame + 1) for field in fields]
        parameters = iter(range(frame + 2, frame + 2 + len(parameter_types(descriptor))))
        values += [
            next(parameters) if is_reference(t) else NONE for t in parameter_types(descriptor)
        ]
        result = frame if is_reference(return_type(descriptor)) else NONE
        graph.bodies[row] = _forwarder(graph, row, creator, created.body, values, result)
    return this


def _load(graph: Assignments, row: int, field: Member, this: int) -> int:
    if not is_reference(field.descriptor):
        return NONE
    value = graph.builder.variable(row, class_of(field.descriptor))
    graph.builder.access(row, field, this, value, store=False)
    return value


def _forwarder(
    graph: Assignments, row: int, creator: MethodInfo, body: Handle, values: list[int], result: int
) -> MethodGraph:
    linkage = graph.linkage
    call = Invoke(_OPS.get(body.kind, Op.INVOKESPECIAL), body.owner, body.name, body.descriptor)
    # A primitive may be boxed on its way in or out.
    operands = [graph.outside if each == NONE else each for each in values]
    if body.kind is HandleKind.NEW_INVOKE_SPECIAL:
        operands.insert(0, graph.allocate(row, body.owner))
        graph.builder.copy(operands[0], result)
        result = NONE
    elif not is_reference(return_type(body.descriptor)):
        graph.builder.copy(graph.outside, result)
    if len(operands) != len(parameter_types(body.descriptor)) + (call.op is not Op.INVOKESTATIC):
        return MethodGraph()  # The JVM refuses to link it.
    targets = linkage.targets(creator.owner, call, None)
    effect = Effect(targets=targets) if targets else unknown(len(operands))
    starts_class = body.kind in (HandleKind.INVOKE_STATIC, HandleKind.NEW_INVOKE_SPECIAL)
    if targets and starts_class and linkage.initializers(targets[0].owner) != ():
        used = frozenset({targets[0].owner})
        is_begun = targets[0].owner == creator.owner
        effect = replace(effect, awaits=used) if is_begun else replace(effect, initializes=used)
    return MethodGraph(statements={0: graph.call(row, call, effect, operands, result)})
