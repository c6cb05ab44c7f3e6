"""Type-based alias analysis, after Diwan, McKinley and Moss (PLDI 1998): the paper's baseline.

Two accesses may alias if they name one field, or elements, through references of compatible types.
Every call counts as unknown code. The more precise oracles extend this one.
"""

from collections.abc import Callable, Container
from functools import cache
from typing import NamedTuple

from jextant_analysis.effects.instructions import NO_EFFECT, Effect, Instructions, unknown
from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.effects.locations import HeapLocation
from jextant_analysis.effects.summaries import Summaries
from jextant_analysis.extant.short_names import class_name
from jextant_analysis.java_types import ARRAY_LOADS
from jextant_analysis.loads.interference import Action, Interference, Location, Step
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess, Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Ssa, Value
from jextant_bytecode.linking.linker import Linker

WRITES = "may write the same place"
UNKNOWN = "may run unknown code"
SYNCHRONIZING = "may synchronize with another thread"


class Read(NamedTuple):
    """What a load reads. A static field has no `base`."""

    place: HeapLocation
    base: Value | None
    is_constant: bool = False


class TypeBasedOracle:
    """It relies only on classes that are stable, and on the code of no method that is `kept`."""

    def __init__(
        self, linker: Linker, is_stable: Callable[[str], bool], kept: Container[MethodInfo] = ()
    ):
        self.linkage = Linkage(linker, is_stable, kept)
        self.summaries = Summaries(self.linkage)

    def within(self, method: MethodInfo, ssa: Ssa) -> Interference:
        return ByTypes(Instructions(self.linkage, method, ssa), self.summaries)


class ByTypes:
    def __init__(self, code: Instructions, summaries: Summaries):
        self._code, self._summaries = code, summaries
        self._linkage, self._values, self._ssa = code.linkage, code.values, code.ssa
        self._reads: dict[int, Read | None] = {}
        self._of_step = cache(self._effect_and_barrier)

    def obstacle(self, step: Step, location: Location) -> str | None:
        read = self.read(location)
        if read is None:
            return "may change a field whose class is in doubt"
        if read.is_constant and not _may_set(step, read.place):
            return None
        effect, barrier = self._of_step(step)
        is_exposed = self._is_exposed(read, step.position, effect)
        if self._writes(step.position, effect, read, is_exposed=is_exposed):
            return WRITES
        return barrier if is_exposed else None

    def read(self, location: Location) -> Read | None:
        if location.position not in self._reads:
            self._reads[location.position] = self._read(location)
        return self._reads[location.position]

    def _read(self, location: Location) -> Read | None:
        load, operands = location.instruction, self._ssa.operands[location.position]
        if not isinstance(load, FieldAccess):
            place = HeapLocation.of_array(self._values.type(operands[0]), ARRAY_LOADS[load.op])
            return Read(place, operands[0])
        if (field := self._linkage.field(load)) is None:
            return None
        base = operands[0] if operands else None
        return Read(HeapLocation.of_field(field), base, self._linkage.is_constant(field))

    def _effect_and_barrier(self, step: Step) -> tuple[Effect, str | None]:
        effect = self._effect(step)
        return effect, self._barrier(effect)

    def _effect(self, step: Step) -> Effect:
        match step.action:
            case Action.CALL:
                return self._of_call(step)
            case Action.STORE:
                # Its volatility and the initialization of its class are steps of their own.
                own = self._code.effect(step.position)
                return Effect(own.writes, own.own_writes, own.leaks, own.is_unknown)
            case Action.INITIALIZATION if step.initialized:
                item = step.instruction
                named = item.owner if isinstance(item, FieldAccess | Invoke) else step.initialized
                return self._code.initializing(NO_EFFECT, named, [step.initialized])
            case Action.INITIALIZATION:
                return unknown(0)
        # A volatile store may publish an object, and an unresolved one may be a plain store.
        own = self._code.effect(step.position)
        return Effect(own.writes, own.own_writes, own.leaks, synchronizes=True)

    def _barrier(self, effect: Effect) -> str | None:
        """Why anything that other code or threads can reach may have changed."""
        if effect.is_unknown:
            return UNKNOWN
        if effect.initializes:
            return f"may run the initializer of {class_name(min(effect.initializes))}"
        if effect.synchronizes:
            return SYNCHRONIZING
        awaited = min(filter(self._summaries.may_wait, effect.awaits), default=None)
        return awaited and f"may wait for another thread to initialize {class_name(awaited)}"

    def _writes(self, position: int, effect: Effect, read: Read, *, is_exposed: bool) -> bool:
        overlap, place = self._linkage.overlap, read.place
        if is_exposed and (
            any(overlap(place, each) for each in effect.writes)
            if place.is_array
            else place in effect.writes
        ):
            return True
        operands = self._ssa.operands[position]
        return read.base is not None and any(
            overlap(place, written) and self._may_alias(operands[at], read.base, position)
            for at, written in effect.own_writes
        )

    def _of_call(self, step: Step) -> Effect:
        return unknown(len(self._ssa.operands[step.position]))

    def _is_exposed(self, read: Read, position: int, effect: Effect) -> bool:
        """Whether the instruction or another thread may reach the object, except as an operand."""
        return True

    def _may_alias(self, left: Value, right: Value, position: int) -> bool:
        return self._linkage.may_be_same(self._values.type(left), self._values.type(right))


def _may_set(step: Step, constant: HeapLocation) -> bool:
    """Only its class's initializer can set a constant, though it may name it by a subclass."""
    item = step.instruction
    return isinstance(item, FieldAccess) and item.op is Op.PUTSTATIC and item.name == constant.name
