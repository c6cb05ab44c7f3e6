"""The `db` argument of the API."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import TypeVarTuple

from sqlite_utils import Database

from jextant.arguments import PathLike
from jextant_bytecode.errors import InputError
from jextant_profiler.store import open_store

DEFAULT_DB = Path("jextant.db")

_Values = TypeVarTuple("_Values")


class Store:
    """The database that a command saves to, if any.

    An unusable file is refused before any work, but a new one is created only for a result.
    """

    def __init__(self, path: PathLike | None):
        self.files = [] if path is None else [Path(path)]
        for file in self.files:
            if file.exists():
                with open_store(file):
                    pass
            elif not file.parent.is_dir() or not os.access(file.parent, os.W_OK):
                raise InputError(f"{file}: cannot create the database there; --db names another")

    def save(self, write: Callable[[Database, *_Values], object], *values: *_Values) -> None:
        with self.transaction(write) as save:
            save(*values)

    @contextmanager
    def transaction(self, write: Callable[..., object]) -> Iterator[Callable[..., None]]:
        """Yields `write` without its first parameter. The database opens at the first call."""
        with ExitStack() as stack:
            opened = cache(lambda file: stack.enter_context(open_store(file)))

            def save(*arguments: object) -> None:
                for file in self.files:
                    write(opened(file), *arguments)

            yield save
