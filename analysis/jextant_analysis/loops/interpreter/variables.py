"""The variables that are live around a loop's back edge, and the dependences that they carry."""

from collections.abc import Hashable, Iterator, Sequence

from jextant_analysis.loops.flow.forest import NestedLoop
from jextant_analysis.loops.flow.reductions import reduction_operator
from jextant_analysis.loops.flow.scalars import late_bounds, likely_step
from jextant_analysis.loops.heap.loads import load
from jextant_analysis.loops.heap.meet import Arrival
from jextant_analysis.loops.heap.state import (
    HeapLocation,
    HeapState,
    Key,
    UnreachableError,
    Write,
    key_of,
)
from jextant_analysis.loops.heap.stores import store
from jextant_analysis.loops.heap.values import Compared, Long, Pointee, Ref
from jextant_analysis.loops.integers.linear import ZERO, Linear, symbols_of
from jextant_analysis.loops.interpreter.events import Activation
from jextant_analysis.loops.interpreter.induction import Integer
from jextant_analysis.loops.interpreter.pointers import Pointer, Rotation, find_rotation
from jextant_analysis.loops.interpreter.run import Edge, RunState, reference
from jextant_bytecode.ir.instructions import Marker
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Phi


class LoopVariables:
    def __init__(self, run: RunState, frame: Activation, loop: NestedLoop, entry: Arrival):
        self._memory, self._frame, self._loop = run.memory, frame, loop
        self._entry, self._counter = entry.state, run.memory.loops[-1]
        self._phis = frame.forest.phis[loop.header]
        self._integers: dict[Phi, Integer] = {}
        self._pointers: dict[Phi, Pointer] = {}
        self._rotation: Rotation | None = None
        self._may_rotate = True
        for phi, start in zip(self._phis, entry.values, strict=True):
            key = (self._counter, "variable", phi.slot)
            if isinstance(start, Ref):
                self._pointers[phi] = Pointer(run.memory, key, start, entry.state)
            elif isinstance(start, Linear | Long | Compared):
                step = likely_step(frame.forest, loop, phi)
                self._integers[phi] = Integer(run, key, entry.state, start, step)

    def assume(self, state: HeapState) -> None:
        """Gives each variable its value at the start of an arbitrary iteration."""
        values, late = self._frame.values, late_bounds(self._frame.forest, self._loop)
        bounds = [] if late is None else [ZERO, *map(values.get, late)]
        values.update(dict.fromkeys(self._phis))
        for phi, each in self._integers.items():
            each.guess([*self._integers.values()], [b for b in bounds if isinstance(b, Linear)])
            values[phi] = each.at_head(state)
        values.update((phi, each.at_head()) for phi, each in self._pointers.items())
        if self._rotation:
            state.assume(self._rotation.facts)
            for name, value in self._rotation.values.items():
                if isinstance(name, Phi):
                    values[name] = value
                elif isinstance(name, HeapLocation):
                    store(self._memory, state, self._counter, name, value)

    def changes_rotation(self, back: Arrival) -> bool:
        """Whether the pass has found a rotation, or has refuted one."""
        ends = self._ends(back)
        if self._rotation:
            cells = (name for name in self._rotation.sources if isinstance(name, HeapLocation))
            held: dict[Hashable, Ref | None] = {x: self._read(x, back.state) for x in cells}
            self._rotation = self._rotation if self._rotation.holds(held | ends) else None
            return self._rotation is None
        if not self._may_rotate:
            return False
        self._may_rotate = False
        starts: dict[Hashable, Ref] = {phi: each.start for phi, each in self._pointers.items()}
        for cell in self._cells(back.state):
            start, end = (self._read(cell, each) for each in (self._entry, back.state))
            if start and end:
                starts[cell], ends[cell] = start, end
        self._rotation = find_rotation(self._memory, starts, ends)
        return self._rotation is not None

    def is_rotated(self, key: Key, write: Write) -> bool:
        """Whether the write is to a cell that the rotation assigns at the loop's header."""
        cells = self._rotation.sources if self._rotation else ()
        return any(
            (key_of(target.site, cell.field), target.vector) == (key, write.place[:-1])
            for cell in cells
            if isinstance(cell, HeapLocation)
            for target in cell.holder.targets
        )

    def hold(self, back: Arrival) -> bool:
        ends = dict(zip(self._phis, back.values, strict=True))
        rotated = self._rotation.sources if self._rotation else ()
        results = [each.holds(back.state, ends[phi]) for phi, each in self._integers.items()]
        for phi, pointer in self._pointers.items():
            results.append(phi in rotated or pointer.holds(back.state, reference(ends[phi])))
        return all(results)

    def carried(self) -> dict[Phi, str | None]:
        forest, loop = self._frame.forest, self._loop
        return {
            phi: reduction_operator(forest, loop, phi)
            for phi in self._phis
            if not (phi in self._integers and self._integers[phi].is_induction)
            if forest.is_read_in(phi, loop)
        }

    def early_exit(self, exits: Sequence[Edge]) -> int | None:
        given = {self._counter, *(x.symbol for x in self._integers.values() if x.is_induction)}
        early = (edge.source.positions[-1] for edge in exits if self._is_early(edge, given))
        has_end = any(not edge.is_exceptional for edge in exits)
        return next(early, None if has_end else self._loop.header.positions.start)

    def _is_early(self, edge: Edge, given: set[int]) -> bool:
        """Whether the exit depends on what an iteration computes, and not on the counter alone."""
        forest, loop = self._frame.forest, self._loop
        if edge.target is None:
            return True
        if edge.target.positions.start in loop.span:
            items = (forest.code.items[at] for at in edge.target.positions)
            if any(not isinstance(item, Marker) and item.op is not Op.GOTO for item in items):
                return True
        return not edge.is_exceptional and not (
            edge.test is not None
            and edge.source in forest.regions[loop]
            and forest.loop_at.get(edge.source, loop) is loop
            and all(forest.structure.dominates(edge.source, each) for each in loop.latches)
            and self._memory.symbols.follows_from(edge.test, self._counter, given)
        )

    def _ends(self, back: Arrival) -> dict[Hashable, Ref]:
        pairs = zip(self._phis, back.values, strict=True)
        return {phi: reference(end) for phi, end in pairs if phi in self._pointers}

    def _read(self, cell: HeapLocation, state: HeapState) -> Ref | None:
        try:
            return reference(load(self._memory, state.copy(), cell))
        except UnreachableError:
            return None

    def _cells(self, state: HeapState) -> Iterator[HeapLocation]:
        symbols = self._memory.symbols
        for key, writes in state.heap.items():
            for write in writes[-1:] if not key.field.is_element else ():
                is_moved = self._counter in write.loops and isinstance(write.value, Ref)
                is_fixed = not symbols.varying(symbols_of(write.place), self._counter)
                if is_moved and write.is_plain and is_fixed:
                    yield HeapLocation(Ref((Pointee(write.site, write.place[:-1]),)), key.field)
