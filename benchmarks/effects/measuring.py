"""Puts the same question about every load of a program to each of the three oracles."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.effects_phases import timed_phases
from jextant_analysis.effects import StrictOracle, TypeBasedOracle
from jextant_analysis.effects.analysis import has_loads
from jextant_analysis.effects.checker import InternalOracle
from jextant_analysis.effects.lattice import State
from jextant_analysis.effects.world import OutsideInputs
from jextant_analysis.loads import Status, find_loads
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker

_BY_ELIMINATION = (Status.FROM_LOAD, Status.PARTIAL, Status.INVARIANT)


@dataclass(frozen=True)
class Removed:
    """Loads, by partial redundancy elimination and by copy propagation."""

    elimination: int
    propagation: int


@dataclass(frozen=True)
class Finding:
    """`removed` goes by oracle, and `seconds` by the phases of `InternalWorld`."""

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


@rare_collections()
def measure(program: str, jars: Sequence[Path]) -> Finding:
    with open_class_path(jars) as classes:
        linker, outside = Linker(Hierarchy(classes)), OutsideInputs(classes)
        with timed_phases() as seconds:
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
    world = internal.world
    states = world.states.references[world.program.objects.variable]
    return Finding(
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
