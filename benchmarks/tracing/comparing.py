"""Compares the trace of a specialized program with its original's."""

from collections.abc import Iterator
from functools import cached_property
from itertools import zip_longest

from benchmarks.harness.processes import BenchmarkError
from benchmarks.tracing.traces import Launch, Point, Trace, trace

_CONTEXT = 3


class Reference:
    """The trace of an original program. A second run, the control, shows what is left to chance."""

    def __init__(self, launch: Launch):
        self._launch = launch
        self.trace = trace(launch)
        if not any(map(self.trace.events, self.trace.sections)):
            raise BenchmarkError("the tracer saw no event")

    @cached_property
    def control(self) -> Trace:
        """Raises BenchmarkError unless it has the same events, since nothing could be told then."""
        again = trace(self._launch)
        for block in _differing_blocks(self.trace, again):
            where = _first_difference(self._launch, self._launch, block)
            raise BenchmarkError(f"two runs of the original differ\n{where}")
        return again

    def faults(self, copy: Trace) -> dict[str, str]:
        """The first of each section. A class may load as early as in either original run."""
        faults = {
            section: f"the entries or accesses differ in block {number}"
            for section, number in _differing_blocks(self.trace, copy)
        }
        early = dict(_early_loads(self.trace, copy))
        if faults or early:
            also_early = dict(_early_loads(self.control, copy))
            for name, (section, fault) in early.items():
                if name in also_early:
                    faults.setdefault(section, fault)
        return faults

    def explain(self, launch: Launch, copy: Trace, section: str) -> str:
        """Runs both sides again to list their first different event, if the section has one."""
        blocks = (each for each in _differing_blocks(self.trace, copy) if each[0] == section)
        return "".join(_first_difference(self._launch, launch, block) for block in blocks)


def _differing_blocks(original: Trace, copy: Trace) -> Iterator[tuple[str, int]]:
    """The first of each section."""
    for section in original.sections | copy.sections:
        pairs = zip_longest(original.sections.get(section, ()), copy.sections.get(section, ()))
        number = next((at for at, (one, other) in enumerate(pairs) if one != other), None)
        if number is not None:
            yield section, number


def _early_loads(original: Trace, copy: Trace) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each class with its section and fault. Those that load at one point may change places."""
    sections = list(copy.sections)

    def words(point: Point) -> str:
        return f"after {point.events:,} events of {sections[point.section]}"

    for name, points in copy.loads.items():
        if name in original.present and name not in original.loads:
            continue  # Another thread loaded it, or the agent did.
        for point, due in zip_longest(points, original.loads.get(name, [])[: len(points)]):
            if due is None or point < due:
                instead = words(due) if due and due.section < len(sections) else "never"
                fault = f"{name} loads {words(point)}, and in the original {instead}"
                yield name, (sections[point.section], fault)
                break
    for name in sorted(copy.present - copy.loads.keys() - original.present):
        yield name, (sections[0], f"{name} loads on another thread, and in the original never")


def _first_difference(first: Launch, second: Launch, block: tuple[str, int]) -> str:
    one, other = (trace(launch, block).shown for launch in (first, second))
    for at, pair in enumerate(zip_longest(one, other, fillvalue="the end")):
        if pair[0] != pair[1]:
            before = [f"  {event}" for event in one[max(0, at - _CONTEXT) : at]]
            return "\n".join([*before, f"- {pair[0]}", f"+ {pair[1]}"])
    return "the difference did not recur"
