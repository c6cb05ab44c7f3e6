"""Which variables may hold an exception of an unknown class.

Unknown code may throw anything, but only to the handlers of its transitive callers. If those only
print or rethrow what they catch, the exception goes no further than the code that prints it.
Otherwise it may be stored, and thrown again anywhere.

The tokens of `unknowns` would carry exceptions through every collection, since the JDK puts them in
lists. So only variables of exception types count.
"""

import numpy as np

from jextant_analysis.arrays import marked, ranges, reached
from jextant_analysis.callgraph.flows import Flows
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Provenance

_THROWABLE = "java/lang/Throwable"
_PRINTING = ("printStackTrace.", "getMessage.()", "getLocalizedMessage.()", "toString.()")
_LAST_RESORT = "uncaughtException.(Ljava/lang/Thread;Ljava/lang/Throwable;)V"


def is_exception(program: LinkedProgram, variables: Ints) -> Bools:
    """Marks the variables of an exception type, except those that hold a new object."""
    types, given = program.types, program.node_types[variables]
    is_new = marked(program.objects.variable, len(program.node_types))[variables]
    return types.is_subtype(given, np.full_like(given, types.named(_THROWABLE))) & ~is_new


def reached_by_exceptions(
    program: LinkedProgram, graph: Graph, flows: Flows, raising: Ints
) -> Bools:
    """The nodes that an exception may reach which starts in one of the `raising` methods."""
    callers, callees, count = graph.edges(program)
    throwing = reached(callees, callers, count, raising)
    copies = program.copies
    caught = copies.target[(copies.source == program.thrown) & throwing[copies.method]]
    in_handlers = caught[program.facts.variables.method[caught] != program.root]
    if _is_passed_on(program, graph)[in_handlers].any() or _has_last_resort(program, graph):
        return np.ones(len(flows.types), bool)
    is_kept = flows.sources != program.thrown
    return reached(flows.sources[is_kept], flows.targets[is_kept], len(flows.types), caught)


def _is_passed_on(program: LinkedProgram, graph: Graph) -> Bools:
    """The variables whose value is returned, or has another use than to be thrown or printed."""
    facts, copies, accesses = program.facts, program.copies, program.accesses
    calls = facts.calls.where(graph.reachable[facts.calls.method])
    signatures = np.unique(calls.signature).tolist()
    printing = [each for each in signatures if facts.symbols[each].startswith(_PRINTING)]
    is_local = (copies.source < len(facts.variables)) & (copies.target < len(facts.variables))
    local = copies.where(is_local & graph.reachable[copies.method])
    used = np.concatenate(
        [
            facts.methods.frame,
            copies.source[~is_local & (copies.target != program.thrown)],
            accesses.base,
            accesses.value[accesses.is_store == 1],
            facts.arguments.variable[ranges(calls.first_argument, calls.arity)[1]],
            calls.receiver[~np.isin(calls.signature, printing)],
        ]
    )
    return reached(local.target, local.source, len(program.node_types), used[used != NONE])


def _has_last_resort(program: LinkedProgram, graph: Graph) -> bool:
    """Whether the program has a handler of its own for uncaught exceptions."""
    facts = program.facts
    own = facts.methods.signature[graph.reachable & (program.method_origins != Provenance.JDK)]
    return any(facts.symbols[each] == _LAST_RESORT for each in np.unique(own).tolist())
