"""The side-effect checker of the paper's Figure 7, as an oracle for redundant loads.

It sees only the original code of the inputs, and assumes that reflection reaches no private member
but those that `exposure` finds. So it serves reports, and no rewrite relies on it.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from jextant_analysis.effects.assignments import MethodGraph, Statement
from jextant_analysis.effects.instructions import Instructions
from jextant_analysis.effects.internal import State
from jextant_analysis.effects.locations import HeapLocation
from jextant_analysis.effects.modifications import SYNCHRONIZES, UNKNOWN_CODE, Modifications
from jextant_analysis.effects.strict import BySummaries, StrictOracle
from jextant_analysis.effects.type_based import SYNCHRONIZING, UNKNOWN, WRITES
from jextant_analysis.effects.world import InternalWorld, OutsideInputs
from jextant_analysis.loads.interference import Action, Interference, Location, Step
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.facts.tables import NONE
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.progress import Progress, silent

_BARRIERS = UNKNOWN_CODE | SYNCHRONIZES


class InternalOracle(StrictOracle):
    """A load is blocked only if both the checker and the strict summaries say so."""

    def __init__(self, linker: Linker, progress: Progress = silent):
        outside = OutsideInputs(linker.classes)
        super().__init__(linker, outside.is_stable, outside)
        self.world = InternalWorld(self.linkage, progress)
        progress("Finding what each method modifies")
        self.modifications = Modifications(self.world, self.summaries)
        self._by_objects = cache(self._aliased_stores)

    def within(self, method: MethodInfo, ssa: Ssa) -> Interference:
        body = self.world.graph.body_of(method)
        if body is None:
            return super().within(method, ssa)
        return _ByChecker(Instructions(self.linkage, method, ssa), self, body)

    def conflicts(self, place: HeapLocation, base: int = NONE) -> int:
        """A statement may change `base.place` if its modification set intersects this set."""
        if base == NONE:
            return self._by_objects(place, State.EXTERNAL, b"")
        held, state = self.world.solution.sets.union(np.array([base])), self.world.state_of(base)
        if state is State.EXTERNAL:
            # It aliases every reference to an escaped object anyway, so only other objects count.
            held &= ~self.world.states.escaped
        return self._by_objects(place, state, held.tobytes() if held.any() else b"")

    def _aliased_stores(self, place: HeapLocation, state: State, objects: bytes) -> int:
        world, stores = self.world, self.modifications.stores_of(place)
        bases = self.modifications.bases[stores]
        theirs = np.where(bases == NONE, State.EXTERNAL, world.states.references[bases])
        lower, higher = np.minimum(theirs, state), np.maximum(theirs, state)
        aliases = (lower == State.EXTERNAL) & (higher <= State.SEMI_INTERNAL)
        # Objects of unknown type are in no points-to set.
        aliases |= higher == State.TYPE_UNKNOWN
        is_exposed = state <= State.SEMI_INTERNAL
        if objects:
            held = np.frombuffer(objects, np.uint64).reshape(1, -1).copy()
            aliases |= world.solution.sets.meet(bases, held)
            shared = world.solution.sets.meet(bases, held & world.states.shared)
            # A callback, an initializer or another thread may run any store of the world.
            is_exposed |= bool(shared[~self.modifications.are_initial[stores]].any())
        return self.modifications.set_of(stores[aliases]) | _BARRIERS * is_exposed


class _ByChecker(BySummaries):
    def __init__(self, code: Instructions, oracle: InternalOracle, body: MethodGraph):
        super().__init__(code, oracle.summaries)
        self._body, self._world, self._modifications = body, oracle.world, oracle.modifications
        self._conflicts = cache(oracle.conflicts)
        self._modified = cache(self._set_of)

    def obstacle(self, step: Step, location: Location) -> str | None:
        why, read = super().obstacle(step, location), self.read(location)
        if why is None or read is None:
            return why
        base = NONE if read.base is None else self._body.variables.get(read.base, NONE)
        if read.base is not None and not self._has_objects(base):
            return why
        common = self._modified(step) & self._conflicts(read.place, base)
        if not common:
            return None
        if not common & _BARRIERS:
            return WRITES
        if why != UNKNOWN or common & UNKNOWN_CODE:
            return why
        return WRITES if common > _BARRIERS else SYNCHRONIZING

    def _has_objects(self, variable: int) -> bool:
        """A variable without objects is null, or else is assigned only through reflection."""
        return variable != NONE and self._world.state_of(variable) is not State.UNINITIALIZED

    def _set_of(self, step: Step) -> int:
        statement = self._body.statements.get(step.position)
        if statement is None or step.action not in (Action.STORE, Action.CALL):
            return _BARRIERS
        statement = _without_separate_steps(statement, step)
        return self._modifications.of_statement(statement, self._code.method)


def _without_separate_steps(statement: Statement, step: Step) -> Statement:
    """Leaves out class initialization and volatility, which the search asks about separately."""
    if step.action is Action.CALL and not isinstance(step.instruction, Invoke):
        return statement
    none = frozenset[str]()
    effect = replace(statement.effect, initializes=none, awaits=none, synchronizes=False)
    return statement._replace(effect=effect)
