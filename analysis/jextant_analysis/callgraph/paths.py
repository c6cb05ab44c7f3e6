"""Why a method is reachable: a shortest chain of calls to it."""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from jextant_analysis import arrays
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
    calls, edges = program.facts.calls, arrays.graph(*graph.edges(program))
    for start in (program.main, program.root):
        order, before = breadth_first_order(edges, start)
        found = order[np.isin(order, goals)]
        if not len(found):
            continue
        method = int(found[0])
        steps = [PathStep(names.method(method), None)]
        while method != start and (caller := int(before[before[method]])) != program.root:
            choice = before[method] - program.method_count
            rows = np.flatnonzero((calls.method == caller) & (graph.choice == choice))
            has_site = len(rows) and calls.index[rows[0]] != NONE
            steps.append(PathStep(names.method(caller), names.site(rows[0]) if has_site else None))
            method = caller
        return tuple(reversed(steps))
    return ()
