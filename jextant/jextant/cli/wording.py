"""The pieces that all summaries are made of."""

from collections.abc import Iterator, Sequence


def section(title: str, rows: Sequence[str], top: int) -> Iterator[str]:
    if rows:
        yield from ("", f"{title}:", *rows[:top])
    if len(rows) > top:
        yield f"  and {len(rows) - top:,} more; --json lists all"


def count(number: int, noun: str) -> str:
    plural = {"class": "classes", "copy": "copies"}.get(noun, noun + "s")
    return f"{number:,} {noun if number == 1 else plural}"
