"""Interprets the blocks of a method, or those of one iteration of a loop, each once."""

from collections.abc import Sequence

from jextant_analysis.loops.flow.forest import NestedLoop
from jextant_analysis.loops.heap.escape import escape
from jextant_analysis.loops.heap.meet import Arrival, merge
from jextant_analysis.loops.heap.state import HeapState, UnreachableError
from jextant_analysis.loops.heap.values import SiteKind, Value
from jextant_analysis.loops.interpreter import arrays, calls, numbers, objects
from jextant_analysis.loops.interpreter.branches import Branch, branches
from jextant_analysis.loops.interpreter.events import Activation, Failure, ThrowPath
from jextant_analysis.loops.interpreter.fixed_point import run_loop
from jextant_analysis.loops.interpreter.run import Cursor, Edge, RunState
from jextant_bytecode.ir import ssa
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import Jump, Switch
from jextant_bytecode.ir.opcodes import Op

_TRANSFERS = numbers.TRANSFERS | arrays.TRANSFERS | objects.TRANSFERS | calls.TRANSFERS
_EXHAUSTING = {*numbers.between(Op.INVOKEVIRTUAL, Op.ANEWARRAY), Op.MULTIANEWARRAY}


def walk(run: RunState, frame: Activation, loop: NestedLoop | None, state: HeapState) -> list[Edge]:
    """Returns the edges that leave the region or go back to its start."""
    forest, region = frame.forest, frame.forest.regions[loop]
    start = next(iter(region))
    waiting: dict[Block, list[Arrival]] = {}
    leaving = []
    for block in region:
        if block is start:
            edges = _visit(run, frame, block, state)
        elif block in waiting:
            arrival = merge(run.memory, (frame.number, block.positions.start), waiting.pop(block))
            if block in forest.loop_at:
                edges = run_loop(run, frame, forest.loop_at[block], arrival)
            else:
                frame.values.update(zip(forest.phis[block], arrival.values, strict=True))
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


def _visit(run: RunState, frame: Activation, block: Block, state: HeapState) -> list[Edge]:
    handlers = frame.forest.handlers(block)
    if not handlers:
        return _execute(run, frame, block, state)
    before, events, changes = state.copy(), len(run.events), len(run.memory.changes)
    edges = _execute(run, frame, block, state)
    step = Cursor(run, frame, block.positions.start, before)
    may_fail = any(isinstance(each, Failure | ThrowPath) for each in run.events[events:])
    # Memory or stack may run out there, which is no risk to report but does start a handler.
    may_fail |= any(each.op in _EXHAUSTING for _, each in frame.forest.instructions[block])
    handlers = [each for each in handlers if may_fail or each not in frame.forest.must_throw]
    if not frame.forest.must_throw.issuperset(handlers):
        _interrupt(step, any(isinstance(each, ThrowPath) for each in run.events[events:]), changes)
    for handler in handlers:
        caught = ssa.Caught(handler.positions.start)
        entered = Cursor(run, frame, caught.position, before)
        frame.values[caught] = entered.unknown_object("Ljava/lang/Throwable;")
        slots = [*frame.forest.ssa.entries[block][: frame.forest.code.max_locals], caught]
        found = _edges(run, frame, block, before.copy(), Branch(handler), slots)
        edges += [edge._replace(is_exceptional=True) for edge in found]
    return edges


def _interrupt(step: Cursor, has_skipped: bool, since: int) -> None:
    """Turns the state before a block into one that covers every point in it, and in its callees."""
    memory, state = step.memory, step.state
    changed = set(memory.changes[since:])
    if has_skipped:
        step.barrier("it catches what code that is not followed throws")
        changed.update(memory.sites.values(), [memory.static("*")])
    state.statics_escaped |= memory.static("*") in changed
    state.allocated |= {site for site in changed if site.kind is SiteKind.NEW}
    if changed:
        escape(memory, state, (step.key, "interrupted"), changed)


def _execute(run: RunState, frame: Activation, block: Block, state: HeapState) -> list[Edge]:
    forest, values = frame.forest, frame.values
    run.memory.solver.meter.spend(1 + len(forest.instructions[block]))
    following = [Branch(each) for each in block.successors]
    for position, instruction in forest.instructions[block]:
        operands = [values.get(each) for each in forest.ssa.operands[position]]
        step = Cursor(run, frame, position, state)
        if Op.IRETURN <= instruction.op <= Op.RETURN:
            return [Edge(block, None, state, operands)]
        if isinstance(instruction, Jump | Switch):
            following = list(branches(step, block, instruction, operands))
            break
        transfer = _TRANSFERS.get(instruction.op)
        try:
            values[ssa.Result(position)] = transfer and transfer(step, instruction, operands)
        except UnreachableError:
            return []
    following = [each for each in following if run.memory.solver.allows(state.facts, each.facts)]
    edges = []
    for branch in following:
        own = state if branch is following[-1] else state.copy()
        edges += _edges(run, frame, block, own, branch, forest.ssa.exits[block])
    return edges


def _edges(
    run: RunState,
    frame: Activation,
    block: Block,
    state: HeapState,
    branch: Branch,
    slots: Sequence[ssa.Value | None],
) -> list[Edge]:
    """No edge if the branch can only lead to a `throw`: such code is most of some methods."""
    forest = frame.forest
    if branch.target in forest.must_throw:
        positions = sorted(forest.throw_paths([branch.target], handlers=True))
        run.events.append(ThrowPath(frame, positions))
        return []
    state.assume(branch.facts)
    inputs = (slots[phi.slot] for phi in forest.phis[branch.target])
    values: list[Value] = [frame.values.get(each) if each else None for each in inputs]
    return [Edge(block, branch.target, state, values, branch.test)]
