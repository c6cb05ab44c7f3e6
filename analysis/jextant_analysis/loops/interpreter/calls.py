"""Calls, and the class initializers that the JVM calls by itself."""

from collections.abc import Sequence
from dataclasses import replace

from jextant_analysis.loops.flow.source_names import simple_name
from jextant_analysis.loops.heap.meet import Arrival, merge
from jextant_analysis.loops.heap.state import HeapState, UnreachableError
from jextant_analysis.loops.heap.values import SiteKind, Value
from jextant_analysis.loops.interpreter.events import Activation, Risk
from jextant_analysis.loops.interpreter.models import find_model
from jextant_analysis.loops.interpreter.numbers import Transfer, between
from jextant_analysis.loops.interpreter.run import Cursor, reference
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import return_type
from jextant_bytecode.ir.instructions import Instruction, Invoke, InvokeDynamic
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.jdk_methods import is_plain_concatenation
from jextant_bytecode.linking.special_calls import special_ref

_TARGETS = 4
# Accessors and the like are followed further than the depth and the budget otherwise allow.
_SMALL = 32
_SMALL_DEPTH = 3
# Past these shares, the budget is kept for the code that is already entered. A method that has
# unknown callers gets a run of its own anyway, and is followed only for its caller's sake.
_SHARE = 0.5
_SHARE_OF_OPEN = 0.1

Choices = dict[MethodInfo, Value]


class InitializeFirstError(Exception):
    """Restarts the outermost loop with this initializer run before it, which is unobservable."""

    def __init__(self, initializer: MethodInfo):
        self.initializer = initializer


def _invoke(step: Cursor, call: Instruction, operands: Sequence[Value]) -> Value:
    assert isinstance(call, Invoke)
    program, arguments = step.run.world.program, list(operands)
    resolved = program.linker.resolve(call.ref)
    if call.op is not Op.INVOKESTATIC:
        arguments[0] = step.dereference(arguments[0])
    elif resolved:
        initialize(step, resolved.owner)
    choices = _choices(step, call, resolved, arguments) if resolved else None
    if choices and len(choices) == 1:
        declared = replace(call, owner=next(iter(choices)).owner)
        if program.classes.is_jdk(declared.owner) and (model := find_model(declared, arguments)):
            return model(step, call, arguments)
    if choices and all(_is_worth_following(step, each) for each in choices):
        return _dispatch(step, choices, arguments)
    callee = f"{simple_name(call.owner)}.{call.name}"
    step.barrier(f"it calls {callee}, which is not followed", Risk.CALL)
    step.run_unknown(arguments, tuple(choices or program.targets(call.ref)))
    return step.unknown(return_type(call.descriptor))


def _choices(
    step: Cursor, call: Invoke, resolved: MethodInfo, arguments: Sequence[Value]
) -> Choices | None:
    """The methods that may run, each with its first argument, or None if they are not known."""
    world, first = step.run.world, next(iter(arguments), None)
    program = world.program
    if call.op is Op.INVOKESPECIAL:
        ref = special_ref(program.hierarchy, step.point.frame.method.owner, call.ref)
        return {program.linker.resolve(ref) or resolved: first}
    if not program.linker.is_overridable(resolved, call.owner):
        return {resolved: first}
    receiver = reference(first)
    if any(target.site.kind is not SiteKind.NEW for target in receiver.targets):
        targets = program.targets(call.ref)
        is_known = world.is_closed_call(call.ref)
        return dict.fromkeys(targets, first) if is_known and len(targets) <= _TARGETS else None
    selected = [program.linker.select(each.site.type, resolved) for each in receiver.targets]
    if None in selected or len(set(selected)) > _TARGETS:
        return None
    pairs = list(zip(receiver.targets, selected, strict=True))
    return {
        method: receiver._replace(targets=tuple(each for each, run in pairs if run is method))
        for method in filter(None, selected)
    }


def _is_worth_following(step: Cursor, method: MethodInfo) -> bool:
    run, callers = step.run, [point.frame.method for point in step.point.stack()]
    if not run.world.program.is_own(method) or method in callers:
        return False
    share = _SHARE_OF_OPEN if method in run.world.open else _SHARE
    room = 0 if run.memory.solver.meter.has_spent(share) else run.depth
    if len(callers) > room + (_SMALL_DEPTH if method.code_size <= _SMALL else 0):
        return False
    forest = run.world.program.forest(method)
    return forest is not None and forest.is_reducible


def _dispatch(step: Cursor, choices: Choices, arguments: Sequence[Value]) -> Value:
    arrivals = []
    for method, first in choices.items():
        state = step.state if len(choices) == 1 else step.state.copy()
        arrivals += _enter(step, state, method, [first, *arguments[1:]])
    return _merge_returns(step, arrivals, "return")


def _enter(
    step: Cursor, state: HeapState, method: MethodInfo, values: Sequence[Value]
) -> list[Arrival]:
    run, forest = step.run, step.run.world.program.forest(method)
    assert forest is not None
    number = run.contexts.setdefault((step.key, method), len(run.contexts) + 1)
    is_judged = step.point.frame.is_judged and method not in run.world.open
    frame = Activation(method, forest, number, is_judged, step.point)
    frame.values.update(zip(forest.parameters, values, strict=False))
    if method.is_synchronized:
        Cursor(run, *step.point, state).synchronize(f"{method.name} takes a lock")
    return [Arrival(edge.state, edge.values) for edge in run.walk(run, frame, None, state)]


def _merge_returns(step: Cursor, arrivals: Sequence[Arrival], tag: str) -> Value:
    if not arrivals:
        raise UnreachableError
    state, values = merge(step.memory, (step.key, tag), arrivals)
    step.state.become(state)
    return next(iter(values), None)


def _dynamic(step: Cursor, call: Instruction, operands: Sequence[Value]) -> Value:
    assert isinstance(call, InvokeDynamic)
    type_, factory = return_type(call.site.descriptor), simple_name(call.site.bootstrap.owner)
    if is_plain_concatenation(call.site):
        return step.unknown_object(type_)
    step.barrier(f"it makes a dynamic call through {factory}", Risk.CALL)
    step.run_unknown(operands)
    return step.unknown(type_)


def initialize(step: Cursor, name: str) -> None:
    """The first use of a class runs its initializer, and this may be the first."""
    program, memory, state = step.run.world.program, step.memory, step.state
    if name in state.ready or not program.initialized_with(name):
        return
    classes, before = {info.name for info in program.hierarchy.superclasses(name)}, state.ready
    state.ready |= classes
    for initializer in program.initialized_with(name):
        owner = initializer.owner
        if owner not in (before if owner in classes else state.ready):
            # A caller may be initializing the class, and not have reached its interfaces yet.
            may_wait = owner not in classes and memory.is_exposed(state, memory.static(owner))
            run_initializer(step, initializer)
            state.ready -= {owner} if may_wait else set()


def run_initializer(step: Cursor, initializer: MethodInfo) -> None:
    run, state, memory = step.run, step.state, step.memory
    mark = memory.static(initializer.owner)
    # Only a run from `main` can know that it has not run yet.
    if not memory.is_exposed(state, mark) and _is_worth_following(step, initializer):
        if not memory.loops:
            state.ready |= {initializer.owner}
            state.escaped |= {mark}
            memory.changes.append(mark)
            _merge_returns(step, _enter(step, state, initializer, ()), initializer.owner)
            return
        if run.is_self_contained(initializer) and initializer not in run.refuted:
            raise InitializeFirstError(initializer)
    is_harmless = run.is_self_contained(initializer)
    if not is_harmless:
        name = simple_name(initializer.owner)
        step.barrier(f"it may run the initializer of {name}", Risk.INITIALIZER)
    if not is_harmless or not state.statics_escaped:
        step.run_unknown((), [initializer])
    state.ready |= {initializer.owner}


TRANSFERS: dict[Op, Transfer] = {
    **dict.fromkeys(between(Op.INVOKEVIRTUAL, Op.INVOKEINTERFACE), _invoke),
    Op.INVOKEDYNAMIC: _dynamic,
}
