"""The flat messages that cross to Java, so that a whole class or batch costs one call.

A message is 32-bit numbers in the machine's byte order: how many strings, how many numbers, the
length of each string, then the numbers. The strings follow as UTF-16, which keeps lone surrogates
and NUL. Among the numbers, a string is its place in that list, or -1 for none.
"""

from array import array
from collections.abc import Callable, Collection
from itertools import accumulate, pairwise
from sys import intern
from typing import Self, TypeVar

T = TypeVar("T")
_ENCODING = ("utf-16-le", "surrogatepass")


def split(message: bytes) -> tuple[list[str], memoryview]:
    """A message's strings, and a view of its numbers."""
    strings, count = array("i", message[:8])
    start = 4 * (2 + strings + count)
    numbers = memoryview(message)[8:start].cast("i")
    bounds = pairwise(accumulate(numbers[:strings], initial=0))
    text = message[start:].decode(*_ENCODING)
    if 2 * len(text) == len(message) - start:
        return [text[a:b] for a, b in bounds], numbers[strings:]
    # Python has made one character of a pair of surrogates, so the lengths do not fit the text.
    parts = (message[start + 2 * a : start + 2 * b] for a, b in bounds)
    return [part.decode(*_ENCODING) for part in parts], numbers[strings:]


class Reader:
    def __init__(self, message: bytes):
        strings, numbers = split(message)
        self._strings = list(map(intern, strings))
        self.number: Callable[[], int] = iter(numbers).__next__

    def wide(self) -> int:
        return self.number() << 32 | self.number() & 0xFFFFFFFF

    def flag(self) -> bool:
        return bool(self.number())

    def string(self) -> str:
        return self._strings[self.number()]

    def optional_string(self) -> str | None:
        place = self.number()
        return None if place < 0 else self._strings[place]

    def each(self, read: Callable[[], T]) -> tuple[T, ...]:
        return tuple([read() for _ in range(self.number())])


class Writer:
    def __init__(self) -> None:
        self._strings: dict[str, int] = {}
        self._numbers = array("i")

    def number(self, *values: int) -> Self:
        self._numbers.extend(values)
        return self

    def wide(self, value: int) -> Self:
        return self.number(value >> 32, (value + 2**31) % 2**32 - 2**31)

    def string(self, *values: str | None) -> Self:
        for value in values:
            strings = self._strings
            self.number(-1 if value is None else strings.setdefault(value, len(strings)))
        return self

    def each(self, items: Collection[T], write: Callable[[T], object]) -> Self:
        self.number(len(items))
        for item in items:
            write(item)
        return self

    def to_bytes(self) -> bytes:
        texts = [string.encode(*_ENCODING) for string in self._strings]
        header = array("i", [len(texts), len(self._numbers), *(len(text) // 2 for text in texts)])
        return b"".join([header.tobytes(), self._numbers.tobytes(), *texts])
