"""A call graph over numbered methods and calls. Calls with the same targets share one list."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from jextant_analysis.arrays import Lists, offsets, reached
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.facts.tables import NONE, Bools, Ints


@dataclass(frozen=True, eq=False)
class Graph:
    """`choice` gives each call its key in `targets`.

    The list of one method has that method's number for a key. The empty list comes next, and is
    the choice of all calls in unreachable methods. `filled` has the nodes that may hold an object,
    if the algorithm tells them apart.
    """

    choice: Ints
    targets: Lists
    reachable: Bools
    filled: Bools | None = None

    @classmethod
    def of(
        cls, program: LinkedProgram, lists: Lists, chosen: Ints, filled: Bools | None = None
    ) -> Self:
        """`chosen` gives each virtual call its key in `lists`, or `NONE` for no target."""
        empty = program.method_count
        keys, larger = _canonical(lists, empty)
        choice = np.where(program.bound == NONE, np.append(keys, empty)[chosen], program.bound)
        places, values = lists.expand(larger)
        sizes = np.concatenate([np.ones(empty, int), [0], lists.sizes[larger]])
        targets = Lists(offsets(sizes), np.append(np.arange(empty), values).astype(np.int32))
        callers, triggers = program.facts.calls.method, program.triggers
        reachable = reached(
            np.concatenate([callers, triggers.method, empty + 1 + places]),
            np.concatenate([choice, triggers.target, values]),
            len(targets),
            np.array([program.root]),
        )[:empty]
        return cls(np.where(reachable[callers], choice, empty), targets, reachable, filled)

    @property
    def target_counts(self) -> Ints:
        return self.targets.sizes[self.choice]

    def edges(self, program: LinkedProgram) -> tuple[Ints, Ints, int]:
        """The sources, the targets and the number of nodes. Each call or trigger is two edges.

        The methods are the first nodes, and the lists of targets follow. A reachable method leads
        to the lists that it chooses, and a list to its methods.
        """
        count, lists = program.method_count, self.targets
        rows = np.flatnonzero(self.target_counts)
        triggers = program.triggers.where(self.reachable[program.triggers.method])
        sources = [program.facts.calls.method[rows], triggers.method, count + lists.keys]
        targets = [count + self.choice[rows], count + triggers.target, lists.values]
        return np.concatenate(sources), np.concatenate(targets), count + len(lists)

    def calls_any(self, methods: Bools) -> Bools:
        """The calls that may run one of these methods."""
        hits = offsets(methods[self.targets.values].astype(np.int8))[self.targets.starts]
        return (np.diff(hits) > 0)[self.choice]


def _canonical(lists: Lists, empty: int) -> tuple[Ints, Ints]:
    """Deduplicates lists of targets. Returns each list's key, and the distinct longer lists."""
    sizes = lists.sizes
    keys = np.full(len(lists), empty)
    keys[sizes == 1] = lists.values[lists.starts[:-1][sizes == 1]]
    # Two lists are taken to be equal if the sums of random 64-bit numbers for their methods are.
    codes = np.random.default_rng(0).integers(1 << 64, size=empty, dtype=np.uint64)
    running = np.append(np.uint64(0), np.cumsum(codes[lists.values]))
    longer = np.flatnonzero(sizes > 1)
    sums = np.diff(running[lists.starts])[longer]
    _, first, places = np.unique(sums, return_index=True, return_inverse=True)
    keys[longer] = empty + 1 + places
    return keys, longer[first]
