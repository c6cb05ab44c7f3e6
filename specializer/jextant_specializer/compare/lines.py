"""Reads outputs line by line, and shows where two of them part."""

import itertools
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

# A longer line is read in pieces, so that output without line breaks is not loaded whole.
_PIECE_BYTES = 1 << 20
_SHOWN_BYTES = 120
_CONTEXT_BYTES = 40


class OutputLine(NamedTuple):
    """`text` is what was printed, and `key` the part of it that is compared."""

    number: int
    text: bytes
    key: bytes


def read_lines(path: Path) -> Iterator[OutputLine]:
    number = 1
    with path.open("rb") as file:
        while text := file.readline(_PIECE_BYTES):
            yield OutputLine(number, text, text)
            number += text.endswith(b"\n")


def first_difference(
    left: Iterable[OutputLine], right: Iterable[OutputLine], labels: tuple[str, str]
) -> str | None:
    for one, other in itertools.zip_longest(left, right):
        if one is None or other is None or one.key != other.key:
            return show(one, other, labels)
    return None


def first_constant_difference(
    left: Sequence[Iterable[OutputLine]],
    right: Sequence[Iterable[OutputLine]],
    labels: tuple[str, str],
) -> str | None:
    """The first line that all on the left print in one way, and all on the right in another."""
    for row in zip(*left, *right, strict=False):
        ones, others = (
            {line.key for line in side} for side in (row[: len(left)], row[len(left) :])
        )
        if len(ones) == len(others) == 1 and ones != others:
            return show(row[0], row[-1], labels)
    return None


def show(one: OutputLine | None, other: OutputLine | None, labels: tuple[str, str]) -> str:
    """Two lines, one above the other, cut to the part where they begin to differ."""
    texts = [line.text if line else b"" for line in (one, other)]
    common = len(os.path.commonprefix(texts))  # noqa: RUF071 (these are not paths)
    start = common - _CONTEXT_BYTES if common > _SHOWN_BYTES - _CONTEXT_BYTES else 0
    only_the_break = texts[0].rstrip(b"\r\n") == texts[1].rstrip(b"\r\n")
    width = max(map(len, labels)) + 1
    rows = [f"line {next(line.number for line in (one, other) if line)} of stdout:"]
    for label, text in zip(labels, texts, strict=True):
        shown = _excerpt(text if only_the_break else text.removesuffix(b"\n"), start)
        rows.append(f"  {label + ':':<{width}} {shown if text else '(no such line)'}")
    return "\n".join(rows)


def _excerpt(text: bytes, start: int) -> str:
    end = start + _SHOWN_BYTES
    part = text[start:end].decode("utf-8", errors="backslashreplace")
    # Control characters would act on the terminal instead of showing.
    visible = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in part)
    return ("..." if start else "") + visible + ("..." if end < len(text) else "")
