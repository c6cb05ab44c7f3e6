"""Formats the lists, counts and times that all summaries share.

No line is wrapped or cut, so that a site can be searched for and pasted.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime


def section(title: str, rows: Sequence[str], top: int) -> Iterator[str]:
    if rows:
        yield from ("", f"{title}:", *rows[:top])
    if len(rows) > top:
        yield f"  and {len(rows) - top:,} more; --json lists all"


def count(number: int, noun: str) -> str:
    plural = {"class": "classes", "copy": "copies", "miss": "misses"}.get(noun, noun + "s")
    return f"{number:,} {noun if number == 1 else plural}"


def local_time(milliseconds: int) -> str:
    try:
        return datetime.fromtimestamp(milliseconds / 1000).isoformat(" ", "seconds")
    except (ValueError, OverflowError, OSError):
        return f"{milliseconds} ms"
