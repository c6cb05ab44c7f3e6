"""Prints results, warnings and progress, and reads piped input."""

import json
import os
import re
import select
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol

from rich.console import Console
from rich.progress import BarColumn, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from jextant_bytecode.progress import Progress

# The exit code of a command whose check has failed.
CHECK_FAILED = 1

_QUIET_SECONDS = 2.0
_REPEAT_SECONDS = 10.0
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class _JsonResult(Protocol):
    def to_json(self) -> dict[str, object]: ...


def show(result: _JsonResult, as_json: bool, lines: Callable[[], Iterable[str]]) -> None:
    if as_json:
        json.dump(result.to_json(), sys.stdout)
        print()
    else:
        print_lines(lines())


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.writelines(_escape_controls(line) + "\n" for line in lines)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"jextant: warning: {_escape_controls(message)}", file=sys.stderr)


def one_line(text: str) -> str:
    """Escapes line breaks too, which a name from the user's program may hold."""
    return _escape_controls(text).replace("\n", "\\n")


def _escape_controls(text: str) -> str:
    """Escapes the characters that a terminal would take for commands."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """A bar on a terminal. A log gets lines instead, once the work has proved to be long."""
    if not sys.stderr.isatty():
        yield _Log()
        return
    columns = (SpinnerColumn(), TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn())
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)

        def progress(step: str, done: int = 0, total: int = 0) -> None:
            bar.update(task, description=step, completed=done, total=total + 1)

        yield progress


class _Log:
    def __init__(self) -> None:
        self._start = self._last = time.monotonic()
        self._step = ""

    def __call__(self, step: str, done: int = 0, total: int = 0) -> None:
        now = time.monotonic()
        is_due = step != self._step or now - self._last >= _REPEAT_SECONDS
        if is_due and now - self._start >= _QUIET_SECONDS:
            print(f"{step} ({done} of {total})" if done else f"{step}...", file=sys.stderr)
            self._step, self._last = step, now


def piped_input() -> bytes | None:
    """What is piped or redirected into this process, to be given to every run of the program.

    A pipe with no data yet is taken to be a parent's idle stdin, which may never close.
    """
    if sys.stdin is None or sys.stdin.isatty() or os.name != "posix":
        return None
    return sys.stdin.buffer.read() if select.select([sys.stdin], [], [], 0.2)[0] else None
