"""Keeps Python's garbage collector from slowing down work on a whole program."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS_PER_COLLECTION = 200_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """Collects garbage rarely. At its usual pace, up to half the time goes on live objects."""
    usual = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
