"""Finds the calls that need no class test, because every possible receiver selects one method.

Of what makes a receiver unconditionally extant, only that counts which reflection, deserialization
and `Unsafe` cannot undo: an allocation, here or in a method that the call is sure to run, and a
final or sealed type. What the profile saw plays no part.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import class_of, return_type
from jextant_bytecode.ir.instructions import Call, Invoke, Simple, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi, Result, Value
from jextant_bytecode.names import binary_name
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.legality.casts import can_bind
from jextant_specializer.passes.devirtualize.legality.loaders import (
    classes_to_check,
    classes_to_link,
    is_self_contained,
)
from jextant_specializer.passes.devirtualize.plan import Unguarded

_MAX_DEPTH = 3

Classes = frozenset[str] | None


@dataclass(frozen=True)
class TargetProof:
    unguarded: Unguarded
    evidence: str


class Prover:
    def __init__(self, context: PlanningContext):
        self._context = context
        self._linker, self._classes = context.linker, context.classes

    def prove(self, method: MethodInfo, call: Call, *, is_bound_by_jit: bool) -> TargetProof | None:
        """A proof, if there is one and the JIT gains by it."""
        context, instruction = self._context, call.instruction
        is_left_to_c2 = context.cost_model.relies_on_c2 and is_bound_by_jit
        is_wanted = context.assumptions.is_whole_program and not is_left_to_c2
        found = self._target(method, call) if is_wanted else None
        if found is None:
            return None
        target, classes, is_sealed = found
        used = [instruction.owner]
        if any(
            classes_to_link(context, method.owner, instruction, n) != 0 for n in classes or used
        ):
            return None
        is_local = all(
            classes_to_check(context, method.owner, name, target.owner) == 0
            for name in classes or used
        ) and (not is_sealed or not self._classes[instruction.owner].is_public)
        names = [target.owner] * is_local + [*classes] * (len(classes) == 1 and not is_sealed)
        names = names if classes and not is_bound_by_jit else []
        through = next((name for name in names if self._can_name(method, instruction, name)), None)
        inlined = (
            context.assumptions.may_inline
            and context.assumptions.may_bypass(instruction, target)
            and context.cost_model.inlining_pays(target, is_bound=is_bound_by_jit)
            and not context.program.inliner.obstacle(method, target)
            and (is_local or is_self_contained(context, target))
        )
        direct = Unguarded(call.index, target, through, inlined)
        return (
            TargetProof(direct, _evidence(instruction, classes, is_sealed))
            if through or inlined
            else None
        )

    def _can_name(self, method: MethodInfo, call: Invoke, name: str) -> bool:
        return (
            name != call.owner
            and not self._classes[name].is_interface
            and self._context.tests_in(method).is_built_with(name)
            and can_bind(self._linker, self._classes[method.owner], call, name)
        )

    def _target(
        self, method: MethodInfo, call: Call
    ) -> tuple[MethodInfo, frozenset[str], bool] | None:
        """The target, the possible classes unless any will do, and whether sealing gives them."""
        instruction, ssa = call.instruction, self._classes.ssa(method)
        resolved = self._linker.resolve(instruction.ref)
        if not ssa or not resolved or call.position not in ssa.operands or resolved.is_static:
            return None
        if fixed := self._context.assumptions.unique_target(method, instruction):
            return fixed, frozenset(), False
        receiver = ssa.without_casts(ssa.operands[call.position][0])
        is_new = isinstance(receiver, Result) and not isinstance(
            ssa.code.items[receiver.position], Invoke
        )
        created = self.classes_of(method, receiver, nullable=True)
        sealed = self._context.assumptions.sealed_classes(instruction.owner)
        if created and is_new and self._context.cost_model.relies_on_c2:
            return None  # C2 sees that allocation itself.
        for classes in filter(None, (created, sealed)):
            hierarchy = self._linker.hierarchy
            targets = {self._linker.select(name, resolved) for name in classes}
            fit = all(hierarchy.is_always_subtype(name, instruction.owner) for name in classes)
            target = targets.pop() if fit and len(targets) == 1 else None
            if target and all(
                self._context.assumptions.always_selects(name, target) for name in classes
            ):
                return target, classes, classes is not created
        return None

    def classes_of(
        self, method: MethodInfo, value: Value, depth: int = 0, *, nullable: bool = False
    ) -> Classes:
        """All the classes that the value can have, as the method's class would name them.

        Only a `nullable` value may also be null.
        """
        ssa = self._classes.ssa(method)
        if ssa is None:
            return None
        found: list[Classes] = []
        pending, seen = [value], set[Value]()
        while pending and None not in found:
            if (each := ssa.without_casts(pending.pop())) in seen:
                continue
            seen.add(each)
            if isinstance(each, Phi):
                pending += each.inputs
                continue
            match ssa.code.items[each.position] if isinstance(each, Result) else None:
                case TypeOperation(Op.NEW, name) if self._context.assumptions.is_stable(name):
                    found.append(frozenset([name]))
                case Invoke() as call if depth < _MAX_DEPTH:
                    found.append(self._returned(method, call, depth + 1, nullable))
                case item:
                    is_null = nullable and item == Simple(Op.ACONST_NULL)
                    found.append(frozenset() if is_null else None)
        return _union(found)

    def _returned(self, caller: MethodInfo, call: Invoke, depth: int, nullable: bool) -> Classes:
        callee = self._context.assumptions.unique_target(caller, call)
        assumptions = self._context.assumptions
        is_known = callee and assumptions.is_stable(callee.owner) and callee not in assumptions.kept
        is_known = is_known and assumptions.is_whole_program and assumptions.may_clone
        ssa = self._classes.ssa(callee) if callee and is_known else None
        if callee is None or ssa is None:
            return None
        found = _union(
            self.classes_of(callee, operands[0], depth, nullable=nullable)
            for position, operands in ssa.operands.items()
            if ssa.code.items[position] == Simple(Op.ARETURN)
        )
        # Two loaders are sure to agree only on the names that the call itself holds.
        agreed = {call.owner, class_of(return_type(call.descriptor))}
        return found if callee.owner == caller.owner or (found and found <= agreed) else None


def _evidence(call: Invoke, classes: frozenset[str], is_sealed: bool) -> str:
    listed = " or ".join(sorted(map(binary_name, classes)))
    if is_sealed:
        return f"{binary_name(call.owner)} is sealed, and permits only {listed}"
    return f"the receiver is a new {listed}" if classes else "the method cannot be overridden"


def _union(parts: Iterable[Classes]) -> Classes:
    found = frozenset[str]()
    for part in parts:
        if part is None:
            return None
        found |= part
    return found
