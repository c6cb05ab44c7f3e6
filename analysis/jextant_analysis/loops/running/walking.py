"""Walks the blocks of a method, or those of one iteration of a loop, each once."""

from collections.abc import Sequence

from jextant_analysis.loops.flow.shape import Loop
from jextant_analysis.loops.heap.escaping import escape
from jextant_analysis.loops.heap.merging import Arrival, merge
from jextant_analysis.loops.heap.state import State, UnreachableError
from jextant_analysis.loops.heap.values import Kind, Value
from jextant_analysis.loops.running import arrays, calls, numbers, objects
from jextant_analysis.loops.running.branching import Way, ways
from jextant_analysis.loops.running.events import Failure, Frame, Skip
from jextant_analysis.loops.running.looping import run_loop
from jextant_analysis.loops.running.run import Edge, Run, Step
from jextant_bytecode.ir import ssa
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import Jump, Switch
from jextant_bytecode.ir.opcodes import Op

_TRANSFERS = numbers.TRANSFERS | arrays.TRANSFERS | objects.TRANSFERS | calls.TRANSFERS
_EXHAUSTING = {*numbers.between(Op.INVOKEVIRTUAL, Op.ANEWARRAY), Op.MULTIANEWARRAY}


def walk(run: Run, frame: Frame, loop: Loop | None, state: State) -> list[Edge]:
    """Returns the edges that leave the region or go back to its start."""
    shape, region = frame.shape, frame.shape.regions[loop]
    start = next(iter(region))
    waiting: dict[Block, list[Arrival]] = {}
    leaving = []
    for block in region:
        if block is start:
            edges = _visit(run, frame, block, state)
        elif block in waiting:
            arrival = merge(run.memory, (frame.number, block.positions.start), waiting.pop(block))
            if block in shape.loop_at:
                edges = run_loop(run, frame, shape.loop_at[block], arrival)
            else:
                frame.values.update(zip(shape.phis[block], arrival.values, strict=True))
                edges = _visit(run, frame, block, arrival.state)
        else:
            continue
        for edge in edges:
            if edge.target in region and edge.target is not start:
                assert edge.target is not None
                waiting.setdefault(edge.target, []).append(Arrival(edge.state, edge.values))
            else:
                leaving.append(edge)
    return leaving


def _visit(run: Run, frame: Frame, block: Block, state: State) -> list[Edge]:
    handlers = frame.shape.handlers(block)
    if not handlers:
        return _execute(run, frame, block, state)
    before, events, changes = state.copy(), len(run.events), len(run.memory.changes)
    edges = _execute(run, frame, block, state)
    step = Step(run, frame, block.positions.start, before)
    may_fail = any(isinstance(each, Failure | Skip) for each in run.events[events:])
    # Memory or stack may run out there, which is no risk to report but does start a handler.
    may_fail |= any(each.op in _EXHAUSTING for _, each in frame.shape.instructions[block])
    handlers = [each for each in handlers if may_fail or each not in frame.shape.doomed]
    if not frame.shape.doomed.issuperset(handlers):
        _interrupt(step, any(isinstance(each, Skip) for each in run.events[events:]), changes)
    for handler in handlers:
        caught = ssa.Caught(handler.positions.start)
        entered = Step(run, frame, caught.position, before)
        frame.values[caught] = entered.unknown_object("Ljava/lang/Throwable;")
        slots = [*frame.shape.ssa.entries[block][: frame.shape.code.max_locals], caught]
        found = _edges(run, frame, block, before.copy(), Way(handler), slots)
        edges += [edge._replace(is_exceptional=True) for edge in found]
    return edges


def _interrupt(step: Step, has_skipped: bool, since: int) -> None:
    """Turns the state before a block into one that covers every point in it, and in its callees."""
    memory, state = step.memory, step.state
    changed = set(memory.changes[since:])
    if has_skipped:
        step.bar("it catches what code that is not followed throws", is_unknown=True)
        changed.update(memory.sites.values(), [memory.static("*")])
    state.statics_escaped |= memory.static("*") in changed
    state.allocated |= {site for site in changed if site.kind is Kind.NEW}
    if changed:
        escape(memory, state, (step.key, "interrupted"), changed)


def _execute(run: Run, frame: Frame, block: Block, state: State) -> list[Edge]:
    shape, values = frame.shape, frame.values
    run.memory.solver.meter.spend(1 + len(shape.instructions[block]))
    following = [Way(each) for each in block.successors]
    for position, instruction in shape.instructions[block]:
        operands = [values.get(each) for each in shape.ssa.operands[position]]
        step = Step(run, frame, position, state)
        if Op.IRETURN <= instruction.op <= Op.RETURN:
            return [Edge(block, None, state, operands)]
        if isinstance(instruction, Jump | Switch):
            following = list(ways(step, block, instruction, operands))
            break
        transfer = _TRANSFERS.get(instruction.op)
        try:
            values[ssa.Result(position)] = transfer and transfer(step, instruction, operands)
        except UnreachableError:
            return []
    following = [way for way in following if run.memory.solver.allows(state.facts, way.facts)]
    edges = []
    for way in following:
        own = state if way is following[-1] else state.copy()
        edges += _edges(run, frame, block, own, way, shape.ssa.exits[block])
    return edges


def _edges(
    run: Run, frame: Frame, block: Block, state: State, way: Way, slots: Sequence[ssa.Value | None]
) -> list[Edge]:
    """None if it can only lead to a `throw`. Building exceptions is most of some methods."""
    shape = frame.shape
    if way.target in shape.doomed:
        run.events.append(Skip(frame, sorted(shape.doomed_from([way.target], handlers=True))))
        return []
    state.assume(way.facts)
    inputs = (slots[phi.slot] for phi in shape.phis[way.target])
    values: list[Value] = [frame.values.get(each) if each else None for each in inputs]
    return [Edge(block, way.target, state, values, way.test)]
