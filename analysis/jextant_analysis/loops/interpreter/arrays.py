"""The transfer functions of the instructions on arrays."""

from collections.abc import Sequence

from jextant_analysis.java_types import (
    ARRAY_ACCESSES,
    ARRAY_LOADS,
    ARRAY_STORES,
    allocated_array,
    element_class,
)
from jextant_analysis.loops.heap.loads import content_type, load
from jextant_analysis.loops.heap.state import (
    REFERENCES,
    HeapField,
    HeapState,
    Write,
    elements_of,
    key_of,
)
from jextant_analysis.loops.heap.stores import add, store
from jextant_analysis.loops.heap.values import (
    AccessPath,
    HeapSite,
    Pointee,
    Ref,
    SiteKind,
    Stored,
    Value,
)
from jextant_analysis.loops.integers.arithmetic import inside
from jextant_analysis.loops.integers.linear import Linear, all_of, within
from jextant_analysis.loops.integers.symbols import INT, LENGTH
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


def element(step: Cursor, state: HeapState, array: Ref, field: HeapField, index: Linear) -> Stored:
    """Loads an element. Of an int at a variable index only the range is kept: it is not affine."""
    memory = step.memory
    if field == REFERENCES or not index.terms:
        return load(memory, state, array, field, index)
    loops = memory.symbols.loops_of((*array.identity, index))
    anywhere = memory.symbols.new((array.identity, index, "anywhere"), LENGTH, loops)
    state.assume(within(anywhere, array.length))
    return load(memory, state, array, field, anywhere)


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


def _address(step: Cursor, op: Op, operands: Sequence[Value]) -> tuple[Ref, HeapField, Linear]:
    array = step.dereference(operands[0])
    index = step.integer(operands[1])
    step.require(within(index, length_of(step, array)), Risk.BOUNDS)
    if any(abs(coefficient) > INT.high for _, coefficient in index.terms):
        # That the check passed may show that the index did not overflow.
        index = step.integer(index)
    return array, elements_of(ARRAY_ACCESSES[op]), index


def _load(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    array, field, index = _address(step, instruction.op, operands)
    step.access(False, array, field, index)
    if not field.is_tracked:
        types = {content_type(target.site, field) for target in array.targets}
        return step.unknown(types.pop() if len(types) == 1 else field.descriptor)
    value = element(step, step.state, array, field, index)
    return with_path(value, array, "[]", index) if isinstance(value, Ref) else value


def with_path(value: Ref, holder: Ref, text: str, *subscripts: Linear) -> Ref:
    """Gives a loaded reference its access path. One that has a named path keeps it."""
    if value.path and value.path.named:
        return value
    path = holder.path_or_identity
    # With several targets the method itself has stored there, so no condition on callers helps.
    named = path.named and len(value.targets) == 1
    extended = AccessPath(path.root, path.text + text, path.subscripts + subscripts, named)
    return value._replace(path=extended)


def _store(step: Cursor, instruction: Instruction, operands: Sequence[Value]) -> Value:
    array, field, index = _address(step, instruction.op, operands)
    if field == REFERENCES:
        require_storable(step, array, [each.site.type for each in reference(operands[2]).targets])
    step.access(True, array, field, index)
    if field.is_tracked:
        value = reference(operands[2]) if field == REFERENCES else step.integer(operands[2])
        store(step.memory, step.state, step.key, array, field, index, value)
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
        write = Write((step.key, level), holder.site, row.vector, value, memory.active, when=when)
        add(memory, step.state, key_of(holder.site, REFERENCES), write)
        holder = row


TRANSFERS: dict[Op, Transfer] = {
    **dict.fromkeys(ARRAY_LOADS, _load),
    **dict.fromkeys(ARRAY_STORES, _store),
    **dict.fromkeys((Op.NEWARRAY, Op.ANEWARRAY, Op.MULTIANEWARRAY), _new),
    Op.ARRAYLENGTH: _length,
}
