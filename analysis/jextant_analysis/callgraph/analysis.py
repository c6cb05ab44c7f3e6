"""Reads and links a program, and builds its call graphs on demand."""

from collections.abc import Callable, Sequence
from pathlib import Path

from jextant_analysis.callgraph import hierarchy, paths
from jextant_analysis.callgraph.evidence import locate, with_evidence
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.metrics import Metrics
from jextant_analysis.callgraph.names import GraphNames
from jextant_analysis.callgraph.open_calls import open_calls
from jextant_analysis.callgraph.points_to import points_to
from jextant_analysis.callgraph.reaching_types import dta, vta
from jextant_analysis.callgraph.result import Algorithm, CallGraph
from jextant_analysis.matching import read_related
from jextant_analysis.program.loader import catalogue_of, load_program
from jextant_bytecode.archives import open_archives
from jextant_bytecode.facts import read_facts
from jextant_bytecode.names import binary_name
from jextant_bytecode.progress import Progress, silent


class CallGraphs:
    """The call graphs of one program. Each is made when it is first needed."""

    def __init__(
        self,
        inputs: Sequence[Path],
        main: str,
        libraries: Sequence[Path] = (),
        profiles: Sequence[Path] = (),
        progress: Progress = silent,
    ):
        self._main, self._progress = binary_name(main), progress
        with open_archives([*inputs, *libraries]) as archives:
            profile = read_related(archives[: len(inputs)], profiles)
            facts = read_facts(archives[: len(inputs)], archives[len(inputs) :], progress)
        progress("Linking")
        catalogue = catalogue_of(facts, main, profile)
        del facts
        program = load_program(catalogue, main, profile)
        self._evidence = locate(catalogue, program, profile)
        self.program = program = with_evidence(program, self._evidence) if profiles else program
        self._made: dict[Algorithm, Graph] = {}
        self._makers: dict[Algorithm, Callable[[], Graph]] = {
            Algorithm.CHA: lambda: hierarchy.cha(program),
            Algorithm.RTA: lambda: hierarchy.pessimistic_rta(program, self[Algorithm.CHA]),
            Algorithm.ORTA: lambda: hierarchy.optimistic_rta(program),
            Algorithm.DTA: lambda: dta(program, self[Algorithm.CHA]),
            Algorithm.VTA: lambda: vta(program, self[Algorithm.CHA]),
            Algorithm.ORTA_VTA: lambda: vta(program, self[Algorithm.ORTA]),
            Algorithm.VTA_VTA: lambda: vta(program, self[Algorithm.VTA]),
            Algorithm.POINTS_TO: lambda: points_to(program, self[Algorithm.ORTA]),
        }

    def __getitem__(self, algorithm: Algorithm) -> Graph:
        if algorithm not in self._made:
            self._progress(f"Solving {algorithm}")
            self._made[algorithm] = self._makers[algorithm]()
        return self._made[algorithm]

    def result(
        self, algorithm: Algorithm, *, compare: bool = False, why: str | None = None
    ) -> CallGraph:
        program = self.program
        goals = None if why is None else paths.goals_named(program, why)
        graph = self[algorithm]
        is_open = open_calls(program, graph)
        metrics = Metrics(program, self[Algorithm.CHA], self._evidence)
        measurements = []
        for each in Algorithm if compare else dict.fromkeys([Algorithm.CHA, algorithm]):
            opens = is_open if each is algorithm else None
            if opens is None and compare and metrics.observed is not None:
                opens = open_calls(program, self[each])
            measurements.append(metrics.of(each, self[each], opens))

        names = GraphNames(program, graph)
        text, damaged = program.facts.symbols, program.facts.damaged
        return CallGraph(
            algorithm=algorithm,
            main=self._main,
            methods=names.methods,
            input_methods=names.of_inputs(),
            sites=tuple(names.sites(is_open)),
            unreachable=names.unreachable(),
            missing=names.missing(),
            damaged={
                binary_name(text[name]): text[cause]
                for name, cause in zip(damaged.name, damaged.cause, strict=True)
            },
            measurements=tuple(measurements),
            observed=metrics.observed,
            path=None if goals is None else paths.shortest_path(program, graph, names, goals),
        )
