"""A lambda is an object whose fields hold what it captures. Its method passes calls on."""

from collections.abc import Sequence
from dataclasses import replace

from jextant_analysis.effects.assignments import Assignments, MethodGraph
from jextant_analysis.effects.instructions import Effect, unknown
from jextant_analysis.program.catalogue import Member
from jextant_analysis.world.lambdas import Lambda
from jextant_bytecode.classes import CONSTRUCTOR, OBJECT, PRIVATE, MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference, parameter_types, return_type
from jextant_bytecode.facts.tables import NONE, Provenance
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op


def add_lambda(
    graph: Assignments, creator: MethodInfo, created: Lambda, site: str, captured: Sequence[int]
) -> int:
    """Returns the variable of the new object. `site` is the descriptor of the `invokedynamic`."""
    builder, name = graph.builder, f"{creator.owner}$$Lambda.{len(graph.bodies)}"
    interfaces = created.possible_interfaces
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
        graph.bodies[row] = _forwarder(graph, row, creator, created.call, values, result)
    return this


def _load(graph: Assignments, row: int, field: Member, this: int) -> int:
    if not is_reference(field.descriptor):
        return NONE
    value = graph.builder.variable(row, class_of(field.descriptor))
    graph.builder.access(row, field, this, value, store=False)
    return value


def _forwarder(
    graph: Assignments, row: int, creator: MethodInfo, call: Invoke, values: list[int], result: int
) -> MethodGraph:
    linkage, is_static = graph.linkage, call.op is Op.INVOKESTATIC
    # A primitive may be boxed on its way in or out.
    operands = [graph.outside if each == NONE else each for each in values]
    if call.name == CONSTRUCTOR:
        operands.insert(0, graph.allocate(row, call.owner))
        graph.builder.copy(operands[0], result)
        result = NONE
    elif not is_reference(return_type(call.descriptor)):
        graph.builder.copy(graph.outside, result)
    if len(operands) != len(parameter_types(call.descriptor)) + (not is_static):
        return MethodGraph()  # The JVM refuses to link it.
    targets = linkage.targets(creator.owner, call, None)
    effect = Effect(targets=targets) if targets else unknown(len(operands))
    starts_class = is_static or call.name == CONSTRUCTOR
    if targets and starts_class and linkage.initializers(targets[0].owner) != ():
        used = frozenset({targets[0].owner})
        is_begun = targets[0].owner == creator.owner
        effect = replace(effect, awaits=used) if is_begun else replace(effect, initializes=used)
    return MethodGraph(statements={0: graph.call(row, call, effect, operands, result)})
