"""The forms that a call takes once its receiver's class, or an argument's, is settled.

    area = shape.area(scale);                     // split: a copy with its own type profile
    area = ((Shape) (Circle) shape).area(scale);  // bound
    total = $jextant$sum$0(shape, n);             // redirected to a clone

The first two keep the call instruction, so they link, dispatch and match a pointcut as it did. A
JIT drops the second cast, and binds the call by the first. The verifier needs both, or it would
load the types to compare them. A redirect is safe if the original runs the clone's method.
"""

from dataclasses import replace

from jextant_bytecode.classes import ClassInfo
from jextant_bytecode.ir.instructions import GET_CLASS, Invoke, Item, Simple, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.tags import Clone
from jextant_specializer.transforms.scratch import Scratch

_NULL_CHECK = (Simple(Op.DUP), GET_CLASS, Simple(Op.POP))


def split_call(call: Invoke) -> list[Item]:
    """Equal calls are told apart by identity when their places are looked up."""
    return [replace(call)]


def bound_call(call: Invoke, class_name: str, scratch: Scratch) -> list[Item]:
    casts = [TypeOperation(Op.CHECKCAST, name) for name in dict.fromkeys([class_name, call.owner])]
    return [*scratch.on_receiver(call, casts), *split_call(call)]


def redirected_call(call: Invoke, clone: Clone, owner: ClassInfo, scratch: Scratch) -> list[Item]:
    """`owner` is the clone's class."""
    checks: list[Item] = []
    if call.op is not Op.INVOKESTATIC and clone.shared:
        checks += _NULL_CHECK  # A static call would accept null.
    if call.op is not Op.INVOKESTATIC and call.owner != owner.name:
        checks.append(TypeOperation(Op.CHECKCAST, owner.name))
    return [*(scratch.on_receiver(call, checks) if checks else ()), clone_call(clone, owner)]


def clone_call(clone: Clone, owner: ClassInfo) -> Invoke:
    op = Op.INVOKESTATIC if clone.shared or clone.method.is_static else Op.INVOKESPECIAL
    return Invoke(op, owner.name, clone.name, clone.descriptor, owner.is_interface)
