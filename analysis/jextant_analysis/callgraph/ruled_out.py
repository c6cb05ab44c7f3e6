"""Which variables are empty because the program's own casts filter out every object.

    if (shape instanceof Square square) {   // Only circles get here,
      square.corner().move();               // so both calls are ruled out.
    }

A variable may also be empty because the analysis missed what fills it: the JDK's own reflection, or
a setter that only unknown code calls. So it is ruled out only if every path back from it ends at a
cast of objects that the analysis did see.
"""

import numpy as np

from jextant_analysis.arrays import marked, reached
from jextant_analysis.callgraph.flows import Flows
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import Edges, LinkedProgram
from jextant_bytecode.facts.tables import NONE, Bools, Provenance


def ruled_out(program: LinkedProgram, graph: Graph, flows: Flows, unknown: Bools) -> Bools:
    """The graph must tell which nodes are filled. `unknown` has those that an unknown object may
    reach, which passes casts that the known ones fail."""
    count, variables = len(program.node_types), len(program.facts.variables)
    assert graph.filled is not None
    is_empty = np.ones(len(flows.types), bool)
    is_empty[:count] = ~graph.filled

    # What is loaded from an object, or returned by a call with no target, depends on that object.
    uses = _uses(program, graph)
    is_passed = ~marked(uses.target, len(is_empty))[flows.targets]
    sources = np.append(flows.sources[is_passed], uses.source)
    targets = np.append(flows.targets[is_passed], uses.target)

    is_unexplained = ~marked(targets, len(is_empty))
    is_unexplained[:count] |= unknown
    is_unexplained[variables:count] = True
    is_unexplained[uses.target[~is_empty[uses.source]]] = True
    copies = program.copies.where(graph.reachable[program.copies.method])
    is_unexplained[copies.target[~is_empty[copies.source] & ~_is_own_cast(program, copies)]] = True
    is_unexplained[program.unknowns] = True
    starts, inner = np.flatnonzero(is_unexplained & is_empty), is_empty[sources] & is_empty[targets]
    found: Bools = is_empty & ~reached(sources[inner], targets[inner], len(is_empty), starts)
    return found[:count]


def _uses(program: LinkedProgram, graph: Graph) -> Edges:
    accesses, calls = program.accesses, program.facts.calls
    loads = accesses.where(graph.reachable[accesses.method] & (accesses.is_store == 0))
    is_idle = graph.reachable[calls.method] & (program.group != NONE) & (graph.target_counts == 0)
    idle = calls.where(is_idle & (calls.result != NONE))
    return Edges.joined(
        [
            Edges(loads.method, loads.base, loads.value),
            Edges(idle.method, idle.receiver, idle.result),
        ]
    )


def _is_own_cast(program: LinkedProgram, copies: Edges) -> Bools:
    """The JDK makes objects by reflection, of its own classes and of its factories' subclasses."""
    types = program.types
    before, after = program.node_types[copies.source], program.node_types[copies.target]
    is_own = types.origin != Provenance.JDK
    found: Bools = is_own[after] & (is_own[before] | (before == types.object))
    return found
