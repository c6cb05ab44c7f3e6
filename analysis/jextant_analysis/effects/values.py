"""Where a method's references come from, and their types, as far as its own code shows."""

from collections.abc import Iterator

from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.java_types import allocated_array
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference, return_type, type_of
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Invoke,
    InvokeDynamic,
    Item,
    Marker,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Ssa, Value

ALLOCATIONS = frozenset({Op.NEW, Op.NEWARRAY, Op.ANEWARRAY, Op.MULTIANEWARRAY})

# A parameter, an allocation, or None for an object from anywhere else.
Root = Parameter | Result | None


class Values:
    """`this` is the exact class of the method's receiver, if that is known."""

    def __init__(self, linkage: Linkage, method: MethodInfo, ssa: Ssa, this: str | None = None):
        self._linkage, self._ssa, self._items = linkage, ssa, ssa.code.items
        self._arguments = method.argument_types
        self._this = None if method.is_static else this
        self._roots: dict[Value, frozenset[Root]] = {}
        self._types: dict[Value, str | None] = {}

    def op_of(self, value: Value) -> Op | None:
        item = self._items[value.position] if isinstance(value, Result) else None
        return None if item is None or isinstance(item, Marker) else item.op

    def roots(self, value: Value) -> frozenset[Root]:
        """Where the object comes from. One with a finalizer has escaped from the start."""
        if (found := self._roots.get(value)) is None:
            sources = self._sources(value, through_casts=True)
            found = self._roots[value] = frozenset(map(self._root, sources))
        return found

    def exact_class(self, value: Value) -> str | None:
        value = self._ssa.without_casts(value)
        if isinstance(value, Parameter):
            return self._this if value.number == 0 else None
        return self.type(value) if self.op_of(value) is Op.NEW else None

    def type(self, value: Value) -> str | None:
        """The class or array type that the verifier guarantees for the value."""
        if value not in self._types:
            self._types[value] = None  # A loop may load an array from itself.
            found = set(map(self._declared, self._sources(value, through_casts=False)))
            self._types[value] = found.pop() if len(found) == 1 else None
        return self._types[value]

    def _sources(self, value: Value, *, through_casts: bool) -> Iterator[Value]:
        pending, seen = [value], set()
        while pending:
            each = self._ssa.without_casts(pending.pop()) if through_casts else pending.pop()
            if isinstance(each, Phi):
                pending += [] if each in seen else each.inputs
                seen.add(each)
            elif self.op_of(each) is not Op.ACONST_NULL:
                yield each

    def _root(self, value: Value) -> Root:
        if isinstance(value, Parameter):
            return value
        if not isinstance(value, Result) or (op := self.op_of(value)) not in ALLOCATIONS:
            return None
        name = self.type(value) if op is Op.NEW else None
        return None if name and self._linkage.has_finalizer(name) else value

    def _declared(self, value: Value) -> str | None:
        descriptor = ""
        if isinstance(value, Parameter) and value.number < len(self._arguments):
            descriptor = self._arguments[value.number]
        elif isinstance(value, Result) and self.op_of(value) is Op.AALOAD:
            array = self.type(self._ssa.operands[value.position][0])
            descriptor = array[1:] if array and array[0] == "[" else ""
        elif isinstance(value, Result):
            descriptor = _result_type(self._items[value.position])
        return class_of(descriptor) if descriptor and is_reference(descriptor) else None


def _result_type(item: Item) -> str:
    match item:
        case FieldAccess():
            return item.descriptor
        case Invoke():
            return return_type(item.descriptor)
        case InvokeDynamic():
            return return_type(item.site.descriptor)
        case TypeOperation(Op.NEW | Op.CHECKCAST, name):
            return type_of(name)
    return allocated_array(item)
