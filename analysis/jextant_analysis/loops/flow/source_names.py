"""Names values as the source does, where the class has a table of its local variables."""

from jextant_analysis.java_types import ARRAY_ACCESSES
from jextant_analysis.loops.flow.forest import LoopForest
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.cfg import writes_local
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, Label, Local, Marker
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Value
from jextant_bytecode.names import binary_name


def simple_name(class_name: str) -> str:
    return binary_name(class_name).rpartition(".")[2]


def name_of(method: MethodInfo, forest: LoopForest, value: Value) -> str:
    value = forest.ssa.without_casts(value)
    if isinstance(value, Parameter):
        number = value.number + method.is_static
        return _variable(forest, value.slot, 0) or (f"arg{number}" if number else "this")
    if isinstance(value, Phi):
        return _variable(forest, value.slot, value.position) or f"local{value.slot}"
    after = forest.code.items[value.position + 1 : value.position + 2]
    for item in after:
        slot = item.slot if isinstance(item, Local) and writes_local(item) else None
        if slot is not None and (name := _variable(forest, slot, value.position + 2)):
            return name
    return place_at(method, forest, value.position) if isinstance(value, Result) else "exception"


def place_at(method: MethodInfo, forest: LoopForest, position: int) -> str:
    """What the instruction reads or writes, like `this.rows[][]`."""
    item, operands = forest.operations[position], forest.ssa.operands[position]
    if isinstance(item, FieldAccess):
        is_static = item.op in (Op.GETSTATIC, Op.PUTSTATIC)
        holder = simple_name(item.owner) if is_static else name_of(method, forest, operands[0])
        return f"{holder}.{item.name}"
    if isinstance(item, Invoke):
        return f"{item.name}()"
    if item.op in ARRAY_ACCESSES:
        return f"{name_of(method, forest, operands[0])}[]"
    return "null" if item.op is Op.ACONST_NULL else "(object)"


def _variable(forest: LoopForest, slot: int, position: int) -> str | None:
    items = forest.code.items
    while position < len(items) - 1 and isinstance(items[position], Marker):
        position += 1
    passed = {item for item in items[:position] if isinstance(item, Label)}
    visible = (v for v in forest.code.variables if v.start in passed and v.end not in passed)
    return next((each.name for each in visible if each.slot == slot), None)
