"""The type propagation graph of a call graph: an edge for each assignment that it allows.

A field is one node, whatever object holds it. Calls with the same several targets meet in a *hub*,
a set of nodes like those of a method, so the edges are the calls plus the targets, not their
product.

Variables that may be the same array share one node for its elements. They are those that a chain
of assignments joins, in either direction. The paper instead makes such assignments run both ways,
which merges the variables themselves.
"""

from dataclasses import dataclass

import numpy as np

from jextant_analysis.arrays import components, marked, offsets, ranges, reached
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import Edges, HeapAccesses, LinkedProgram
from jextant_bytecode.facts.tables import NONE, Ints, Provenance


@dataclass(frozen=True, eq=False)
class Flows:
    """`types` covers the program's nodes, then those of hubs and of elements."""

    sources: Ints
    targets: Ints
    types: Ints


def call_edges(program: LinkedProgram, rows: Ints, frames: Ints, arities: Ints) -> Edges:
    """The edges for the arguments and the result of each call, but not for its receiver."""
    calls = program.facts.calls
    attached = ~program.detached[rows]
    rows, frames, arities = rows[attached], frames[attached], arities[attached]
    places, numbers = ranges(np.zeros(len(rows), int), np.minimum(calls.arity[rows], arities))
    arguments = program.facts.arguments.variable[calls.first_argument[rows][places] + numbers]
    methods = calls.method[rows]
    given = Edges(methods[places], arguments, frames[places] + 2 + numbers)
    returned = Edges(methods, frames, calls.result[rows])
    return Edges.joined(
        [given.where(given.source != NONE), returned.where(returned.target != NONE)]
    )


def receiver_edges(program: LinkedProgram, rows: Ints, frames: Ints) -> Edges:
    calls = program.facts.calls
    edges = Edges(calls.method[rows], calls.receiver[rows], frames + 1)
    return edges.where(edges.source != NONE)


def flows_of(program: LinkedProgram, graph: Graph, merged: Ints | None = None) -> Flows:
    """`merged` maps each of the program's nodes to the representative of its class of nodes."""
    accesses = program.accesses.where(graph.reachable[program.accesses.method])
    fields = accesses.where(accesses.field != NONE)
    elements = accesses.where(accesses.field == NONE)
    of_calls, count = _through_calls(program, graph)
    copies = program.copies.where(graph.reachable[program.copies.method])
    edges = Edges.joined([copies, fields.edges(fields.field), *of_calls])
    types = np.full(count + len(elements), program.types.object, np.int32)
    types[: len(program.node_types)] = program.node_types
    same = np.arange(len(types), dtype=np.int32)
    if merged is not None:
        same[: len(merged)] = merged
    contents = count + _alias_classes(program, graph, edges, elements, types, same)
    edges = Edges.joined([edges, elements.edges(contents)])
    return Flows(edges.source, edges.target, types)


def _through_calls(program: LinkedProgram, graph: Graph) -> tuple[list[Edges], int]:
    """The edges, and the number of nodes with those of the hubs."""
    methods, empty = program.facts.methods, program.method_count
    hubs = empty + 1 + np.flatnonzero(marked(graph.choice, len(graph.targets))[empty + 1 :])
    places, targets = graph.targets.expand(hubs)
    arities = np.zeros(len(graph.targets), np.int32)
    arities[:empty] = methods.arity
    np.maximum.at(arities, hubs[places], methods.arity[targets])
    starts = len(program.node_types) + offsets(arities[hubs] + 2)
    frames = np.zeros(len(graph.targets), np.int32)
    frames[:empty], frames[hubs] = methods.frame, starts[:-1]

    rows = np.flatnonzero(graph.choice != empty)
    chosen = graph.choice[rows]
    pairs, slots = ranges(np.ones(len(targets), int), methods.arity[targets] + 1)
    hub_frames, target_frames = starts[places], methods.frame[targets]
    edges = [
        call_edges(program, rows, frames[chosen], arities[chosen]),
        receiver_edges(program, rows, frames[chosen]),
        Edges(targets[pairs], hub_frames[pairs] + slots, target_frames[pairs] + slots),
        Edges(targets, target_frames, hub_frames),
    ]
    return edges, int(starts[-1])


def _alias_classes(
    program: LinkedProgram,
    graph: Graph,
    edges: Edges,
    elements: HeapAccesses,
    types: Ints,
    same: Ints,
) -> Ints:
    """The alias class of each access to elements: accesses that may share an array share one."""
    may_hold = program.types.may_hold_references[types]
    links = edges.where(may_hold[edges.source] & may_hold[edges.target])
    objects = program.objects.where(graph.reachable[program.objects.method])
    objects = objects.where(program.types.holds_references[objects.type])
    # An assignment joins nothing unless it is on the way from an array to a use of it.
    loaded, stored = (elements.value[elements.is_store == each] for each in (0, 1))
    origins = same[np.concatenate([objects.variable, loaded, program.unknowns])]
    sources, targets = same[links.source], same[links.target]
    is_fed = reached(sources, targets, len(types), origins)
    is_used = reached(targets, sources, len(types), same[np.append(elements.base, stored)])
    links = links.where(is_fed[sources] & is_used[targets])
    # Points-to analysis has one object for all the JDK's arrays of a type, and must be no coarser.
    objects = objects.where(program.method_origins[objects.method] == Provenance.JDK)
    first = np.zeros(len(program.types), int)
    first[objects.type] = objects.variable
    # An element may be an array too, so each access gets a node that stands for what it finds.
    found = len(types) - len(elements) + np.arange(len(elements))
    nested = may_hold[elements.value]
    left = np.concatenate([links.source, objects.variable, elements.value[nested]])
    right = np.concatenate([links.target, first[objects.type], found[nested]])
    _, labels = components(same[left], same[right], len(types), "weak")
    kept, places = np.unique(labels[np.append(same[elements.base], found)], return_inverse=True)
    bases, contents, count = places[: len(elements)], places[len(elements) :], len(kept)
    while True:
        one = np.zeros(count, int)
        one[bases] = contents
        fewer, labels = components(contents, one[bases], count, "weak")
        if fewer == count:
            return np.unique(bases, return_inverse=True)[1]
        bases, contents, count = labels[bases], labels[contents], fewer
