"""What every layer means when it asks whether two paths are the same place."""

import os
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
