"""Runs a program in the foreground, as if the user had started it."""

import os
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

from jextant_bytecode.errors import naming_os_errors

_RELAYED = ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1")
_FROM_KEYBOARD = ("SIGINT", "SIGQUIT")


def run_in_foreground(argv: Sequence[str]) -> int:
    """Waits for the program, passing signals on. Death by signal N gives 128 + N, as in a shell."""
    with naming_os_errors(argv[0], "cannot be started"):
        process = subprocess.Popen(argv)
    with process, _relaying_signals(process):
        try:
            code = process.wait()
        except BaseException:
            process.kill()
            raise
    return code if code >= 0 else 128 - code


@contextmanager
def _relaying_signals(process: subprocess.Popen[bytes]) -> Iterator[None]:
    def relay(number: int, _frame: FrameType | None) -> None:
        # A terminal sends these to the program too, and a second Ctrl-C can mean "at once".
        if not (signal.Signals(number).name in _FROM_KEYBOARD and _owns_terminal()):
            process.send_signal(number)

    previous = {number: signal.signal(number, relay) for number in _catchable()}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _catchable() -> list[signal.Signals]:
    """The signals to relay: not those that are ignored, as under `nohup`, or handled natively."""
    if threading.current_thread() is not threading.main_thread():
        return []
    numbers = [signal.Signals[name] for name in _RELAYED if hasattr(signal, name)]
    return [number for number in numbers if signal.getsignal(number) not in (signal.SIG_IGN, None)]


def _owns_terminal() -> bool:
    if os.name != "posix":
        return True
    try:
        with open(os.ctermid(), "rb", buffering=0) as terminal:  # noqa: PTH123
            return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:
        return False
