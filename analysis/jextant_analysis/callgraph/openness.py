"""Which calls of a graph may run code that the analysis has not seen.

Objects of unknown classes come from missing or native code, and from reflection on what is not a
constant. They are followed along the graph's own assignments, as one *token* for each type that
they may have: a variable where they arise gets the tokens of all its subtypes, and casts narrow
these down. What an unknown object returns is unknown in turn, and so are its elements, and those
of its fields that unseen code may have set.
"""

import numpy as np

from jextant_analysis.arrays import Lists, marked
from jextant_analysis.callgraph.flows import flows_of
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import Program
from jextant_analysis.solvers.masks import Masks, in_rank_order
from jextant_analysis.solvers.worklist import Worklist
from jextant_bytecode.classes import FINAL
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Origin

_THROWABLE = "java/lang/Throwable"


def open_calls(program: Program, graph: Graph) -> Bools:
    calls, types = program.facts.calls, program.types
    is_live = graph.reachable[calls.method]
    found = is_live & (program.opaque | graph.calls_any(program.foreign))
    rows = np.flatnonzero(is_live & (program.group != NONE))
    groups, receivers = program.group[rows], calls.receiver[rows]
    declared, counts = program.dispatch.type[groups], graph.target_counts[rows]
    is_outside = program.method_origins[calls.method] != Origin.JDK
    sources = program.unknowns[graph.reachable[program.facts.variables.method[program.unknowns]]]

    # The JDK's own reflection is not followed, so a call with no target is no proof of dead code.
    is_unknown = (counts == 0) & ((types.origin[declared] == Origin.JDK) | (len(sources) > 0))
    given = program.node_types[receivers]
    is_unknown |= types.is_incomplete[given] & ~types.is_subtype(given, declared)
    is_unknown &= is_outside[rows]
    if len(sources) or (found & is_outside).any() or _has_incomplete_code(program, graph):
        is_caught = _is_exception(program, receivers)
        results = calls.result[rows[is_caught & is_outside[rows]]]
        results = results[(results != NONE) & ~_is_exception(program, results)]
        holds = _holds_unknown(program, graph, np.append(sources, results), rows)
        is_unknown |= is_caught | holds[receivers]
    has_all = counts == program.dispatch.options.sizes[groups]
    found[rows] |= is_unknown & ~(_is_sealed(program)[declared] & has_all)
    return found


def _has_incomplete_code(program: Program, graph: Graph) -> bool:
    owners = program.types.of_class[program.facts.methods.owner[graph.reachable]]
    return bool(program.types.is_incomplete[owners].any())


def _is_exception(program: Program, variables: Ints) -> Bools:
    """Unknown code may throw anything. Tokens would carry that through every collection, since
    the JDK puts exceptions in lists, so the type decides for all that is not newly made."""
    types, given = program.types, program.node_types[variables]
    is_new = marked(program.objects.variable, len(program.node_types))[variables]
    return types.is_subtype(given, np.full_like(given, types.named(_THROWABLE))) & ~is_new


def _hides_supertype(program: Program, sources: Ints, targets: Ints) -> Bools:
    """Whether values with a missing supertype move to a type that does not show it. Filters would
    then drop them at a cast that succeeds."""
    types = program.types
    found = types.is_incomplete[sources]
    rows = np.flatnonzero(found)
    sources, targets = sources[rows], targets[rows]
    is_related = types.is_subtype(sources, targets) | types.is_subtype(targets, sources)
    found[rows] = ~(is_related & types.is_incomplete[targets])
    return found


def _holds_unknown(program: Program, graph: Graph, sources: Ints, virtual: Ints) -> Bools:
    types, flows = program.types, flows_of(program, graph)
    hidden = _hides_supertype(program, flows.types[flows.sources], flows.types[flows.targets])
    sources = np.concatenate([sources, flows.targets[hidden]])
    inputs, outputs = _gates(program, graph, virtual)
    ends = [flows.sources, flows.targets, sources, inputs, outputs]
    receivers = program.facts.calls.receiver[virtual]
    used = marked(np.concatenate([*ends, receivers]), len(flows.types))
    node = np.cumsum(used, dtype=np.int32) - 1
    every = int(used.sum())
    tokens = _tokens(program, graph)
    watched = marked(node[np.append(inputs, receivers)], every + 1)
    work = Worklist(np.append(flows.types[used], types.object), Masks.of(types, tokens), watched)
    work.connect(node[flows.sources], node[flows.targets])
    work.add(np.full(len(tokens), every), np.arange(len(tokens)))
    gates, holds = Lists.of(node[inputs], every + 1, node[outputs]), np.zeros(every + 1, bool)
    arising = node[sources]
    while len(arising) or not work.is_settled:
        work.connect(np.full(len(arising), every), arising)
        work.sweep()
        changed = work.changed()
        arising = gates.expand(changed[~holds[changed]])[1]
        holds[changed] = True
    found: Bools = holds[node] & used
    return found


def _tokens(program: Program, graph: Graph) -> Ints:
    """The types that code outside the JDK uses, but for the JDK's final classes."""
    types, variables = program.types, program.facts.variables
    is_outside = graph.reachable & (program.method_origins != Origin.JDK)
    used = program.node_types[: len(variables)][is_outside[variables.method]]
    called = program.dispatch.type[program.group[is_outside[program.facts.calls.method]]]
    chosen = in_rank_order(types, np.concatenate([used, called, [types.object]]))
    is_closed = (types.access & FINAL != 0) & (types.origin == Origin.JDK)
    return np.compress(~is_closed[chosen] | types.holds_references[chosen], chosen)


def _gates(program: Program, graph: Graph, virtual: Ints) -> tuple[Ints, Ints]:
    """Pairs of variables: if the first may hold an unknown object, so may the second."""
    facts, types = program.facts, program.types
    calls = facts.calls.where(virtual[facts.calls.result[virtual] != NONE])
    loads = program.accesses.where(graph.reachable[program.accesses.method])
    is_exposed = _is_set_unseen(program, graph)[loads.field]
    loads = loads.where((loads.is_store == 0) & ((loads.field == NONE) | is_exposed))
    # A cast to an unrelated type succeeds for a class that has both, and that has no token.
    copies = program.copies.where(graph.reachable[program.copies.method])
    copies = copies.where(program.method_origins[copies.method] != Origin.JDK)
    before, after = program.node_types[copies.source], program.node_types[copies.target]
    casts = copies.where(~types.is_subtype(before, after) & ~types.is_subtype(after, before))
    return (
        np.concatenate([calls.receiver, loads.base, casts.source]),
        np.concatenate([calls.result, loads.value, casts.target]),
    )


def _is_set_unseen(program: Program, graph: Graph) -> Bools:
    """The nodes of the fields, outside the JDK, that unreachable code sets, or none."""
    facts, accesses = program.facts, program.accesses
    stores = accesses.where((accesses.is_store == 1) & (accesses.field != NONE))
    fields, is_seen = stores.field - len(facts.variables), graph.reachable[stores.method]
    count = len(facts.fields)
    is_unseen = marked(fields[~is_seen], count) | ~marked(fields, count)
    is_outside = facts.classes.origin[facts.fields.owner] != Origin.JDK
    return marked(
        len(facts.variables) + np.flatnonzero(is_unseen & is_outside), len(program.node_types)
    )


def _is_sealed(program: Program) -> Bools:
    """The types that no unknown class can extend."""
    types, permitted = program.types, program.facts.permitted
    owners, heirs = types.of_class[permitted.owner], types.of_symbol[permitted.name]
    is_sealed: Bools = (types.access & FINAL != 0) | marked(owners, len(types))
    is_sealed[types.missing] = False
    while (leaks := owners[is_sealed[owners] & ~is_sealed[heirs]]).size:
        is_sealed[leaks] = False
    return is_sealed
