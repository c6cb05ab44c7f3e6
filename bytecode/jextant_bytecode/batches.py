"""Divides classes into the batches that cross the bridge."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_Class = TypeVar("_Class")

_BYTES_PER_CLASS = 16 << 10


def batches(
    classes: Iterable[_Class], size_of: Callable[[_Class], int], most: int
) -> Iterator[list[_Class]]:
    """Yields up to `most` classes at a time, and fewer if they are large, to bound the memory."""
    batch: list[_Class] = []
    size = 0
    for each in classes:
        size += size_of(each)
        if batch and (len(batch) == most or size > most * _BYTES_PER_CLASS):
            yield batch
            batch, size = [], size_of(each)
        batch.append(each)
    if batch:
        yield batch
