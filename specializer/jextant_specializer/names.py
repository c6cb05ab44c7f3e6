"""The names of what jextant adds: members to a class, and files beside the copies."""

import re

PROFILE_NAME = "jextant.jxp"
TUNING_NAME = "jextant-tuning.json"

# Scanners such as MyBatis pass over a member whose name begins with a dollar sign.
PREFIX = "$jextant$"
_CLONE = re.compile(rf"{re.escape(PREFIX)}(.+)\$[0-9]+")


def is_added(name: str) -> bool:
    """Jars with a list of guards in format 1 may lack the first dollar sign."""
    return name.startswith((PREFIX, PREFIX[1:]))


def is_helper(name: str) -> bool:
    """Whether it is a field or method that serves class tests, and so no clone."""
    return name.startswith(PREFIX) and not original_name(name)


def clone_name(method: str, number: int) -> str:
    """No helper's name has a further dollar sign."""
    return f"{PREFIX}{method}${number}"


def original_name(name: str) -> str | None:
    """The name of a clone's method, and None for any other name."""
    match = _CLONE.fullmatch(name)
    return match[1] if match else None
