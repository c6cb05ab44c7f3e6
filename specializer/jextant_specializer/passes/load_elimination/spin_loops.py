"""Finds the loads by which a loop may be waiting for another thread.

    while (!done) spins++;

The memory model lets a JVM read a plain `done` once, and C2 does. The interpreter reads it in each
iteration, though, and programs get by on that. Such a load stays, which costs nothing: a test that
only another thread could change is no test that a loop spends its time on.
"""

from collections.abc import Iterable

from jextant_analysis.loads.places import Numbering
from jextant_analysis.loads.steps import LOADS, STORES
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import Marker
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Ssa, Value
from jextant_bytecode.ir.structure import Loop, Structure


def polled_loads(ssa: Ssa) -> set[int]:
    """In each loop that has an exit which the loop itself does not bring about, the loads that
    decide such branches. A condition may reach the exit through other branches. A loop that only
    an exception can end keeps all its loads."""
    polled: set[int] = set()
    structure = Structure(ssa.graph)
    if not structure.loops:
        return polled
    numbering = Numbering(ssa, {})
    for loop in structure.loops:
        inputs = _Inputs(ssa, structure, numbering, loop)
        exits = {block for block in loop.blocks if not loop.blocks.issuperset(block.successors)}
        branches = [block for block in loop.blocks if len(block.successors) > 1]
        passive = {b: found for b in branches if (found := inputs.of_branch(b)) is not None}
        if not exits:
            polled.update(inputs.loads)
        elif not exits.isdisjoint(passive):
            polled.update(*passive.values())
    return polled


def runs_in_every_iteration(structure: Structure, position: int, loop: Loop) -> bool:
    block = structure.block_at(position)
    latches = [each for each in structure.predecessors[loop.header] if each in loop.blocks]
    return all(structure.dominates(block, latch) for latch in latches)


class _Inputs:
    """`loads` has the place of each load in the loop."""

    def __init__(self, ssa: Ssa, structure: Structure, numbering: Numbering, loop: Loop):
        self._ssa = ssa
        self._inside = {at for block in loop.blocks for at in block.positions}
        items = {at: x for at in self._inside if not isinstance(x := ssa.code.items[at], Marker)}
        self.loads = {at: numbering.place(at, x, None) for at, x in items.items() if x.op in LOADS}
        self._advanced = {
            numbering.place(at, item, None)
            for at, item in items.items()
            if item.op in STORES and runs_in_every_iteration(structure, at, loop)
        }

    def of_branch(self, block: Block) -> set[int] | None:
        """The loads that its condition comes from. None if it depends on the iterations before."""
        needs: dict[Value, set[Value]] = {}
        pending = self._within(self._ssa.operands[block.positions[-1]])
        while pending:
            value = pending.pop()
            if value not in needs:
                needs[value] = self._within(self._operands(value))
                pending |= needs[value]
        loads = {v.position for v in needs if isinstance(v, Result) and v.position in self.loads}
        # What is left when all that needs nothing has been taken away is on or behind a cycle.
        while settled := {value for value, own in needs.items() if needs.keys().isdisjoint(own)}:
            needs = {value: own for value, own in needs.items() if value not in settled}
        return None if needs or any(self.loads[at] in self._advanced for at in loads) else loads

    def _operands(self, value: Value) -> Iterable[Value]:
        if isinstance(value, Phi):
            return value.inputs
        return self._ssa.operands[value.position] if isinstance(value, Result) else ()

    def _within(self, values: Iterable[Value]) -> set[Value]:
        return {v for v in values if not isinstance(v, Parameter) and v.position in self._inside}
