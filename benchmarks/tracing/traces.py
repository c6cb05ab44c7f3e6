"""Runs a program under the tracing agent, and reads what that wrote."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness.processes import BenchmarkError
from benchmarks.tracing.building import tracer_jar

# Runs a program with these further flags for its JVM, and returns what it printed.
Launch = Callable[[Sequence[str]], str]

# C2 loads the classes in a method's signature when it compiles it, at no fixed point.
_FLAGS = ("-XX:TieredStopAtLevel=1",)


class Point(NamedTuple):
    """After so many `events` of the section with this number."""

    section: int
    events: int


class Block(NamedTuple):
    """The hash of a stretch of events, at whose end the section has had so many `events`."""

    events: int
    digest: int


@dataclass
class Trace:
    """An event is a method entry, with its arguments, or a field access, on the main thread.

    `loads` has the points at which that thread defined a class of each name, and `present` names
    all classes. `elsewhere` counts the events of other threads. `shown` lists one block's events.
    """

    output: str
    sections: dict[str, list[Block]] = field(default_factory=dict)
    loads: defaultdict[str, list[Point]] = field(default_factory=lambda: defaultdict(list))
    present: set[str] = field(default_factory=set)
    elsewhere: int = 0
    shown: list[str] = field(default_factory=list)

    def events(self, section: str) -> int:
        return self.sections[section][-1].events


def trace(launch: Launch, show: tuple[str, int] | None = None) -> Trace:
    """`show` is a section, and the number of the block in it whose events are wanted."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "trace.txt"
        shown = [f"-Dtracer.show={show[0]}:{show[1]}"] if show else []
        output = launch([*_FLAGS, *shown, f"-javaagent:{tracer_jar()}={file}"])
        if not file.exists():
            raise BenchmarkError("the JVM ended without writing its trace")
        return _parse(output, file.read_text(encoding="utf-8"))


def _parse(output: str, text: str) -> Trace:
    found, blocks = Trace(output), list[Block]()
    for line in text.splitlines():
        match line.split("\t"):
            case "section", name:
                blocks = found.sections[name] = []
            case "block", events, digest:
                blocks.append(Block(int(events), int(digest)))
            case "load", name, events:
                found.loads[name].append(Point(len(found.sections) - 1, int(events)))
            case "present", name:
                found.present.add(name)
            case "elsewhere", events:
                found.elsewhere = int(events)
            case "event", what:
                found.shown.append(what)
            case "argument", what:
                found.shown[-1] += f", {what}"
            case _:
                raise BenchmarkError(f"the tracer reports: {line}")
    return found
