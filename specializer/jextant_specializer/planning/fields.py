"""Whether a field is likely to keep its value while a loop loads its receivers from it."""

from jextant_bytecode.classes import CONSTRUCTOR, STATIC, VOLATILE, MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.planning.context import Context

_CALLS_PER_WRITE = 100


def is_steady(context: Context, method: MethodInfo, read: FieldAccess, calls: float) -> bool:
    key = (read.name, read.descriptor)
    above = context.linker.hierarchy.superclasses(read.owner)
    found = [(c, f) for c in above for f in c.fields if (f.name, f.descriptor) == key]
    if not found:
        return False
    owner, field = found[0]
    if field.access & (VOLATILE | STATIC):
        return False
    writers = [
        each
        for each in {*owner.methods.values(), method}
        if each.name != CONSTRUCTOR and each.code_size and each in context.matched.unchanged
        if any(
            isinstance(item, FieldAccess) and (item.op, item.name) == (Op.PUTFIELD, read.name)
            for item in context.classes.code(each).items
        )
    ]
    is_seldom = sum(map(context.entries, writers)) * _CALLS_PER_WRITE <= calls
    return method not in writers and (is_seldom or context.settings.stress)
