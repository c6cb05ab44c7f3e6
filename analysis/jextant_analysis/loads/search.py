"""Classifies the loads of one method.

    int a = p.x;  q.run();  int b = p.x;

The second load is redundant if the oracle finds that `run` neither changes `p.x` nor synchronizes.
"""

from collections.abc import Callable, Container, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache

from jextant_analysis.java_types import ARRAY_LOADS, PRIMITIVE_NAMES
from jextant_analysis.loads.availability import Availability, Problem
from jextant_analysis.loads.interference import Action, Binding, Interference, Location, Step
from jextant_analysis.loads.pre_candidates import PreCandidates
from jextant_analysis.loads.result import Load, Loads, Obstacle, Status
from jextant_analysis.loads.steps import LOADS, STORES, NamedMembers, find_steps
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Code, FieldAccess, Line, Simple
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.ir.structure import Structure
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import binary_name


@dataclass(frozen=True)
class Limits:
    """The facts and constraints that a rewrite gives the search. The keys are positions.

    Only a class that `is_stable` is sure to declare what it does here. A value passes only between
    accesses of one `view`, and not from or to one whose view is None. The `kept` loads stay.
    """

    is_stable: Callable[[str], bool] = lambda _: True
    bindings: Mapping[int, Binding] = field(default_factory=dict)
    view: Callable[[int], Hashable] = lambda _: True
    kept: Container[int] = ()


_NO_LIMITS = Limits()


def find_loads(
    linker: Linker,
    method: MethodInfo,
    ssa: Ssa,
    interference: Interference,
    limits: Limits = _NO_LIMITS,
) -> Loads:
    structure = Structure(ssa.graph)
    declarations = NamedMembers(linker, method, limits.is_stable)
    steps = list(find_steps(declarations, method, ssa, structure, limits.bindings))
    accesses = {
        position: item
        for position in sorted(ssa.operands)
        if isinstance(item := ssa.code.items[position], FieldAccess | Simple)
        if (item.op in LOADS or item.op in STORES) and position not in limits.bindings
    }
    volatile = {step.position for step in steps if step.action is Action.VOLATILE}
    views = {at: view for at in accesses if at not in volatile and (view := limits.view(at))}

    @cache
    def obstacle(step: Step, load: int) -> str | None:
        return interference.obstacle(step, Location(load, accesses[load]))

    found = Problem(ssa, structure, accesses, views, limits.kept, steps, obstacle).solve()
    candidates, lines = PreCandidates(found), _lines(ssa.code)
    loads = []
    for at, item in accesses.items():
        if item.op in LOADS:
            status = Status.VOLATILE if at in volatile else Status.KEPT
            load = Load(at, item, lines[at], _field_name(declarations, item), status)
            is_open = at in views and at not in limits.kept
            loads.append(_classified(load, found, candidates, lines) if is_open else load)
    return Loads(tuple(loads), structure)


def _classified(
    load: Load, found: Availability, candidates: PreCandidates, lines: list[int | None]
) -> Load:
    at = load.position
    load = replace(load, place=found.places[at])
    if at in found.redundant:
        sources = found.sources[at]
        is_stored = any(found.problem.accesses[each].op in STORES for each in sources)
        status = Status.FROM_STORE if is_stored else Status.FROM_LOAD
        source_lines = tuple(lines[each] for each in sources)
        return replace(load, status=status, sources=sources, source_lines=source_lines)
    loop = candidates.promotion_loop(at)
    if loop and not candidates.is_stored_in(at, loop):
        return replace(load, status=Status.INVARIANT, loop=loop)
    cause = candidates.obstacle(at)
    obstacle = cause and Obstacle(cause[0], lines[cause[0].position], cause[1])
    if candidates.is_partial(at):
        join = candidates.join(at)
        return replace(load, status=Status.PARTIAL, obstacle=obstacle, loop=loop, join=join)
    return replace(load, status=Status.BLOCKED if obstacle else Status.FIRST, obstacle=obstacle)


def _field_name(declarations: NamedMembers, load: FieldAccess | Simple) -> str:
    if isinstance(load, Simple):
        return PRIMITIVE_NAMES.get(ARRAY_LOADS[load.op], "Object") + "[]"
    declared = declarations.field(load)
    return f"{binary_name(declared.owner if declared else load.owner)}.{load.name}"


def _lines(code: Code) -> list[int | None]:
    lines: list[int | None] = []
    line = None
    for item in code.items:
        line = item.number if isinstance(item, Line) else line
        lines.append(line)
    return lines
