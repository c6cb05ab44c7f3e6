"""Propagates objects of unknown classes along the assignments of a call graph.

They come from missing or native code, and from reflection on what is not a constant. There is one
*token* for each type that they may have: a variable where they arise gets the tokens of all its
subtypes, and casts filter these. What an unknown object returns is unknown too, and so are its
elements, and those of its fields that unseen code may have set.
"""

import numpy as np

from jextant_analysis.arrays import Lists, first_seen, marked
from jextant_analysis.callgraph.flows import Flows
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import LinkedProgram
from jextant_analysis.solvers.masks import Masks, in_rank_order
from jextant_analysis.solvers.worklist import Worklist
from jextant_bytecode.classes import FINAL
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Provenance


class UnknownObjects:
    """`virtual` has the graph's virtual calls, and `origins` all that `follow` will be given."""

    def __init__(
        self, program: LinkedProgram, graph: Graph, flows: Flows, virtual: Ints, origins: Ints
    ):
        types, self._count = program.types, len(program.node_types)
        inputs, outputs = _implications(program, graph, virtual)
        ends = [flows.sources, flows.targets, origins, inputs, outputs]
        receivers = program.facts.calls.receiver[virtual]
        self._used = used = marked(np.concatenate([*ends, receivers]), len(flows.types))
        self._node = node = np.cumsum(used, dtype=np.int32) - 1
        self._every = every = int(used.sum())
        tokens = _tokens(program, graph)
        watched = marked(node[inputs], every + 1)
        masks = Masks.of(types, tokens)
        self._work = work = Worklist(np.append(flows.types[used], types.object), masks, watched)
        work.connect(node[flows.sources], node[flows.targets])
        work.add(np.full(len(tokens), every), np.arange(len(tokens)))
        self._implications = Lists.of(node[inputs], every + 1, node[outputs])
        self._has_arisen = np.zeros(every + 1, bool)
        hidden = _hides_supertype(program, flows.types[flows.sources], flows.types[flows.targets])
        self.follow(flows.targets[hidden])

    def follow(self, variables: Ints) -> Bools:
        """Adds variables where unknown objects arise. Returns the nodes that may hold one."""
        work, arising = self._work, self._node[variables]
        while len(arising := first_seen(self._has_arisen, arising)) or not work.is_settled:
            work.connect(np.full(len(arising), self._every), arising)
            work.sweep()
            arising = self._implications.expand(work.changed())[1]
        found: Bools = work.filled()[self._node] & self._used
        return found[: self._count]


def _hides_supertype(program: LinkedProgram, sources: Ints, targets: Ints) -> Bools:
    """Whether values with a missing supertype move to a type that does not show it. Filters would
    then drop them at a cast that succeeds."""
    types = program.types
    found = types.is_incomplete[sources]
    rows = np.flatnonzero(found)
    sources, targets = sources[rows], targets[rows]
    is_related = types.is_subtype(sources, targets) | types.is_subtype(targets, sources)
    found[rows] = ~(is_related & types.is_incomplete[targets])
    return found


def _tokens(program: LinkedProgram, graph: Graph) -> Ints:
    """The types that code outside the JDK uses, but for the JDK's final classes."""
    types, variables = program.types, program.facts.variables
    is_outside = graph.reachable & (program.method_origins != Provenance.JDK)
    used = program.node_types[: len(variables)][is_outside[variables.method]]
    called = program.dispatch.type[program.group[is_outside[program.facts.calls.method]]]
    chosen = in_rank_order(types, np.concatenate([used, called, [types.object]]))
    is_closed = (types.access & FINAL != 0) & (types.origin == Provenance.JDK)
    return np.compress(~is_closed[chosen] | types.holds_references[chosen], chosen)


def _implications(program: LinkedProgram, graph: Graph, virtual: Ints) -> tuple[Ints, Ints]:
    """Pairs of variables: if the first may hold an unknown object, so may the second."""
    facts, types = program.facts, program.types
    calls = facts.calls.where(virtual[facts.calls.result[virtual] != NONE])
    loads = program.accesses.where(graph.reachable[program.accesses.method])
    is_exposed = _is_set_unseen(program, graph)[loads.field]
    loads = loads.where((loads.is_store == 0) & ((loads.field == NONE) | is_exposed))
    # A cast to an unrelated type succeeds for a class that has both, and that has no token.
    copies = program.copies.where(graph.reachable[program.copies.method])
    copies = copies.where(program.method_origins[copies.method] != Provenance.JDK)
    before, after = program.node_types[copies.source], program.node_types[copies.target]
    casts = copies.where(~types.is_subtype(before, after) & ~types.is_subtype(after, before))
    return (
        np.concatenate([calls.receiver, loads.base, casts.source]),
        np.concatenate([calls.result, loads.value, casts.target]),
    )


def _is_set_unseen(program: LinkedProgram, graph: Graph) -> Bools:
    """Marks the fields outside the JDK that unreachable code sets, or that no code sets."""
    facts, accesses = program.facts, program.accesses
    stores = accesses.where((accesses.is_store == 1) & (accesses.field != NONE))
    fields, is_seen = stores.field - len(facts.variables), graph.reachable[stores.method]
    count = len(facts.fields)
    is_unseen = marked(fields[~is_seen], count) | ~marked(fields, count)
    is_outside = facts.classes.origin[facts.fields.owner] != Provenance.JDK
    return marked(
        len(facts.variables) + np.flatnonzero(is_unseen & is_outside), len(program.node_types)
    )
