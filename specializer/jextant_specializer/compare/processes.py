"""Child processes that end, with all that they started, when the block that began them does."""

import os
import signal
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import FrameType

from jextant_bytecode.errors import InputError

# After Ctrl-C or an error: long enough for a usual shutdown hook, short enough to feel prompt.
ABORT_SECONDS = 2.0


class Child:
    """The leader of a process group of its own."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self._process = process
        self._started = time.perf_counter()

    @property
    def age(self) -> float:
        return time.perf_counter() - self._started

    @property
    def exit_code(self) -> int | None:
        """None while it runs; the negated signal if one killed it."""
        return self._process.poll()

    def finish(self, timeout: float | None) -> bool:
        """Waits for the end. False if the time ran out, and it was killed."""
        if timeout is None:
            self._process.wait()
            return True
        # `Popen.wait` with a timeout polls, which would add up to 50 ms to a measurement.
        timer = threading.Timer(timeout, self._signal, [signal.SIGKILL])
        timer.daemon = True
        timer.start()
        try:
            return self._process.wait() != -signal.SIGKILL or self.age < timeout
        finally:
            timer.cancel()

    def pause(self, seconds: float) -> None:
        """Returns after that time, or as soon as the process ends."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(max(0.0, seconds))

    def stop(self, grace: float) -> None:
        """Asks first, so that shutdown hooks run."""
        try:
            if self.exit_code is None:
                self._signal(signal.SIGTERM)
                self.pause(grace)
        finally:
            self._signal(signal.SIGKILL)
            self._process.wait()

    def _signal(self, number: int) -> None:
        # macOS refuses to signal a group in which every process has ended.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, number)


@contextmanager
def started(
    arguments: Sequence[str], stdin: Path | None, stdout: Path, stderr: Path
) -> Iterator[Child]:
    """Without `stdin`, the input stays open and empty: some servers quit when theirs ends."""
    with ExitStack() as stack:
        stack.enter_context(_unwinding_on_signals())
        source = stack.enter_context(stdin.open("rb")) if stdin else subprocess.PIPE
        output, errors = (stack.enter_context(path.open("wb")) for path in (stdout, stderr))
        try:
            process = subprocess.Popen(
                arguments, stdin=source, stdout=output, stderr=errors, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"{arguments[0]}: cannot be run: {error.strerror}") from error
        child = Child(process)
        try:
            yield child
        finally:
            child.stop(ABORT_SECONDS)
            if process.stdin:
                process.stdin.close()


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """By default these signals end Python on the spot, and the children would live on."""
    taken = []
    if threading.current_thread() is threading.main_thread():
        numbers = (signal.SIGTERM, signal.SIGHUP)
        taken = [number for number in numbers if signal.getsignal(number) is signal.SIG_DFL]
    for number in taken:
        signal.signal(number, _exit)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _exit(number: int, frame: FrameType | None) -> None:
    raise SystemExit(128 + number)
