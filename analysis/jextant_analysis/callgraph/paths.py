"""Why a method is reachable: a shortest chain of calls to it."""

import numpy as np

from jextant_analysis.arrays import Lists, first_seen
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.names import GraphNames, is_input
from jextant_analysis.callgraph.result import PathStep
from jextant_analysis.program.catalogue import Catalogue
from jextant_analysis.program.loader import nearest
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.errors import InputError
from jextant_bytecode.facts.tables import NONE, Ints
from jextant_bytecode.names import binary_name, internal_name


def methods_named(catalogue: Catalogue, program: LinkedProgram, wanted: str) -> Ints:
    """`pkg.Class.method`, with or without a descriptor. A class of the inputs needs no package."""
    qualified, parenthesis, rest = wanted.partition("(")
    owner, _, name = qualified.rpartition(".")
    inputs = np.unique(program.facts.methods.owner[is_input(program)]).tolist()
    classes = list(map(catalogue.name, inputs))
    owners = [internal_name(owner)]
    if catalogue.row(owners[0]) is None:
        owners = [each for each in classes if each.endswith("/" + owners[0])]
    declared = [method for each in owners for method in catalogue.methods(each)]
    rows = [
        m.row for m in declared if m.name == name and m.descriptor.startswith(parenthesis + rest)
    ]
    if rows:
        return np.array(rows)
    if declared:
        known = {f"{binary_name(m.owner)}.{m.name}{m.descriptor * bool(rest)}" for m in declared}
        close = nearest(wanted, sorted(known))
    else:
        close = [f"{each}.{name}" for each in nearest(owner, list(map(binary_name, classes)))]
    advice = f"did you mean {' or '.join(close)}?" if close else "expected pkg.Class.method"
    raise InputError(f"{wanted}: no such method; {advice}")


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
