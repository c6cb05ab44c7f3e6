"""Whether a field is likely to keep its value while a loop loads its receivers from it."""

from jextant_bytecode.classes import CONSTRUCTOR, STATIC, VOLATILE, MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.passes.devirtualize.context import PlanningContext

_CALLS_PER_WRITE = 100


def is_steady(
    context: PlanningContext, method: MethodInfo, read: FieldAccess, calls: float
) -> bool:
    field = context.linker.resolve_field(read.owner, read.name, read.descriptor)
    if field is None or field.access & (VOLATILE | STATIC):
        return False
    writers = [
        each
        for each in {*context.classes[field.owner].methods.values(), method}
        if each.name != CONSTRUCTOR and each.code_size and each in context.matched.unchanged
        if any(
            isinstance(item, FieldAccess) and (item.op, item.name) == (Op.PUTFIELD, read.name)
            for item in context.classes.code(each).items
        )
    ]
    writes = sum(map(context.entries, writers))
    return method not in writers and context.cost_model.pays(calls, writes * _CALLS_PER_WRITE)
