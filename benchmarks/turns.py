"""Gives living JVMs short turns, one at a time. The runner's `Main` is the other end."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from benchmarks.processes import BenchmarkError, Command, Process

TURN_MILLISECONDS = 50


@dataclass(frozen=True)
class Turn:
    """`compiled_milliseconds` is all the work of the JIT since the JVM began."""

    iterations: int
    nanoseconds: int
    compiled_milliseconds: int
    checksum: str

    @property
    def pace(self) -> float:
        """Milliseconds an iteration."""
        return self.nanoseconds / self.iterations / 1e6


Cycle = tuple[Turn, ...]


@contextmanager
def started(commands: Sequence[Command], time_limit: float, first: int) -> Iterator[list[Process]]:
    """The JVMs, listed as in `commands`. The one at `first`, counted round, is started first."""
    with ExitStack() as stack:
        jvms = {
            side: stack.enter_context(Process(commands[side], time_limit))
            for side in ((first + offset) % len(commands) for offset in range(len(commands)))
        }
        yield [jvms[side] for side in sorted(jvms)]


def balanced_orders(sides: int) -> list[tuple[int, ...]]:
    """A Williams design: each side is as often in each place, and right after each other side.

    It has one order for each side, or two if their number is odd.
    """
    zigzag = [(place + 1) // 2 if place % 2 else -(place // 2) for place in range(sides)]
    orders = [tuple((side + shift) % sides for side in zigzag) for shift in range(sides)]
    return orders + [order[::-1] for order in orders] if sides % 2 else orders


def cycles(jvms: Sequence[Process]) -> Iterator[Cycle]:
    """One turn of each JVM, listed as in `jvms` but taken in the balanced orders in succession."""
    for order in itertools.cycle(balanced_orders(len(jvms))):
        turns = {side: take_turn(jvms[side]) for side in order}
        cycle = tuple(turns[side] for side in sorted(turns))
        if len({turn.checksum for turn in cycle}) > 1:
            checksums = ", ".join(turn.checksum for turn in cycle)
            raise BenchmarkError(f"the sides' outputs differ: {checksums}")
        yield cycle


def compiling_share(window: Sequence[Cycle]) -> float:
    """The JIT's time over the program's since the first cycle, in the JVM where it is highest."""
    return max(map(own_compiling_share, zip(*window, strict=True)))


def own_compiling_share(turns: Sequence[Turn]) -> float:
    """The JIT's time over the program's in one JVM, since the first of its turns."""
    compiled = turns[-1].compiled_milliseconds - turns[0].compiled_milliseconds
    return compiled / (sum(turn.nanoseconds for turn in turns[1:]) / 1e6)


def take_turn(jvm: Process) -> Turn:
    jvm.send(str(TURN_MILLISECONDS))
    answer = jvm.receive()
    try:
        iterations, nanoseconds, compiled, checksum = answer.split()
        return Turn(int(iterations), int(nanoseconds), int(compiled), checksum)
    except ValueError:
        raise BenchmarkError(f"a JVM answered its turn with {answer!r}") from None
