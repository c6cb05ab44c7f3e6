"""Counts the real programs' redundant loads under three alias oracles, and times the analysis."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from time import thread_time
from unittest import mock

import numpy as np

from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output, RealPrograms
from benchmarks.harness.programs import build_real, original_jars
from benchmarks.harness.results import Results, Row, Steps, Table
from jextant_analysis.effects import StrictOracle, TypeBasedOracle, world
from jextant_analysis.effects.analysis import has_loads
from jextant_analysis.effects.assignments import Assignments
from jextant_analysis.effects.checker import InternalOracle
from jextant_analysis.effects.declarations import Declarations
from jextant_analysis.effects.internal import State
from jextant_analysis.effects.reflection import Reflection
from jextant_analysis.loads import Status, find_loads
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker

COST_LIMIT = 0.10
_BY_ELIMINATION = (Status.FROM_LOAD, Status.PARTIAL, Status.INVARIANT)
# The functions that each phase of building an `InternalWorld` runs.
_PHASES: dict[str, list[tuple[object, str]]] = {
    "ssa": [(ClassPath, "ssa")],
    "graph": [(Assignments, "__init__"), (world, "read_method"), (Declarations, "program")],
    "solving": [(world, "solution_by_site")],
    "internal": [(Reflection, "see"), (world.InternalWorld, "_boundary"), (world, "classify")],
}


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    output: Output = BUILD / "effects"


@dataclass(frozen=True)
class Removed:
    """Loads, by partial redundancy elimination and by copy propagation."""

    elimination: int
    propagation: int


@dataclass(frozen=True)
class Measurement:
    """`removed` goes by oracle, and `seconds` by phase."""

    program: str
    methods: int
    loads: int
    objects: int
    internal_objects: int
    removed: dict[str, Removed]
    seconds: dict[str, float]

    @property
    def cost(self) -> float:
        """Points-to analysis builds its graph and solves it. Making SSA counts for neither side."""
        return self.seconds["internal"] / (self.seconds["graph"] + self.seconds["solving"])


@dataclass
class EffectsResults(Results):
    programs: list[Measurement] = field(default_factory=list)

    def sections(self) -> Iterator[Table]:
        yield self._removed("redundancy elimination", lambda each: each.elimination)
        yield self._removed("copy propagation", lambda each: each.propagation)
        header = ["Program", "Methods", "Internal objects", "SSA", "Graph", "Solving"]
        header += ["Internal analysis", "Share"]
        yield Table("Cost, in CPU seconds", header, list(map(_cost_row, self.programs)))

    def misses(self) -> Iterator[str]:
        for each in self.programs:
            if each.cost > COST_LIMIT:
                yield f"{each.program}: internal analysis costs {each.cost:.1%} of points-to"

    def _removed(self, rewrite: str, count: Callable[[Removed], int]) -> Table:
        rows = []
        for each in self.programs:
            baseline, *others = map(count, each.removed.values())
            gains = (f"{n:,} ({n / baseline - 1:+.0%})" if baseline else n for n in others)
            rows.append([each.program, each.loads, baseline, *gains])
        header = ["Program", "Loads", "Type-based", "Strict", "Internal"]
        return Table(f"Loads that {rewrite} could remove", header, rows)


def measure(options: Options) -> EffectsResults:
    programs, results = build_real(options.programs), EffectsResults()
    steps = Steps(results, options.output)
    # The first analysis of a process also loads or compiles the solvers.
    _analyse("warm-up", original_jars(programs[0])[:1])
    for program in programs:
        steps.begin(f"{program.name}: analysing")
        results.programs.append(_analyse(program.name, original_jars(program)))
    return results


@rare_collections()
def _analyse(program: str, jars: Sequence[Path]) -> Measurement:
    with open_class_path(jars) as classes:
        linker, outside = Linker(Hierarchy(classes)), world.OutsideInputs(classes)
        with _timed_phases() as seconds:
            internal = InternalOracle(linker)
        oracles = {
            "types": TypeBasedOracle(linker, outside.is_stable, outside),
            "strict": StrictOracle(linker, outside.is_stable, outside),
            "internal": internal,
        }
        counts = {name: Counter[Status]() for name in oracles}
        methods = [m for c in classes.input_classes for m in c.methods.values() if m.code_size]
        for method in methods:
            if has_loads(classes.code(method)) and (ssa := classes.ssa(method)):
                for name, oracle in oracles.items():
                    found = find_loads(linker, method, ssa, oracle.within(method, ssa))
                    counts[name].update(load.status for load in found.loads)
    states = internal.world.states.references[internal.world.program.objects.variable]
    return Measurement(
        program,
        len(methods),
        counts["types"].total(),
        len(states),
        int(np.count_nonzero(states == State.INTERNAL)),
        {
            name: Removed(sum(count[each] for each in _BY_ELIMINATION), count[Status.FROM_STORE])
            for name, count in counts.items()
        },
        seconds,
    )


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


def _cost_row(found: Measurement) -> Row:
    objects = f"{found.internal_objects:,} of {found.objects:,}"
    phases = (f"{found.seconds[each]:.2f}" for each in ("ssa", "graph", "solving"))
    internal = (f"{found.seconds['internal']:.3f}", f"{found.cost:.1%}")
    return found.program, found.methods, objects, *phases, *internal
