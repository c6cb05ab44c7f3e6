"""The names of the members that a rewrite adds to a class."""

import re

# Scanners such as MyBatis pass over a member whose name begins with a dollar sign.
PREFIX = "$jextant$"
_CLONE = re.compile(rf"{re.escape(PREFIX)}(.+)\$[0-9]+")


def is_added(name: str) -> bool:
    """Jars with a list of guards in format 1 may lack the first dollar sign."""
    return name.startswith((PREFIX, PREFIX[1:]))


def clone_name(method: str, number: int) -> str:
    """No helper's name has a further dollar sign."""
    return f"{PREFIX}{method}${number}"


def original_name(name: str) -> str | None:
    """The name of a clone's method, and None for any other name."""
    match = _CLONE.fullmatch(name)
    return match[1] if match else None
