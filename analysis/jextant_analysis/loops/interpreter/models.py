"""Transfer functions for some methods of the JDK. All others count as unknown code."""

from collections.abc import Callable, Sequence

from jextant_analysis.java_types import element_class
from jextant_analysis.loops.heap.state import REFERENCES, HeapLocation, HeapState, elements_of
from jextant_analysis.loops.heap.stores import store_range
from jextant_analysis.loops.heap.values import Ref, SiteKind, Stored, Value
from jextant_analysis.loops.integers.linear import (
    ONE,
    ZERO,
    Linear,
    all_of,
    at_most,
    unequal,
    within,
)
from jextant_analysis.loops.integers.symbols import INT, LENGTH, NATURAL, Role
from jextant_analysis.loops.interpreter import arrays
from jextant_analysis.loops.interpreter.accesses import content
from jextant_analysis.loops.interpreter.events import Access, Risk
from jextant_analysis.loops.interpreter.run import Cursor, modular, reference
from jextant_bytecode.descriptors import is_reference, parameter_types, return_type
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.linking.jdk_classes import EMPTY_CLASSES
from jextant_bytecode.linking.jdk_methods import STRING, takes_only_values

Model = Callable[[Cursor, Invoke, Sequence[Value]], Value]

_MATH = ("Math", "StrictMath")
_BOXES = ("Boolean", "Byte", "Short", "Integer", "Long", "Float", "Double")
_HARMLESS = {
    *(f"{name.removeprefix('java/lang/')}.<init>" for name in (*EMPTY_CLASSES, "Enum")),
    *("Object.getClass", "Enum.ordinal", "Class.desiredAssertionStatus", "String.isEmpty"),
}
_THROWING = ("Exact", "Div", "Mod", "Unsigned", "clamp")
_RANDOM = "java/util/Random"


def find_model(call: Invoke, arguments: Sequence[Value]) -> Model | None:
    """`call` names the class that declares the method."""
    name = f"{call.owner.removeprefix('java/lang/')}.{call.name}"
    if model := _EXACT.get(name + call.descriptor):
        return model
    types = [_array_type(each) for each in arguments]
    if name == "System.arraycopy":
        return _copy if types[0] and types[2] and _alike(types[0], types[2]) else None
    if name in ("Object.clone", "java/util/Arrays.copyOf") and len(arguments) <= 2:
        return _clone if types[0] and _is_exact(arguments[0]) else None
    if name == "java/util/Arrays.fill":
        return _fill
    if name == "java/util/Arrays.copyOfRange" and len(arguments) == 3:
        return _slice if types[0] and _is_exact(arguments[0]) else None
    if call.owner == _RANDOM and _is_plain_random(arguments):
        return _GENERATOR.get(call.name + call.descriptor)
    return _pure if name in _HARMLESS else _function(call)


def _function(call: Invoke) -> Model | None:
    """Methods of numbers and strings, which touch nothing that a program can see."""
    owner, taken = call.owner.removeprefix("java/lang/"), parameter_types(call.descriptor)
    if not takes_only_values(call.descriptor):
        return None
    if call.name == "random" or call.name.startswith("get"):
        return _pure if owner in _MATH and call.name == "getExponent" else None
    if owner in (*_MATH, *_BOXES) and STRING not in taken:
        return _risky if any(word in call.name for word in _THROWING) else _pure
    return _risky if owner in (*_BOXES, "Character", "String") else None


def _pure(step: Cursor, call: Invoke, _: Sequence[Value]) -> Value:
    type_ = return_type(call.descriptor)
    return step.unknown_object(type_) if is_reference(type_) else step.unknown(type_)


def _risky(step: Cursor, call: Invoke, arguments: Sequence[Value]) -> Value:
    step.fail(Risk.CALL)
    return _pure(step, call, arguments)


def _extreme(step: Cursor, call: Invoke, arguments: Sequence[Value]) -> Value:
    values = [step.integer(each) for each in arguments]
    left, right = values if values[1:] else (values[0], values[0].times(-1))
    return step.memory.arithmetic.maximum(step.state, left, right, -1 if call.name == "min" else 1)


def _floor_mod(step: Cursor, _: Invoke, arguments: Sequence[Value]) -> Value:
    value, divisor = map(step.integer, arguments)
    step.require(unequal(divisor, ZERO), Risk.DIVISION)
    result = step.memory.symbols.function("floorMod", Role.NONLINEAR, INT, value, divisor)
    if step.memory.solver.proves(step.state.facts, [at_most(ONE, divisor)]):
        step.state.assume(within(result, divisor))
    return result


def _string_length(step: Cursor, _: Invoke, arguments: Sequence[Value]) -> Linear:
    text = reference(arguments[0])
    sites = tuple(target.site for target in text.targets)
    return step.memory.symbols.function(sites, Role.NONLINEAR, LENGTH, *text.identity)


def _character(step: Cursor, call: Invoke, arguments: Sequence[Value]) -> Value:
    end = _string_length(step, call, arguments)
    step.require(within(step.integer(arguments[1]), end), Risk.CALL)
    return step.unknown("C")


def _is_plain_random(arguments: Sequence[Value]) -> bool:
    """Whether the receiver is of no subclass, whose methods the generator would call."""
    targets = arguments[0].targets if arguments and isinstance(arguments[0], Ref) else ()
    return {(each.site.kind, each.site.type) for each in targets} == {(SiteKind.NEW, _RANDOM)}


def _draw(step: Cursor, call: Invoke, arguments: Sequence[Value]) -> Value:
    step.barrier("it draws random numbers, perhaps from one generator")
    value = _pure(step, call, arguments)
    if arguments[1:]:
        bound = step.integer(arguments[1])
        step.require(all_of([at_most(ONE, bound)]), Risk.CALL)
        step.state.assume(within(modular(value), bound))
    return value


def _non_null(step: Cursor, _: Invoke, arguments: Sequence[Value]) -> Value:
    return step.dereference(arguments[0])


def _array_type(value: Value) -> str | None:
    types = {target.site.type for target in value.targets} if isinstance(value, Ref) else set()
    return types.pop() if len(types) == 1 and min(types)[0] == "[" else None


def _alike(first: str, second: str) -> bool:
    return first == second or (is_reference(first[1:]) and is_reference(second[1:]))


def _is_exact(value: Value) -> bool:
    """Whether the class of a copy is known."""
    sites = [target.site for target in reference(value).targets]
    return all(each.kind is SiteKind.NEW or len(each.type.lstrip("[")) == 1 for each in sites)


def _range(step: Cursor, is_write: bool, start: HeapLocation, count: Linear) -> None:
    """Checks and notes an access to `count` elements."""
    first, length = start.subscript, arrays.length_of(step, start.holder)
    step.require(all_of((first, count, at_most(first.plus(count), length))), Risk.CALL)
    offset = step.memory.symbols.new((step.key, is_write), NATURAL, step.memory.loops, Role.COUNTER)
    facts = step.state.facts | within(offset, count)
    step.run.events.append(Access(step.point, is_write, *start.plus(offset), facts))


def _transfer(step: Cursor, source: HeapLocation, to: HeapLocation, count: Linear) -> None:
    _range(step, False, source, count)
    _range(step, True, to, count)

    def value_at(state: HeapState, offset: Linear) -> Stored:
        return content(step.memory, state, source.plus(offset))

    if to.field.is_tracked:
        store_range(step.memory, step.state, step.key, to, count, value_at)


def _copy(step: Cursor, _: Invoke, arguments: Sequence[Value]) -> Value:
    source, to = step.dereference(arguments[0]), step.dereference(arguments[2])
    first, start, count = (step.integer(arguments[at]) for at in (1, 3, 4))
    type_ = source.targets[0].site.type
    if element := element_class(type_):
        arrays.require_storable(step, to, [element])
    field = elements_of(type_[1:])
    _transfer(step, HeapLocation(source, field, first), HeapLocation(to, field, start), count)
    return None


def _clone(step: Cursor, _: Invoke, arguments: Sequence[Value]) -> Value:
    source = step.dereference(arguments[0])
    length = arrays.length_of(step, source)
    size = arrays.checked_size(step, arguments[1]) if arguments[1:] else length
    return _new_copy(step, source, ZERO, size)


def _slice(step: Cursor, _: Invoke, arguments: Sequence[Value]) -> Value:
    source = step.dereference(arguments[0])
    start, end = map(step.integer, arguments[1:])
    size, rest = end.minus(start), arrays.length_of(step, source).minus(start)
    step.require(all_of((start, size, rest)), Risk.CALL)
    return _new_copy(step, source, start, size)


def _new_copy(step: Cursor, source: Ref, start: Linear, size: Linear) -> Ref:
    """An array of `size`, with as many elements from `start` on as the source has."""
    count = step.memory.arithmetic.maximum(step.state, source.length.minus(start), size, -1)
    type_ = source.targets[0].site.type
    copy, field = arrays.allocate(step, type_, size), elements_of(type_[1:])
    _transfer(step, HeapLocation(source, field, start), HeapLocation(copy, field), count)
    return copy


def _fill(step: Cursor, call: Invoke, arguments: Sequence[Value]) -> Value:
    array, value = step.dereference(arguments[0]), arguments[-1]
    field = elements_of(parameter_types(call.descriptor)[-1])
    ends = [step.integer(each) for each in arguments[1:-1]] or [ZERO, arrays.length_of(step, array)]
    start, count = HeapLocation(array, field, ends[0]), ends[1].minus(ends[0])
    if field == REFERENCES:
        arrays.require_storable(step, array, [each.site.type for each in reference(value).targets])
    _range(step, True, start, count)
    if field.is_tracked:
        held = step.stored(field, value)
        store_range(step.memory, step.state, step.key, start, count, lambda *_: held)
    return None


_EXACT: dict[str, Model] = {
    **{
        f"{owner}.{method}": _extreme
        for owner in (*_MATH, "Integer")
        for method in ("min(II)I", "max(II)I", "abs(I)I")
    },
    **{f"{owner}.floorMod(II)I": _floor_mod for owner in _MATH},
    **{f"{owner}.random()D": _draw for owner in _MATH},
    "String.length()I": _string_length,
    "String.charAt(I)C": _character,
    "java/util/Objects.requireNonNull(Ljava/lang/Object;)Ljava/lang/Object;": _non_null,
}
_GENERATOR: dict[str, Model] = {
    "<init>(J)V": _pure,
    **dict.fromkeys(("<init>()V", "nextInt()I", "nextInt(I)I", "nextLong()J"), _draw),
    **dict.fromkeys(("nextBoolean()Z", "nextFloat()F", "nextDouble()D", "nextGaussian()D"), _draw),
}
