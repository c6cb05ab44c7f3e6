"""Opens the store, and brings its schema up to date."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Literal

from sqlite_utils import Database

from jextant_bytecode.errors import InputError
from jextant_profiler.store.schema import APPLICATION_ID, BASE_SCHEMA, BASE_VERSION, MIGRATIONS

_LOCK_TIMEOUT_SECONDS = 60
# Readers are locked out from the first page that a writer puts into the file. This is 128 MB.
_UNWRITTEN_PAGES = 32_767
_FILE_PROBLEMS = {
    sqlite3.SQLITE_NOTADB: "not a jextant database",
    sqlite3.SQLITE_CORRUPT: "the database is damaged",
    sqlite3.SQLITE_CANTOPEN: "cannot open the database",
    sqlite3.SQLITE_READONLY: "the database is read-only",
    sqlite3.SQLITE_BUSY: "another process keeps the database locked",
    sqlite3.SQLITE_FULL: "cannot write the database: the disk is full",
    sqlite3.SQLITE_IOERR: "cannot read or write the database",
}


class _OneTransaction(sqlite3.Connection):
    """A connection that ignores the commit after each write of sqlite-utils."""

    def commit(self) -> None:
        """Does nothing: `open_store` commits when its block ends."""

    def __exit__(self, *_: object) -> Literal[False]:
        return False


@contextmanager
def open_store(path: Path, *, create: bool = True) -> Iterator[Database]:
    """Yields the database inside one transaction, which commits if the block does not raise.

    With `create`, the caller means to write and takes the write lock at once, so that concurrent
    commands take turns. A file that was created for a block that fails is removed.
    """
    is_new = not path.exists()
    if is_new and not create:
        raise InputError(f"{path}: no such database")
    try:
        with _naming_problems(path), closing(_connect(path.absolute())) as connection:
            db = Database(connection, execute_plugins=False)
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute(f"PRAGMA cache_spill = {_UNWRITTEN_PAGES}")
            connection.execute("BEGIN IMMEDIATE" if create else "BEGIN")
            # SQLite takes a file of one byte for an empty database, so ask the file system.
            if create and path.stat().st_size == 0:
                _create(connection)
            _migrate(connection, path)
            yield db
            connection.execute("COMMIT")
    except BaseException:
        if is_new and path.is_file() and path.stat().st_size == 0:
            path.unlink(missing_ok=True)
        raise


@contextmanager
def read_store(path: Path) -> Iterator[Database]:
    """Yields one consistent view of the database, through which nothing can be written.

    A database that no command has finished creating yet reads as one without rows.
    """
    exists = path.exists() and path.stat().st_size > 0
    name = path.absolute().as_uri() + "?mode=ro" if exists else ":memory:"
    with _naming_problems(path), closing(_connect(name)) as connection:
        db = Database(connection, execute_plugins=False)
        connection.execute("BEGIN")
        if not exists:
            _create(connection)
            _migrate(connection, path)
        elif _version(connection, path) < BASE_VERSION + len(MIGRATIONS):
            raise InputError(f"{path}: the database is an older jextant's, and is not migrated yet")
        connection.execute("PRAGMA query_only = ON")
        yield db


@contextmanager
def _naming_problems(path: Path) -> Iterator[None]:
    if sqlite3.sqlite_version_info < (3, 34):
        raise InputError(f"{path}: needs SQLite 3.34, and this Python has {sqlite3.sqlite_version}")
    try:
        yield
    except sqlite3.Error as error:
        # The low byte of an extended result code is the primary one.
        if problem := _FILE_PROBLEMS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF):
            raise InputError(f"{path}: {problem}") from error
        raise


def _connect(name: Path | str) -> sqlite3.Connection:
    return sqlite3.connect(
        name, _LOCK_TIMEOUT_SECONDS, isolation_level=None, factory=_OneTransaction, uri=True
    )


def _version(connection: sqlite3.Connection, path: Path) -> int:
    (application,) = connection.execute("PRAGMA application_id").fetchone()
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if application != APPLICATION_ID:
        raise InputError(f"{path}: not a jextant database")
    if version < BASE_VERSION:
        raise InputError(
            f"{path}: the database has version {version}, which no release of jextant wrote;"
            " delete it, or use another database"
        )
    if version > (latest := BASE_VERSION + len(MIGRATIONS)):
        raise InputError(
            f"{path}: the database has version {version}, and this jextant reads up to "
            f"{latest}; use a newer jextant, or another database"
        )
    return int(version)


def _create(connection: sqlite3.Connection) -> None:
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    _apply(connection, BASE_SCHEMA, BASE_VERSION)


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    version = _version(connection, path)
    for reached, statements in enumerate(MIGRATIONS[version - BASE_VERSION :], start=version + 1):
        _apply(connection, statements, reached)


def _apply(connection: sqlite3.Connection, statements: Sequence[str], version: int) -> None:
    # `executescript` would commit the transaction.
    for statement in statements:
        connection.execute(statement)
    connection.execute(f"PRAGMA user_version = {version}")
