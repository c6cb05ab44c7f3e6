"""Counts the real programs' redundant loads under three alias oracles, and times the analysis."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from time import thread_time
from unittest import mock

from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output, RealPrograms
from benchmarks.harness.programs import build_real, original_jars
from benchmarks.harness.results import Finding, Results
from jextant_analysis.effects import StrictOracle, TypeBasedOracle, world
from jextant_analysis.effects.analysis import has_loads
from jextant_analysis.effects.assignments import Assignments
from jextant_analysis.effects.checker import InternalOracle
from jextant_analysis.effects.declarations import Declarations
from jextant_analysis.effects.reflection import Reflection
from jextant_analysis.loads import Status, find_loads
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker

COST_LIMIT = 0.10
_REMOVABLE = {
    "redundancy elimination": (Status.FROM_LOAD, Status.PARTIAL, Status.INVARIANT),
    "copy propagation": (Status.FROM_STORE,),
}
# The functions that each phase of building an `InternalWorld` runs.
_PHASES: dict[str, list[tuple[object, str]]] = {
    "Graph": [(Assignments, "__init__"), (world, "read_method"), (Declarations, "program")],
    "Solving": [(world, "solution_by_site")],
    "Internal": [(Reflection, "see"), (world.InternalWorld, "_boundary"), (world, "classify")],
}


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    output: Output = BUILD / "effects"


def measure(options: Options, results: Results) -> None:
    programs = build_real(options.programs)
    header = ["Program", "Loads", "Type-based", "Strict", "Internal"]
    removed = {
        rewrite: results.add_table(f"Loads that {rewrite} could remove", header)
        for rewrite in _REMOVABLE
    }
    costs = results.add_table("Cost, in CPU seconds", ["Program", *_PHASES, "Share"])
    # The first analysis of a process also loads or compiles the solvers.
    _analyse(original_jars(programs[0])[:1])
    for program in programs:
        results.begin(f"{program.name}: analysing")
        counts, seconds = _analyse(original_jars(program))
        for rewrite, statuses in _REMOVABLE.items():
            baseline, *others = (sum(count[each] for each in statuses) for count in counts)
            gains = (f"{n:,} ({n / baseline - 1:+.0%})" if baseline else n for n in others)
            removed[rewrite].append([program.name, counts[0].total(), baseline, *gains])
        # Points-to analysis builds its graph and solves it. Making SSA counts for neither side.
        share = seconds["Internal"] / (seconds["Graph"] + seconds["Solving"])
        costs.append([program.name, *(f"{each:.3f}" for each in seconds.values()), f"{share:.1%}"])
        text = f"{program.name}: internal analysis costs {share:.1%} of points-to"
        results.findings.append(Finding(share <= COST_LIMIT, f"{text} (limit: {COST_LIMIT:.0%})"))


@rare_collections()
def _analyse(jars: Sequence[Path]) -> tuple[list[Counter[Status]], dict[str, float]]:
    """The loads under the type-based, strict and internal oracles, and each phase's seconds."""
    with open_class_path(jars) as classes:
        linker, outside = Linker(Hierarchy(classes)), world.OutsideInputs(classes)
        with _timed_phases() as seconds:
            internal = InternalOracle(linker)
        oracles = (
            TypeBasedOracle(linker, outside.is_stable, outside),
            StrictOracle(linker, outside.is_stable, outside),
            internal,
        )
        counts = [Counter[Status]() for _ in oracles]
        methods = [m for c in classes.input_classes for m in c.methods.values() if m.code_size]
        for method in methods:
            if has_loads(classes.code(method)) and (ssa := classes.ssa(method)):
                for oracle, count in zip(oracles, counts, strict=True):
                    found = find_loads(linker, method, ssa, oracle.within(method, ssa))
                    count.update(load.status for load in found.loads)
    return counts, seconds


@contextmanager
def _timed_phases() -> Iterator[dict[str, float]]:
    """Gives the CPU seconds of each phase, for the `InternalWorld` that is built meanwhile."""
    seconds = dict.fromkeys(_PHASES, 0.0)

    def timed(phase: str, function: Callable[..., object]) -> Callable[..., object]:
        def call(*arguments: object) -> object:
            start = thread_time()
            result = function(*arguments)
            seconds[phase] += thread_time() - start
            return result

        return call

    with ExitStack() as patches:
        for phase, functions in _PHASES.items():
            for owner, name in functions:
                wrapper = timed(phase, getattr(owner, name))
                patches.enter_context(mock.patch.object(owner, name, wrapper))
        yield seconds
