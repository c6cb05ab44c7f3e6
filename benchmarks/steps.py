"""Announces the steps of a run, and keeps one that fails from ending it."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from benchmarks.processes import BenchmarkError


class Steps:
    """Failures are added to `errors`, and `save` is called after every step."""

    def __init__(self, errors: list[str], save: Callable[[], None]) -> None:
        self._errors = errors
        self._save = save
        self._start = time.monotonic()

    @contextmanager
    def step(self, title: str) -> Iterator[None]:
        self.say(title)
        try:
            yield
        except BenchmarkError as error:
            self.say(f"FAILED: {error}")
            self._errors.append(f"{title}: {str(error).splitlines()[0]}")
        self._save()

    def say(self, text: str) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        print(f"[{minutes:2}:{seconds:02}] {text}", file=sys.stderr, flush=True)
