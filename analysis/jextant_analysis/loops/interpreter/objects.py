"""Instructions on objects, fields and monitors."""

from collections.abc import Sequence

from jextant_analysis.loops.flow.source_names import simple_name
from jextant_analysis.loops.heap.state import HeapField, HeapLocation
from jextant_analysis.loops.heap.values import AccessPath, Pointee, Ref, Value
from jextant_analysis.loops.integers.linear import ONE, at_most, either
from jextant_analysis.loops.integers.symbols import FLAG
from jextant_analysis.loops.interpreter.accesses import read, write
from jextant_analysis.loops.interpreter.calls import initialize
from jextant_analysis.loops.interpreter.events import Risk
from jextant_analysis.loops.interpreter.numbers import Transfer, between
from jextant_analysis.loops.interpreter.run import Cursor, reference
from jextant_bytecode.ir.instructions import FieldAccess, Instruction, TypeOperation
from jextant_bytecode.ir.opcodes import Op


def _new(step: Cursor, instruction: Instruction, _: Sequence[Value]) -> Value:
    assert isinstance(instruction, TypeOperation)
    initialize(step, instruction.class_name)
    return step.memory.allocate(step.state, step.key, instruction.class_name)


def _field(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    assert isinstance(instruction, FieldAccess)
    is_static = instruction.op in (Op.GETSTATIC, Op.PUTSTATIC)
    holder = None if is_static else step.dereference(operands[0])
    found = step.run.world.program.field(instruction)
    if found is None:
        step.barrier(
            f"the field {instruction.name} is of a class that is missing", Risk.INITIALIZER
        )
        step.run_unknown(operands)
        return step.unknown(instruction.descriptor)
    owner, field = found
    location = HeapLocation(holder or _statics(step, owner, field), field)
    if field.is_volatile:
        step.synchronize(f"it uses the volatile field `{instruction.name}`")
    if instruction.op in (Op.GETFIELD, Op.GETSTATIC):
        return read(step, location)
    write(step, location, operands[-1])
    return None


def _statics(step: Cursor, owner: str, field: HeapField) -> Ref:
    """A static field is an object of its own, so that each escapes by itself."""
    initialize(step, owner)
    site = step.memory.static(field.name)
    if not step.run.world.program.classes.is_input(owner):
        step.state.escaped |= {site}
    path = AccessPath(owner, simple_name(owner), named=step.memory.is_exposed(step.state, site))
    return Ref((Pointee(site, ()),), path=path)


def _cast(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    assert isinstance(instruction, TypeOperation)
    memory, name, ref = step.memory, instruction.class_name, reference(operands[0])
    doubtful = [t for t in ref.targets if not memory.hierarchy.is_subtype(t.site.type, name)]
    if doubtful:
        step.fail(Risk.CAST)
    targets = tuple(
        each._replace(site=memory.site(None, each.site.kind, name))
        if each in doubtful and each.site.is_outside
        else each
        for each in ref.targets
    )
    return ref._replace(targets=targets)


def _instance_of(step: Cursor, _: Instruction, operands: Sequence[Value]) -> Value:
    result = step.memory.symbols.new(step.key, FLAG, step.memory.loops)
    null = reference(operands[0]).null
    step.state.assume(either([[at_most(result.plus(null), ONE)]]))
    return result


def _monitor(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    step.dereference(operands[0])
    if instruction.op is Op.MONITORENTER:
        step.synchronize("it takes a lock")
    return None


def _throw(step: Cursor, _: Instruction, operands: Sequence[Value]) -> Value:
    step.fail(Risk.THROW)
    step.memory.changes += [target.site for target in step.dereference(operands[0]).targets]
    return None


TRANSFERS: dict[Op, Transfer] = {
    **dict.fromkeys(between(Op.GETSTATIC, Op.PUTFIELD), _field),
    **dict.fromkeys((Op.MONITORENTER, Op.MONITOREXIT), _monitor),
    Op.NEW: _new,
    Op.CHECKCAST: _cast,
    Op.INSTANCEOF: _instance_of,
    Op.ATHROW: _throw,
}
