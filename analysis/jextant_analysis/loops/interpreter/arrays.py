"""The transfer functions of the instructions on arrays."""

from collections.abc import Sequence

from jextant_analysis.java_types import ARRAY_ACCESSES, ARRAY_LOADS, allocated_array, element_class
from jextant_analysis.loops.heap.state import REFERENCES, HeapLocation, Write, elements_of, key_of
from jextant_analysis.loops.heap.stores import add
from jextant_analysis.loops.heap.values import AccessPath, HeapSite, Pointee, Ref, SiteKind, Value
from jextant_analysis.loops.integers.arithmetic import inside
from jextant_analysis.loops.integers.linear import Linear, all_of, within
from jextant_analysis.loops.integers.symbols import INT, LENGTH
from jextant_analysis.loops.interpreter.accesses import read, write
from jextant_analysis.loops.interpreter.events import Risk
from jextant_analysis.loops.interpreter.numbers import Transfer
from jextant_analysis.loops.interpreter.run import Cursor, modular, reference
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.instructions import Instruction
from jextant_bytecode.ir.opcodes import Op


def length_of(step: Cursor, array: Ref) -> Linear:
    """The array is not null."""
    low, high = step.memory.symbols.interval(array.length)
    if low < LENGTH.low or high > LENGTH.high:
        step.state.assume(inside(array.length, LENGTH))
    return array.length


def allocate(step: Cursor, type_: str, length: Linear, tag: int = 0) -> Ref:
    array = step.memory.allocate(step.state, (step.key, tag), type_, length)
    site, vector, _ = array.targets[0]
    return array._replace(path=AccessPath(site, "", vector))


def checked_size(step: Cursor, value: Value) -> Linear:
    step.require(all_of([step.integer(value)]), Risk.SIZE)
    # That the check passed may show that the size did not overflow.
    return step.memory.arithmetic.fit(step.state, modular(value), insist=True)


def require_storable(step: Cursor, array: Ref, types: Sequence[str]) -> None:
    hierarchy = step.memory.hierarchy

    def accepts(site: HeapSite) -> bool:
        leaf = site.type.lstrip("[")
        info = hierarchy.classes.find(class_of(leaf)) if is_reference(leaf) else None
        is_exact = site.kind is SiteKind.NEW or len(leaf) == 1 or (info and info.is_final)
        held = element_class(site.type)
        return bool(held and is_exact and all(hierarchy.is_subtype(each, held) for each in types))

    if types and not all(accepts(target.site) for target in array.targets):
        step.fail(Risk.STORE)


def _access(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    array = step.dereference(operands[0])
    index = step.integer(operands[1])
    step.require(within(index, length_of(step, array)), Risk.BOUNDS)
    if any(abs(coefficient) > INT.high for _, coefficient in index.terms):
        # That the check passed may show that the index did not overflow.
        index = step.integer(index)
    location = HeapLocation(array, elements_of(ARRAY_ACCESSES[instruction.op]), index)
    if instruction.op in ARRAY_LOADS:
        return read(step, location)
    if location.field == REFERENCES:
        require_storable(step, array, [each.site.type for each in reference(operands[2]).targets])
    write(step, location, operands[2])
    return None


def _length(step: Cursor, _: Instruction, operands: Sequence[Value]) -> Value:
    return length_of(step, step.dereference(operands[0]))


def _new(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    sizes = [checked_size(step, each) for each in operands]
    array = allocate(step, allocated_array(instruction), sizes[0])
    length_of(step, array)
    _add_rows(step, array, sizes)
    return array


def _add_rows(step: Cursor, array: Ref, sizes: Sequence[Linear]) -> None:
    """Each level of a `multianewarray` is a site, whose vector ends in the row's subscripts."""
    memory, holder = step.memory, array.targets[0]
    for level, size in enumerate(sizes[1:], 1):
        site = allocate(step, holder.site.type[1:], size, level).targets[0].site
        subscript = memory.symbols.bound((step.key, level), LENGTH)
        row = Pointee(site, (*holder.vector, subscript))
        value, when = Ref((row,), length=size), within(subscript, sizes[level - 1])
        rows = Write((step.key, level), holder.site, row.vector, value, memory.active, when=when)
        add(memory, step.state, key_of(holder.site, REFERENCES), rows)
        holder = row


TRANSFERS: dict[Op, Transfer] = {
    **dict.fromkeys(ARRAY_ACCESSES, _access),
    **dict.fromkeys((Op.NEWARRAY, Op.ANEWARRAY, Op.MULTIANEWARRAY), _new),
    Op.ARRAYLENGTH: _length,
}
