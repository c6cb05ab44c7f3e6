"""How the stress setting chooses where the cost model would: so that every shape has its turn."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import TypeVar

_Choice = TypeVar("_Choice")


def by_lot(choices: Sequence[_Choice], *key: str | int) -> _Choice:
    """One key draws the same choice in every run."""
    digest = blake2b(ascii(key).encode(), digest_size=4).digest()
    return choices[int.from_bytes(digest) % len(choices)]
