"""Reports where one test would cover a walk along a linked list. No rewrite may rest on that."""

from jextant_analysis.extant import ExtantAnalysis, ExtantState
from jextant_bytecode.ir.instructions import Call, FieldAccess
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi, Result, Ssa
from jextant_bytecode.names import binary_name


def list_note(extant: ExtantAnalysis, ssa: Ssa | None, call: Call) -> tuple[str, ...]:
    """For a receiver that steps along a field which holds only objects of the closed world."""
    operands = ssa.operands.get(call.position) if ssa else None
    node = ssa.without_casts(operands[0]) if ssa and operands else None
    if ssa is None or not isinstance(node, Phi):
        return ()
    for step in map(ssa.without_casts, node.inputs):
        load = ssa.code.items[step.position] if isinstance(step, Result) else None
        if not (isinstance(step, Result) and isinstance(load, FieldAccess)):
            continue
        is_next = (
            load.op is Op.GETFIELD and ssa.without_casts(ssa.operands[step.position][0]) == node
        )
        if is_next and extant.field_state(load) is ExtantState.EXTANT:
            return (
                f"one test of the first node would cover the loop, as {binary_name(load.owner)}."
                f"{load.name} holds only known classes; but reflection can write that field, so"
                " only a test of each node is safe",
            )
    return ()
