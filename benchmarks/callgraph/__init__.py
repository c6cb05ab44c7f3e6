"""Measures `jextant callgraph` beside Soot, against a longer run, and on growing programs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from benchmarks.callgraph import copies, graphs, spark, targets
from benchmarks.callgraph.graphs import Graph, SharedSites
from benchmarks.callgraph.targets import Side
from benchmarks.harness.jvms import Jvm, choose_jvm
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output, RealPrograms, subset
from benchmarks.harness.processes import Cost
from benchmarks.harness.programs import TRAINING_SEED, Program, build, build_real, original_jars
from benchmarks.harness.results import Results, Row, at_most
from benchmarks.harness.workspace import record
from jextant_bytecode.archives import open_archive
from jextant_bytecode.names import binary_name
from jextant_profiler.jxp import read_profiles

_COST = ("Seconds", "Peak MB")
_SHARED = ("Sites", "Open", "Soot's edges", "Ours, with open sites", "Ours, as held")
_REMOVED = ("Methods removed", "Edges removed", "Sites resolved")
_COMPARED = (
    *_REMOVED,
    *(f"{each} in the inputs" for each in _REMOVED),
    "Calls with one target",
    "And not open",
    "One target in the profile",
)


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    only: Annotated[list[str], subset(("programs", "soot", "growth"), "soot includes programs.")]
    output: Output = BUILD / "callgraph"


def measure(options: Options, results: Results) -> None:
    jvm, with_soot = choose_jvm(), "soot" in options.only
    results.conditions["JDK"] = jvm.version
    if with_soot:
        results.conditions["Soot"] = f"{spark.VERSION}, with {spark.HEAP}"
        spark.install(jvm)
    if with_soot or "programs" in options.only:
        comparison = _Comparison(jvm, results)
        for program in build_real(options.programs):
            with results.step(f"{program.name}: recording, and all the algorithms"):
                comparison.measure(program, with_soot=with_soot)
        comparison.measure_cold()
    if "growth" in options.only:
        build([copies.PROGRAM])
        with results.step(f"VTA on copies of {copies.PROGRAM.name}"):
            _measure_growth(jvm, results)


class _Comparison:
    """Holds the programs' graphs against a longer run, against Soot's, and against each other."""

    def __init__(self, jvm: Jvm, results: Results):
        def table(title: str, *columns: str) -> list[Row]:
            return results.add_table(title, ["Program", "Algorithm", *columns])

        self._jvm, self._results = jvm, results
        self._soot_costs: defaultdict[str, dict[Program, Cost]] = defaultdict(dict)
        self._graphs = table("Cost and recall", *_COST, "Recall", "Methods", "Edges")
        self._cold = table("With cold caches", *_COST)
        self._executed = table("Executed edges", "Edges", "Only open", "Lost")
        self._shared = table("Edges into the application at shared sites", *_SHARED)
        self._algorithms = table("The algorithms compared, in percent", *_COMPARED)

    def measure(self, program: Program, *, with_soot: bool) -> None:
        def add_graph(analysis: str, cost: Cost, graph: Graph) -> Side:
            recall = graph.recall(run, classes)
            figures = (*_cost(cost), f"{recall:.1%}", graph.methods, graph.edges)
            self._graphs.append([program.name, analysis, *figures])
            return Side(cost, recall)

        jars = original_jars(program)
        hint, long = self._profile(program, "short"), self._profile(program, "long")
        record(self._jvm.original(program, 1, TRAINING_SEED), hint, exact=True)
        record(self._jvm.original(program, program.iterations), long, exact=True)
        classes, run = _classes(jars), read_profiles([long])
        # This also fills the caches for the runs that are timed.
        answer = graphs.analyse(jars, "cha", "--profile", hint, "--compare")
        self._algorithms += ([program.name, *row] for row in _compared(answer.document))
        cha = answer.graph(classes)
        for algorithm, mode in spark.MODES.items():
            answer = graphs.analyse(jars, algorithm, "--profile", hint)
            graph, executed = answer.graph(classes), answer.executed_edges(run)
            ours = add_graph(algorithm, answer.cost, graph)
            counts = (executed.total, executed.only_open, len(executed.lost))
            self._executed.append([program.name, algorithm, *counts])
            self._judge(program, algorithm, targets.against_run(algorithm, ours, executed))
            if with_soot:
                with self._results.step(f"{program.name}: Soot's {mode} mode"):
                    cost, theirs = spark.analyse(self._jvm, mode, jars, hint)
                    self._soot_costs[algorithm][program] = cost
                    soot = add_graph(f"Soot's {mode} mode", cost, theirs)
                    shared = graphs.shared_sites(graph, theirs, cha)
                    self._shared.append([program.name, algorithm, *_shared(shared)])
                    self._judge(program, algorithm, targets.against_soot(ours, soot, shared))

    def measure_cold(self) -> None:
        """Cold caches cost any program the same, so this takes the one where Soot is quickest."""
        for algorithm, costs in self._soot_costs.items():
            program, soot = min(costs.items(), key=lambda entry: entry[1].seconds)
            with self._results.step(f"{program.name}: {algorithm} with cold caches"):
                hint = ("--profile", self._profile(program, "short"))
                cost = graphs.analyse(original_jars(program), algorithm, *hint, cold=True).cost
                self._cold.append([program.name, algorithm, *_cost(cost)])
                misses = targets.costs(cost, soot, least_speedup=1)
                self._judge(program, f"{algorithm} with cold caches", misses)

    def _judge(self, program: Program, analysis: str, misses: Iterable[str]) -> None:
        self._results.add_misses(f"{program.name}, {analysis}: {miss}" for miss in misses)

    def _profile(self, program: Program, length: str) -> Path:
        return self._results.folder / f"{program.name}-{length}.jxp"


def _measure_growth(jvm: Jvm, results: Results) -> None:
    rows = results.add_table("Growth of VTA", ["Copies", "Reachable methods in them", *_COST])
    inputs = {n: copies.write_copies(jvm, n, results.folder / "copies") for n in copies.COUNTS}
    few, many, costs = min(inputs), max(inputs), {}
    # The first run only fills the caches.
    graphs.summarise(inputs[few], copies.MAIN, "vta")
    for count, jars in inputs.items():
        costs[count], methods = graphs.summarise(jars, copies.MAIN, "vta")
        rows.append([count, methods, *_cost(costs[count])])
    results.findings += [
        at_most("time grows", costs[many].seconds / costs[few].seconds, many / few),
        at_most("memory grows", costs[many].peak_bytes / costs[few].peak_bytes, many / few),
    ]


def _cost(cost: Cost) -> Row:
    return f"{cost.seconds:.1f}", round(cost.peak_bytes / 1e6)


def _shared(shared: SharedSites) -> Row:
    ratios = (f"{n / shared.theirs:.2f}×" for n in (shared.ours_with_open, shared.ours))
    return shared.sites, shared.open, shared.theirs, *ratios


def _compared(document: Mapping[str, Any]) -> Iterator[Row]:
    """A row for each algorithm in the JSON of `jextant callgraph --compare`."""
    for each in document["measurements"]:
        shares = [*_removed(each["program"]), *_removed(each["inputs"])]
        shares += [each["monomorphic"], each["proven"], document["observed"]]
        yield each["algorithm"], *(round(100 * share) for share in shares)


def _removed(size: Mapping[str, int]) -> tuple[float, float, float]:
    """The shares of CHA's methods, edges and polymorphic sites that a graph does without."""
    return (
        size["methods_removed"] / (size["methods"] + size["methods_removed"]),
        size["edges_removed"] / (size["edges"] + size["edges_removed"]),
        (size["resolved"] + size["eliminated"]) / size["polymorphic_sites"],
    )


def _classes(jars: Sequence[Path]) -> set[str]:
    names: set[str] = set()
    for jar in jars:
        with open_archive(jar) as archive:
            names.update(binary_name(entry.name) for entry in archive.classes)
    return names
