"""Finds the instructions that may kill an available load: stores, calls and synchronization."""

from collections.abc import Callable, Hashable, Iterator, Mapping

from jextant_analysis.gen_kill import GenKill
from jextant_analysis.java_types import ARRAY_LOADS, ARRAY_STORES
from jextant_analysis.loads.interference import Action, Binding, Step
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.constants import Dynamic
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Instruction,
    Invoke,
    InvokeDynamic,
    Item,
    LoadConstant,
    Marker,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.ir.stack_effects import MONITORS
from jextant_bytecode.ir.structure import Structure
from jextant_bytecode.linking.linker import Linker, ResolvedField

LOADS = frozenset({*ARRAY_LOADS, Op.GETFIELD, Op.GETSTATIC})
STORES = frozenset({*ARRAY_STORES, Op.PUTFIELD, Op.PUTSTATIC})

_INITIALIZING = {Op.NEW, Op.GETSTATIC, Op.PUTSTATIC, Op.INVOKESTATIC}


class NamedMembers:
    """Resolves the members that a method names. The method's own class is always stable."""

    def __init__(self, linker: Linker, method: MethodInfo, is_stable: Callable[[str], bool]):
        self._linker, self._method, self._is_stable = linker, method, is_stable

    def field(self, access: FieldAccess) -> ResolvedField | None:
        return self._linker.resolve_field(access.owner, access.name, access.descriptor)

    def may_be_volatile(self, access: FieldAccess) -> bool:
        field = self.field(access)
        return not field or field.is_volatile or not self._is_sure(access, field.owner)

    def initialized(self, instruction: Instruction) -> tuple[str | None, Hashable]:
        """The class that the instruction initializes, and a key that is equal only for that class.

        The name is no such key: a class of another loader may extend another class of that name.
        """
        if isinstance(instruction, TypeOperation):
            return instruction.class_name, (instruction.class_name, instruction.class_name)
        assert isinstance(instruction, FieldAccess | Invoke)
        member = (
            self.field(instruction)
            if isinstance(instruction, FieldAccess)
            else self._linker.resolve(instruction.ref)
        )
        if member and self._is_sure(instruction, member.owner):
            return member.owner, (instruction.owner, member.owner)
        named = (instruction.owner, instruction.name, instruction.descriptor)
        return (member.owner if member else None), named

    def _is_sure(self, use: FieldAccess | Invoke, declarer: str) -> bool:
        hierarchy = self._linker.hierarchy
        return all(
            each == self._method.owner or self._is_stable(each)
            for each in hierarchy.supertypes(use.owner)
            if hierarchy.is_subtype(each, declarer)
        )


def find_steps(
    declarations: NamedMembers,
    method: MethodInfo,
    ssa: Ssa,
    structure: Structure,
    bindings: Mapping[int, Binding],
) -> Iterator[Step]:
    instructions = {
        position: item
        for position in sorted(ssa.operands)
        if not isinstance(item := ssa.code.items[position], Marker)
        if bindings.get(position) != Binding(None)
    }
    initialized: dict[int, tuple[str | None, Hashable]] = {}
    for position, item in instructions.items():
        if item.op in _INITIALIZING:
            target = bindings[position].target if position in bindings else None
            initialized[position] = (
                (target.owner, (target.owner, target.owner))
                if target
                else declarations.initialized(item)
            )
    # Once an instruction has passed, its class is initialized or this thread is initializing it.
    # Only a static method can say that of its own class from the start.
    bits: dict[Hashable, int] = {(method.owner, method.owner): 0} if method.is_static else {}
    gen = {at: bits.setdefault(key, 1 << len(bits)) for at, (_, key) in initialized.items()}
    done = GenKill(structure, {}, gen, must=True)
    for position, item in instructions.items():
        if position in gen and gen[position] & ~done.at(position):
            yield Step(position, item, Action.INITIALIZATION, None, initialized[position][0])
        if action := _action(declarations, item):
            yield Step(position, item, action, bindings.get(position))


def _action(declarations: NamedMembers, item: Instruction) -> Action | None:
    if isinstance(item, FieldAccess) and declarations.may_be_volatile(item):
        return Action.VOLATILE
    if is_call(item):
        return Action.CALL
    if item.op in MONITORS:
        return Action.MONITOR
    return Action.STORE if item.op in STORES else None


def is_call(item: Item) -> bool:
    is_dynamic = isinstance(item, LoadConstant) and isinstance(item.constant, Dynamic)
    return is_dynamic or isinstance(item, Invoke | InvokeDynamic)
