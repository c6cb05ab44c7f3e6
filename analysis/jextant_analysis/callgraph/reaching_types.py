"""Variable-type and declared-type analysis: which classes reach each receiver."""

import numpy as np

from jextant_analysis.arrays import Lists, distinct_pairs
from jextant_analysis.callgraph.flows import flows_of
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import LinkedProgram
from jextant_analysis.solvers.jit import compiled
from jextant_analysis.solvers.masks import AT, HIGH, LOW, Masks, Words, any_bit, in_rank_order
from jextant_analysis.solvers.one_pass import TypedEdges, solve
from jextant_bytecode.facts.tables import NONE, Ints


def vta(program: LinkedProgram, conservative: Graph) -> Graph:
    """Every variable is a node."""
    return _refine(program, conservative, None, program.node_types)


def dta(program: LinkedProgram, conservative: Graph) -> Graph:
    """All variables of one declared type are one node. One with no known type keeps its own."""
    facts, types = program.facts, program.types
    symbols = np.append(facts.variables.declared, facts.fields.type)
    declared, nodes = types.of_symbol[symbols], np.arange(len(symbols), dtype=np.int32)
    one = np.zeros(len(types), np.int32)
    one[declared[symbols != NONE]] = nodes[symbols != NONE]
    # The code may show a narrower type than the declared one, which this analysis must not use.
    limits = np.where(declared == program.node_types, declared, types.object)
    return _refine(program, conservative, np.where(symbols == NONE, nodes, one[declared]), limits)


def _refine(
    program: LinkedProgram, conservative: Graph, merged: Ints | None, limits: Ints
) -> Graph:
    """`merged` is each node's representative, and `limits` the type that filters its answer."""
    types, dispatch, calls = program.types, program.dispatch, program.facts.calls
    flows = flows_of(program, conservative, merged)
    node = np.arange(len(flows.types), dtype=np.int32)
    if merged is not None:
        node[: len(merged)] = merged
    objects = program.objects.where(conservative.reachable[program.objects.method])
    classes = in_rank_order(types, objects.type)
    bits = np.full(len(types), NONE)
    bits[classes] = np.arange(len(classes))
    masks = Masks.of(types, classes)
    ends = (flows.sources, flows.targets)
    edges = TypedEdges(*(node[end] for end in ends), *(flows.types[end] for end in ends))
    node_types = flows.types if merged is None else None
    del flows, ends
    seeds = node[objects.variable], bits[objects.type]
    solution = solve(edges, len(node), *seeds, masks, node_types)

    rows = np.flatnonzero((program.group != NONE) & conservative.reachable[calls.method])
    receivers = calls.receiver[rows]
    sets, filters, views = distinct_pairs(solution.set_of_node[node[receivers]], limits[receivers])
    groups, views, places = distinct_pairs(program.group[rows], views)
    starts, options = _select(
        np.stack([groups, sets[views], filters[views]], axis=1),
        dispatch.classes.starts,
        bits[dispatch.classes.values],
        dispatch.selected,
        solution.sets.spans,
        solution.sets.words,
        masks.spans,
        masks.words,
        int(dispatch.options.sizes[groups].sum()),
    )
    chosen = np.full(len(calls), NONE)
    chosen[rows] = places
    filled = None
    if merged is None:
        is_filled = any_bit(solution.sets.spans, solution.sets.words)
        filled = is_filled[solution.set_of_node[: len(limits)]]
    return Graph.of(program, Lists(starts, dispatch.options.values[options]), chosen, filled)


@compiled
def _select(
    queries: Ints,
    starts: Ints,
    bits: Ints,
    selected: Ints,
    sets: Ints,
    set_words: Words,
    masks: Ints,
    mask_words: Words,
    room: int,
) -> tuple[Ints, Ints]:
    """For each group, set and type, the options that the classes in both select."""
    ends, options = np.zeros(len(queries) + 1, np.int64), np.empty(room, np.int64)
    last_for = np.zeros(len(selected), np.int64)
    count = 0
    for place in range(len(queries)):
        group, given, type_ = queries[place, 0], queries[place, 1], queries[place, 2]
        low = max(sets[given, LOW], masks[type_, LOW])
        high = min(sets[given, HIGH], masks[type_, HIGH])
        for row in range(starts[group], starts[group + 1]):
            word = bits[row] >> 6
            if low <= word < high and last_for[selected[row]] <= place:
                both = set_words[sets[given, AT] + word] & mask_words[masks[type_, AT] + word]
                if both >> np.uint64(bits[row] & 63) & np.uint64(1):
                    last_for[selected[row]] = place + 1
                    options[count] = selected[row]
                    count += 1
        ends[place + 1] = count
    return ends, options[:count]
