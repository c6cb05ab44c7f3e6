"""Times the phases of internal analysis from outside, by wrapping the functions that they run."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from time import thread_time
from unittest import mock

from jextant_analysis.effects import world
from jextant_analysis.effects.assignments import Assignments
from jextant_analysis.effects.declarations import Declarations
from jextant_analysis.effects.reflection import Reflection
from jextant_bytecode.classpath import ClassPath

_PHASES: dict[str, list[tuple[object, str]]] = {
    "ssa": [(ClassPath, "ssa")],
    "graph": [(Assignments, "__init__"), (world, "read_method"), (Declarations, "program")],
    "solving": [(world, "solution_by_site")],
    "internal": [(Reflection, "see"), (world.InternalWorld, "_boundary"), (world, "classify")],
}


@contextmanager
def timed_phases() -> Iterator[dict[str, float]]:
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
