"""The callback by which long work reports its progress."""

from typing import Protocol


class Progress(Protocol):
    """Receives the current step, and how much of it is done where that is known."""

    def __call__(self, step: str, done: int = 0, total: int = 0) -> None: ...


def silent(step: str, done: int = 0, total: int = 0) -> None:
    """The `Progress` that shows nothing."""
