"""What each instruction does to memory by itself, in terms of its operands."""

from dataclasses import dataclass, replace

from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.effects.locations import HeapLocation
from jextant_analysis.effects.values import Values
from jextant_analysis.java_types import ARRAY_STORES
from jextant_analysis.world.lambdas import lambda_at
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.constants import Dynamic
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Invoke,
    InvokeDynamic,
    LoadConstant,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.linking import jdk_methods
from jextant_bytecode.linking.initialization import started_before


@dataclass(frozen=True, slots=True)
class Effect:
    """The side effects of an instruction on its numbered operands, or a method on its arguments.

    `own_writes` are locations in those, and `writes` locations in other objects and in classes.
    `leaks` are the operands that may escape: be stored, returned, thrown or given to unknown code.
    It may start to initialize the classes in `initializes`, and wait for another thread to finish
    those in `awaits`. An instruction may also call any of `targets`.
    """

    writes: frozenset[HeapLocation] = frozenset()
    own_writes: frozenset[tuple[int, HeapLocation]] = frozenset()
    leaks: frozenset[int] = frozenset()
    is_unknown: bool = False
    synchronizes: bool = False
    initializes: frozenset[str] = frozenset()
    awaits: frozenset[str] = frozenset()
    targets: tuple[MethodInfo, ...] = ()


NO_EFFECT = Effect()
_SYNCHRONIZATION = Effect(synchronizes=True)
_LEAK = Effect(leaks=frozenset({0}))
_SIMPLE = {
    Op.MONITORENTER: _SYNCHRONIZATION,
    Op.MONITOREXIT: _SYNCHRONIZATION,
    Op.ARETURN: _LEAK,
    Op.ATHROW: _LEAK,
}


def unknown(operands: int) -> Effect:
    return Effect(leaks=frozenset(range(operands)), is_unknown=True)


class Instructions:
    """The effects of one method's instructions. `this` is its receiver's exact class, if known."""

    def __init__(self, linkage: Linkage, method: MethodInfo, ssa: Ssa, this: str | None = None):
        self.linkage, self.method, self.ssa = linkage, method, ssa
        self.values = Values(linkage, method, ssa, this)

    def effect(self, position: int) -> Effect:
        item, operands = self.ssa.code.items[position], self.ssa.operands[position]
        if isinstance(item, Simple):
            if item.op not in ARRAY_STORES:
                return _SIMPLE.get(item.op, NO_EFFECT)
            place = HeapLocation.of_array(self.values.type(operands[0]), ARRAY_STORES[item.op])
            return Effect(own_writes=frozenset({(0, place)}), leaks=frozenset({2}))
        if isinstance(item, FieldAccess):
            return self._access(item, len(operands))
        if isinstance(item, Invoke):
            return self._call(item, position)
        if isinstance(item, InvokeDynamic):
            return self._dynamic(item.site, len(operands))
        if isinstance(item, TypeOperation) and item.op is Op.NEW:
            return self.initializing(NO_EFFECT, item.class_name, [item.class_name])
        is_computed = isinstance(item, LoadConstant) and isinstance(item.constant, Dynamic)
        return unknown(0) if is_computed else NO_EFFECT

    def receiver(self, position: int) -> str | None:
        """The exact class of a call's receiver, if it is known."""
        item = self.ssa.code.items[position]
        has_one = isinstance(item, Invoke) and item.op is not Op.INVOKESTATIC
        return self.values.exact_class(self.ssa.operands[position][0]) if has_one else None

    def initializing(self, effect: Effect, named: str, initialized: list[str]) -> Effect:
        """Adds to `effect` that an instruction which names one class initializes some.

        Only in a static method is it sure that no other thread is still initializing the method's
        class, since that thread may have published an instance.
        """
        pending = frozenset(name for name in initialized if self.linkage.initializers(name) != ())
        if not pending:
            return effect
        # By way of any other class, the same names may stand for the copies of another loader.
        is_direct = named in (self.method.owner, self.linkage.classes[self.method.owner].superclass)
        begun = pending.intersection(
            started_before(self.linkage.hierarchy, self.method) if is_direct else ()
        )
        awaits = begun - {self.method.owner} if self.method.is_static else begun
        return replace(effect, initializes=pending - begun, awaits=awaits)

    def _access(self, item: FieldAccess, operands: int) -> Effect:
        field = self.linkage.field(item)
        if field is None:
            return unknown(operands)
        effect = NO_EFFECT
        if item.op is Op.PUTFIELD:
            written = frozenset({(0, HeapLocation.of_field(field))})
            effect = Effect(own_writes=written, leaks=frozenset({1}))
        elif item.op is Op.PUTSTATIC:
            effect = Effect(writes=frozenset({HeapLocation.of_field(field)}), leaks=frozenset({0}))
        if field.is_volatile:
            effect = replace(effect, synchronizes=True)
        if field.is_static:
            return self.initializing(effect, item.owner, [field.owner])
        return effect

    def _call(self, item: Invoke, position: int) -> Effect:
        operands = self.ssa.operands[position]
        if (entry := self.linkage.specified(item.ref)) is not None:
            filled = [] if entry.filled is None else [entry.filled]
            places = ((at, HeapLocation.of_array(self.values.type(operands[at]))) for at in filled)
            kept = frozenset(() if entry.kept is None else (entry.kept,))
            return Effect(own_writes=frozenset(places), leaks=kept)
        receiver = self.receiver(position)
        if receiver == item.owner and jdk_methods.is_plain_constructor(item.ref):
            return NO_EFFECT
        targets = self.linkage.targets(self.method.owner, item, receiver)
        if not targets:
            return unknown(len(operands))
        used = [targets[0].owner] if item.op is Op.INVOKESTATIC else []
        return self.initializing(Effect(targets=targets), item.owner, used)

    def _dynamic(self, site: Dynamic, operands: int) -> Effect:
        if created := lambda_at(site):
            used = self.linkage.initialized_by_lambda(created.interfaces)
            captures = Effect(leaks=frozenset(range(operands)))
            return self.initializing(captures, created.interfaces[0], used)
        return NO_EFFECT if jdk_methods.is_plain_concatenation(site) else unknown(operands)
