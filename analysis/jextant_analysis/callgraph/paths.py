"""Why a method is reachable: a shortest chain of calls to it."""

import numpy as np

from jextant_analysis.arrays import Lists, first_seen
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.names import GraphNames, is_input, name_parts
from jextant_analysis.callgraph.result import PathStep
from jextant_analysis.method_names import MethodName, methods_named
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.facts.tables import NONE, Ints
from jextant_bytecode.names import Method, internal_name


def goals_named(program: LinkedProgram, wanted: str) -> Ints:
    """The methods of that name. A class outside the inputs must be named in full."""
    types, owners = program.types, program.facts.methods.owner
    named = types.named(internal_name(MethodName.parse(wanted).owner))
    is_of_named = (types.of_class[owners] == named) & (named != types.missing)
    rows = np.flatnonzero(is_input(program) | is_of_named)
    methods = (Method(*parts) for parts in name_parts(program.facts, rows))
    known = dict(zip(methods, rows.tolist(), strict=True))
    return np.array([known[each] for each in methods_named(wanted, known)])


def shortest_path(
    program: LinkedProgram, graph: Graph, names: GraphNames, goals: Ints
) -> tuple[PathStep, ...]:
    """From `main` if there is one, or else from a method that the JVM or a profile starts."""
    for start in (program.main, program.root):
        goal, callers, rows = _search(program, graph, start, goals)
        if goal == NONE:
            continue
        steps = [PathStep(names.method(goal), None)]
        while goal != start and callers[goal] != program.root:
            row, goal = int(rows[goal]), int(callers[goal])
            has_site = row != NONE and program.facts.calls.index[row] != NONE
            steps.append(PathStep(names.method(goal), names.site(row) if has_site else None))
        return tuple(reversed(steps))
    return ()


def _search(
    program: LinkedProgram, graph: Graph, start: int, goals: Ints
) -> tuple[int, Ints, Ints]:
    """Breadth-first search. Returns the nearest goal, and each method's caller and call."""
    count, calls = program.method_count, program.facts.calls
    calls_in = Lists.of(calls.method, count)
    triggered = Lists.of(program.triggers.method, count, program.triggers.target)
    seen, expanded = np.zeros(count, bool), np.zeros(len(graph.targets), bool)
    callers, rows = np.full(count, NONE), np.full(count, NONE)
    call_of = np.zeros(len(graph.targets), int)
    level = first_seen(seen, np.array([start]))
    while len(level) and not seen[goals].any():
        made = calls_in.expand(level)[1]
        call_of[graph.choice[made[::-1]]] = made[::-1]
        choices = first_seen(expanded, graph.choice[made])
        by_call, called = graph.targets.expand(choices)
        by_method, started = triggered.expand(level)
        is_new = ~seen[started]
        callers[started[is_new]] = level[by_method[is_new]]
        is_new = ~seen[called]
        through = call_of[choices[by_call[is_new]]]
        callers[called[is_new]], rows[called[is_new]] = calls.method[through], through
        level = first_seen(seen, np.append(called, started))
    return int(next(iter(goals[seen[goals]]), NONE)), callers, rows
