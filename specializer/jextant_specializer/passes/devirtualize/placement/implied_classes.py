"""Finds the branches of a program that already imply a class test.

if (shape instanceof Dot) ...             // where Dot is final
if (shape.getClass() == Circle.class) ...
Shape shape = small ? new Dot() : load();
"""

from collections.abc import Iterator

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import Invoke, Item, Jump, LoadConstant, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi, Result, Ssa, Value
from jextant_bytecode.names import binary_name
from jextant_specializer.passes.devirtualize.candidates.proofs import Prover
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.plan import ImpliedClass

_TRUE_IF_TAKEN = {Op.IFNE: True, Op.IF_ACMPEQ: True, Op.IFEQ: False, Op.IF_ACMPNE: False}


def implied_classes(
    context: PlanningContext, method: MethodInfo, value: Value
) -> Iterator[ImpliedClass]:
    flow = context.flow(method)
    ssa, structure = flow.ssa, flow.structure
    if isinstance(value, Phi):
        join = structure.block_at(value.position)
        for block in structure.predecessors[join]:
            given = ssa.exits[block][value.slot] if join in block.successors else None
            classes = given and block.positions and Prover(context).classes_of(method, given)
            if classes and len(classes) == 1:
                yield ImpliedClass(block.positions[-1], value.position, binary_name(min(classes)))
    for block in structure.blocks[1:]:
        at = block.positions[-1]
        jump = ssa.code.items[at]
        if isinstance(jump, Jump) and jump.op in _TRUE_IF_TAKEN and len(block.successors) == 2:
            name = _tested_class(context, ssa, ssa.operands[at], value)
            target = _where_true(block, jump)
            # Where a phi begins, it has the next iteration's value.
            is_same = not (isinstance(value, Phi) and value.position == target)
            if name and is_same and context.assumptions.is_stable(name):
                yield ImpliedClass(at, target, binary_name(name))


def _where_true(block: Block, jump: Jump) -> int:
    taken, not_taken = block.successors
    return (taken if _TRUE_IF_TAKEN[jump.op] else not_taken).positions.start


def _tested_class(
    context: PlanningContext, ssa: Ssa, operands: tuple[Value, ...], value: Value
) -> str | None:
    def on_value(operand: Value) -> Item | None:
        used = ssa.operands[operand.position] if isinstance(operand, Result) else ()
        return made_by(operand) if used and ssa.without_casts(used[0]) == value else None

    def made_by(operand: Value) -> Item | None:
        return ssa.code.items[operand.position] if isinstance(operand, Result) else None

    for one, other in ((operands[0], operands[-1]), (operands[-1], operands[0])):
        match on_value(one), made_by(other):
            case TypeOperation(Op.INSTANCEOF, name), _:
                info = context.classes.find(name)
                return name if info and info.is_final else None
            case Invoke(_, _, "getClass", "()Ljava/lang/Class;") as call, LoadConstant(
                Text(Tag.CLASS, name)
            ) if call.is_virtual:
                return name
    return None
