"""The dynamic oracle: runs programs on a JVM, and says what their loops did.

The work is done in `oracle/`, which shares no code with the analysis.
"""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from pathlib import Path

from benchmarks.harness.jvms import PORTABLE, choose_jvm, class_path
from benchmarks.harness.maven import BUILD, fetch, keep_current, locked
from benchmarks.harness.processes import run

FOLDER = BUILD / "loops"
_SOURCES = sorted(Path(__file__).with_name("oracle").glob("*.java"))
_ASM = [f"org.ow2.asm:asm{part}:9.11.1" for part in ("", "-tree", "-analysis", "-commons")]
_FLAGS = ("-Xmx2g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Djava.awt.headless=true")


class Carried(IntEnum):
    """What passed from one iteration to another, from harmless to harmful."""

    NOTHING = 0
    INDUCTION = 1
    REDUCTION = 2
    DEPENDENCE = 3


@dataclass(frozen=True, order=True)
class Place:
    """`index` counts the instructions of the method."""

    class_name: str
    method: str
    descriptor: str
    index: int
    line: int

    @property
    def package(self) -> str:
        return self.class_name.rpartition(".")[0]

    def __str__(self) -> str:
        return f"{self.class_name}.{self.method}:{self.line}"


@dataclass(frozen=True)
class Observed:
    """The worst that a loop did in any run.

    `repeats` is the most jumps back. `carried` leaves out an iteration that an exception cut short.
    """

    header: Place
    end: int
    executions: int
    repeats: int
    carried: Carried
    threw: bool
    callee_caught: bool
    witness: str

    @property
    def independent(self) -> bool:
        return self.carried <= Carried.INDUCTION

    @property
    def repeated(self) -> bool:
        return self.repeats >= 2

    def holds(self, place: Place) -> bool:
        """Whether an instruction of its method belongs to it."""
        return self.header.index <= place.index <= self.end


@dataclass(frozen=True)
class Fault:
    """Where an exception arose. It is `checked` unless a call or a `throw` stands there."""

    place: Place
    exception: str
    checked: bool


@dataclass(frozen=True)
class Trace:
    """`endings` counts the runs that `returned`, `threw`, or were `stopped` at the step limit."""

    loops: list[Observed]
    faults: list[Fault]
    endings: Counter[str]

    def by_package(self) -> dict[str, "Trace"]:
        """Parts the trace of several programs. Each part keeps the `endings` of the whole."""
        parts: dict[str, Trace] = defaultdict(lambda: Trace([], [], self.endings))
        for loop in self.loops:
            parts[loop.header.package].loops.append(loop)
        for fault in self.faults:
            parts[fault.place.package].faults.append(fault)
        return parts


def compile_apart(sources: Iterable[Path], folder: Path) -> None:
    """One run of javac. Each package gets a class path entry of its own, `folder/package`."""
    for package in choose_jvm().compile(sources, folder / ".all", "-g").iterdir():
        (folder / package.name).mkdir()
        package.rename(folder / package.name / package.name)


def trace(
    entries: Sequence[Path],
    runs: Iterable[Sequence[object]],
    *,
    steps: int = 20_000_000,
    seconds: int = 60,
    jdk: Path | None = None,
) -> Trace:
    """A run is a main class and its arguments, `--junit` and a class of JUnit 4 tests, or `--call`
    and a class whose public methods get made-up arguments.

    A run, a test or a call is stopped after `steps` instructions. One that takes `seconds` even so
    is a `BenchmarkError`.
    """
    java = (jdk or choose_jvm().home) / "bin" / "java"
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder, "runs")
        listing.write_text("".join(" ".join(map(str, each)) + "\n" for each in runs))
        limits = [f"-Doracle.steps={steps}", f"-Doracle.seconds={seconds}"]
        options = [*_FLAGS, *limits, "-cp", _built()]
        output = run([java, *options, "oracle.Oracle", listing, *entries]).output
    result = Trace([], [], Counter())
    for kind, *cells in (line.split("\t") for line in output.splitlines()):
        if kind == "run":
            result.endings.update(cells)
            continue
        place = Place(cells[0], cells[1], cells[2], int(cells[3]), int(cells[4]))
        if kind == "fault":
            result.faults.append(Fault(place, cells[5], cells[6] == "true"))
        else:
            end, executions, repeats, carried, threw, caught, witness = cells[5:]
            flags = (threw == "true", caught == "true")
            counts = (int(end), int(executions), int(repeats))
            result.loops.append(Observed(place, *counts, Carried[carried], *flags, witness))
    return result


@locked("oracle")
def _built() -> str:
    """The oracle's class path."""
    jars = list(fetch(_ASM, FOLDER / "asm", transitive=False).values())
    classes = FOLDER / "oracle"
    text = "".join(file.read_text(encoding="utf-8") for file in _SOURCES)
    javac = partial(choose_jvm().compile, _SOURCES, classes, PORTABLE, against=jars)
    keep_current(classes / "sources.txt", text, javac)
    return class_path([classes, *jars])
