"""Builds the tracing agent, runs a program under it, and reads the trace."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness.jars import write_jar
from benchmarks.harness.jvms import PORTABLE, choose_jvm
from benchmarks.harness.maven import BUILD, fetch, keep_current, locked
from benchmarks.harness.processes import BenchmarkError

# Runs a program with these further flags for its JVM, and returns what it printed.
Launch = Callable[[Sequence[str]], str]

_ASM = "org.ow2.asm:asm:9.11.1"
_SOURCES = sorted(Path(__file__).with_name("agent").glob("*.java"))
_MANIFEST = b"Manifest-Version: 1.0\nPremain-Class: tracer.Tracer\nClass-Path: ../asm/asm.jar\n"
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
        output = launch([*_FLAGS, *shown, f"-javaagent:{_tracer_jar()}={file}"])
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


@cache
@locked("tracer")
def _tracer_jar() -> Path:
    asm = fetch([_ASM], BUILD / "tracer" / "asm", transitive=False)["asm"]
    jar = BUILD / "tracer" / "agent" / "tracer.jar"
    text = "".join(each.read_text(encoding="utf-8") for each in _SOURCES)
    keep_current(jar.with_name("sources.txt"), text, lambda: _build(asm, jar))
    return jar


def _build(asm: Path, jar: Path) -> None:
    # Joining strings by invokedynamic would load many classes of the JDK.
    choose_jvm().compile(_SOURCES, jar.parent, PORTABLE, "-XDstringConcat=inline", against=[asm])
    files = sorted(jar.parent.rglob("*.class"))
    classes = {file.relative_to(jar.parent).as_posix(): file.read_bytes() for file in files}
    write_jar(jar, {"META-INF/MANIFEST.MF": _MANIFEST, **classes})
