"""Runs commands under a time limit, and leaves none of their processes behind."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Self

Command = Sequence[str | Path]

TIME_LIMIT = 600
_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024
_COMPLAINT_LINES = 15


class BenchmarkError(Exception):
    """A step went wrong. The first line of the message says which."""


@dataclass(frozen=True)
class Cost:
    """The wall-clock time, peak resident memory and processor time of a command."""

    seconds: float
    peak_bytes: int
    cpu_seconds: float

    @classmethod
    def of_repeats(cls, costs: Sequence[Self]) -> Self:
        """The median times and the highest peak."""
        return cls(
            seconds=median(cost.seconds for cost in costs),
            peak_bytes=max(cost.peak_bytes for cost in costs),
            cpu_seconds=median(cost.cpu_seconds for cost in costs),
        )


@dataclass(frozen=True)
class Finished:
    output: str
    cost: Cost


class Process:
    """A running command, in a process group of its own so that its children end with it."""

    def __init__(self, command: Command, time_limit: float = TIME_LIMIT):
        self._command = [str(word) for word in command]
        self._time_limit = time_limit
        self._timed_out = False
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed by __exit__)
        self._start = time.perf_counter()
        try:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                text=True,
                errors="replace",
                start_new_session=True,
            )
        except OSError as error:
            self._errors.close()
            raise BenchmarkError(f"{command[0]}: cannot be run: {error.strerror}") from error
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        self._watchdog = threading.Timer(time_limit, self._time_out)
        self._watchdog.start()

    def send(self, line: str) -> None:
        # If the process is gone, `receive` says why.
        with suppress(BrokenPipeError):
            print(line, file=self._input, flush=True)

    def receive(self) -> str:
        if line := self._output.readline():
            return line
        self._process.wait()
        raise self._failure("")

    def finish(self) -> Finished:
        """Ends the input, and waits for the command to succeed."""
        self._input.close()
        output = self._output.read()
        # Popen.wait would discard the resource usage.
        _, status, usage = os.wait4(self._process.pid, 0)
        self._process.returncode = os.waitstatus_to_exitcode(status)
        if self._process.returncode != 0:
            raise self._failure(output)
        seconds, cpu_seconds = time.perf_counter() - self._start, usage.ru_utime + usage.ru_stime
        return Finished(output, Cost(seconds, usage.ru_maxrss * _MAXRSS_UNIT, cpu_seconds))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._watchdog.cancel()
        self._kill()
        self._process.wait()
        for stream in (self._input, self._output, self._errors):
            with suppress(BrokenPipeError):
                stream.close()

    def _time_out(self) -> None:
        self._timed_out = True
        self._kill()

    def _kill(self) -> None:
        if self._process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def _failure(self, output: str) -> BenchmarkError:
        self._errors.seek(0)
        complaint = (output + self._errors.read().decode(errors="replace")).splitlines()
        if len(complaint) > 2 * _COMPLAINT_LINES:
            # Java names the cause first, and Python last.
            complaint[_COMPLAINT_LINES:-_COMPLAINT_LINES] = ["..."]
        cause = f"exited with {self._process.returncode}"
        if self._timed_out:
            cause = f"took more than {self._time_limit:g} s"
        summary = f"{Path(self._command[0]).name} {cause}"
        return BenchmarkError("\n".join([summary, shlex.join(self._command), *complaint]))


def run(command: Command, time_limit: float = TIME_LIMIT) -> Finished:
    with Process(command, time_limit) as process:
        return process.finish()


def run_isolated(command: Command, time_limit: float = TIME_LIMIT) -> Finished:
    """As `run`, but the size of this process does not count in the command's peak memory."""
    launcher = Path(__file__).with_name("peak_memory.py")
    with tempfile.NamedTemporaryFile() as peak:
        done = run([sys.executable, "-IS", launcher, peak.name, *command], time_limit)
        return replace(done, cost=replace(done.cost, peak_bytes=int(peak.read()) * _MAXRSS_UNIT))


def require_same(expected: str, actual: str) -> None:
    if actual != expected:
        raise BenchmarkError(f"the output is {actual!r} where the original's is {expected!r}")
