"""Names values as the source does, where the class has a table of its local variables."""

from jextant_analysis.java_types import ARRAY_ACCESSES
from jextant_analysis.loops.flow.shape import Shape
from jextant_bytecode.classes import STATIC, MethodInfo
from jextant_bytecode.ir.cfg import writes_local
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, Label, Local, Marker
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Value
from jextant_bytecode.names import binary_name


def simple_name(class_name: str) -> str:
    return binary_name(class_name).rpartition(".")[2]


def name_of(method: MethodInfo, shape: Shape, value: Value) -> str:
    value = shape.ssa.without_casts(value)
    if isinstance(value, Parameter):
        number = value.number + bool(method.access & STATIC)
        return _variable(shape, value.slot, 0) or (f"arg{number}" if number else "this")
    if isinstance(value, Phi):
        return _variable(shape, value.slot, value.position) or f"local{value.slot}"
    after = shape.code.items[value.position + 1 : value.position + 2]
    for item in after:
        slot = item.slot if isinstance(item, Local) and writes_local(item) else None
        if slot is not None and (name := _variable(shape, slot, value.position + 2)):
            return name
    return place_at(method, shape, value.position) if isinstance(value, Result) else "exception"


def place_at(method: MethodInfo, shape: Shape, position: int) -> str:
    """What the instruction reads or writes, like `this.rows[][]`."""
    item, operands = shape.code.items[position], shape.ssa.operands[position]
    if isinstance(item, FieldAccess):
        is_static = item.op in (Op.GETSTATIC, Op.PUTSTATIC)
        holder = simple_name(item.owner) if is_static else name_of(method, shape, operands[0])
        return f"{holder}.{item.name}"
    if isinstance(item, Invoke):
        return f"{item.name}()"
    op = Op.NOP if isinstance(item, Marker) else item.op
    if op in ARRAY_ACCESSES:
        return f"{name_of(method, shape, operands[0])}[]"
    return "null" if op is Op.ACONST_NULL else "(object)"


def _variable(shape: Shape, slot: int, position: int) -> str | None:
    items = shape.code.items
    while position < len(items) - 1 and isinstance(items[position], Marker):
        position += 1
    passed = {item for item in items[:position] if isinstance(item, Label)}
    visible = (v for v in shape.code.variables if v.start in passed and v.end not in passed)
    return next((each.name for each in visible if each.slot == slot), None)
