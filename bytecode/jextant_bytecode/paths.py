"""Helpers for paths and files that every layer shares."""

import os
import tempfile
from pathlib import Path


def real(path: Path) -> Path:
    # Unlike `Path.resolve`, this does not raise for a loop of links.
    return Path(os.path.realpath(path))


def cache_folder() -> Path:
    """Where files go that can be made again."""
    if chosen := os.environ.get("JEXTANT_CACHE"):
        return Path(chosen)
    # Unlike `Path.home`, this does not raise for a user who has no home.
    home = os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(os.environ.get("XDG_CACHE_HOME") or home, "jextant")


def file_stamp(path: Path) -> tuple[int, int, int] | None:
    """A value that changes when a file is written or replaced. None if there is no such file."""
    try:
        about = path.stat()
    except OSError:
        return None
    return about.st_ino, about.st_size, about.st_mtime_ns


def replace_file(target: Path, content: bytes) -> None:
    """Writes a file whole or not at all, and creates the folders above it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".jextant-", dir=target.parent) as beside:
        fresh = Path(beside, "part")
        with fresh.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        fresh.replace(target)
