"""The results of an experiment: its tables, its verdict, and the steps that fill and save them."""

import math
import os
import platform
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import msgspec

from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.programs import Program
from jextant_specializer.compare.statistics import Estimate

Row = Sequence[object]
T = TypeVar("T")


@dataclass(frozen=True)
class Table:
    """A table without rows is left off the page."""

    title: str
    header: Sequence[str]
    rows: Sequence[Row]

    def __str__(self) -> str:
        rule = ["---", *["---:"] * (len(self.header) - 1)]
        lines = (f"| {' | '.join(map(show, row))} |" for row in (self.header, rule, *self.rows))
        return f"### {self.title}\n\n" + "\n".join(lines) if self.rows else ""


@dataclass(frozen=True)
class Finding:
    """Whether one target was met."""

    met: bool
    text: str

    def __str__(self) -> str:
        return f"{'ok' if self.met else 'FAILED'}: {self.text}"


class Results:
    """What a run of the `command` has found so far. It is saved in the `folder` before each step.

    Only what was measured is judged.
    """

    def __init__(self, folder: Path, command: str = "") -> None:
        machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
        self.folder = folder
        self.conditions = {"Command": f"`{command}`", "Machine": machine}
        self.tables: list[Table | str] = []
        self.findings: list[Finding] = []

    @property
    def passed(self) -> bool:
        return all(finding.met for finding in self.findings)

    def add_table(self, title: str, header: Sequence[str]) -> list[Row]:
        """Returns the new table's list of rows."""
        rows: list[Row] = []
        self.tables.append(Table(title, header, rows))
        return rows

    def add_misses(self, texts: Iterable[str]) -> None:
        """For failed steps, and for checks that are too many to list when they pass."""
        self.findings += (Finding(False, text) for text in texts)

    def begin(self, title: str) -> None:
        """Begins a step whose failure ends the run."""
        self.save(finished=False)
        say(title)

    @contextmanager
    def step(self, title: str) -> Iterator[None]:
        """A step whose failure is recorded as a miss, after which the run goes on."""
        self.begin(title)
        try:
            yield
        except BenchmarkError as error:
            say(f"FAILED: {error}")
            self.add_misses([f"{title}: {str(error).splitlines()[0]}"])

    def for_each(
        self, programs: Iterable[Program], title: str, action: Callable[[Program], T]
    ) -> dict[Program, T]:
        """Takes a step for each program. One whose step fails is missing from the answer."""
        done = {}
        for program in programs:
            with self.step(f"{program.name}: {title}"):
                done[program] = action(program)
        return done

    def markdown(self, *, finished: bool) -> str:
        conditions = bullets(f"{name}: {value}" for name, value in self.conditions.items())
        parts = [conditions, *map(str, self.tables)]
        if finished:
            parts.append(f"### Verdict: {'nothing failed' if self.passed else 'FAILED'}")
        return "\n\n".join(filter(None, [*parts, bullets(self.findings)])) + "\n"

    def save(self, *, finished: bool) -> None:
        """The verdict is left out until the run has finished. The JSON has estimates unrounded."""
        document = {
            "conditions": self.conditions,
            "tables": list(filter(str, self.tables)),
            "findings": self.findings,
            "passed": self.passed if finished else None,
        }
        self.folder.mkdir(parents=True, exist_ok=True)
        # msgspec writes null for infinity, which is where the interval of a single round ends.
        text = msgspec.json.format(msgspec.json.encode(document))
        (self.folder / "results.json").write_bytes(text + b"\n")
        (self.folder / "results.md").write_text(self.markdown(finished=finished), encoding="utf-8")


def say(text: str) -> None:
    """Reports progress. The results alone go to stdout."""
    print(f"[{time.strftime('%X')}] {text}", file=sys.stderr, flush=True)


def show(value: object) -> str:
    """The text of a count, an estimate or a missing value, as a table has it."""
    match value:
        case None:
            return "–"
        case int():
            return f"{value:,}"
        case Estimate(mean, _, math.inf):
            return f"{mean:.2f}×"
        case Estimate(mean, low, high):
            return f"{mean:.2f}× ({low:.3f}–{high:.3f})"
    return str(value)


def bullets(lines: Iterable[object]) -> str:
    return "\n".join(f"- {line}" for line in lines)


def holds_unless(exceptions: Iterable[Program], claim: str) -> Finding:
    """A claim about every program, which is met if none is among the `exceptions`."""
    names = ", ".join(program.name for program in exceptions)
    return Finding(not names, f"{claim}, except {names}" if names else claim)


def at_most(title: str, ratio: Estimate | float, limit: float) -> Finding:
    estimate = ratio if isinstance(ratio, Estimate) else Estimate(ratio, 0, math.inf)
    met = not is_beyond(estimate, limit)
    doubt = "; the mean is above it, but not the whole interval" * (met and estimate.mean > limit)
    return Finding(met, f"{title} {show(estimate)} (limit: {limit:.2f}×{doubt})")


def is_beyond(estimate: Estimate, limit: float) -> bool:
    """A bound fails when the whole interval is past it. A figure without one stands alone."""
    return (estimate.mean if estimate.high == math.inf else estimate.low) > limit
