"""The measurements of the paper's Table 3 and Figure 5. Monomorphic means one target."""

import numpy as np

from jextant_analysis.callgraph.evidence import ProfileEvidence
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.names import is_input, is_listed
from jextant_analysis.callgraph.result import Algorithm, GraphSize, Measurement
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.facts.tables import NONE, Bools
from jextant_profiler.morphism import targets
from jextant_profiler.profile import SiteProfile


class Metrics:
    def __init__(self, program: LinkedProgram, cha: Graph, evidence: ProfileEvidence):
        self._program, self._cha, self._evidence = program, cha, evidence
        self._inputs = is_input(program)
        in_inputs = self._inputs[program.facts.calls.method[evidence.rows]]
        self._calls = np.array([site.calls for site in evidence.sites], float) * in_inputs

    @property
    def observed(self) -> float | None:
        return self._share(np.array(list(map(_saw_one_target, self._evidence.sites)), bool))

    def of(self, algorithm: Algorithm, graph: Graph, is_open: Bools | None) -> Measurement:
        rows = self._evidence.rows
        has_one = graph.target_counts[rows] == 1
        return Measurement(
            algorithm,
            self._size(graph, is_listed(self._program)),
            self._size(graph, self._inputs),
            self._share(has_one),
            None if is_open is None else self._share(has_one & ~is_open[rows]),
        )

    def _share(self, sites: Bools) -> float | None:
        total = self._calls.sum()
        return float(self._calls[sites].sum() / total) if total else None

    def _size(self, graph: Graph, methods: Bools) -> GraphSize:
        calls = self._program.facts.calls
        counted = methods[calls.method] & (calls.index != NONE)
        before, after = self._cha.target_counts[counted], graph.target_counts[counted]
        reachable = int((graph.reachable & methods).sum())
        return GraphSize(
            methods=reachable,
            methods_removed=int((self._cha.reachable & methods).sum()) - reachable,
            edges=int(after.sum()),
            edges_removed=int(before.sum() - after.sum()),
            polymorphic_sites=int((before > 1).sum()),
            resolved=int((after[before > 1] == 1).sum()),
            eliminated=int((after[before > 1] == 0).sum()),
        )


def _saw_one_target(site: SiteProfile) -> bool:
    """A class whose target the agent could not work out may have one of its own."""
    unknown = sum(receiver.target is None for receiver in site.receivers)
    return len(targets(site)) + unknown == 1
