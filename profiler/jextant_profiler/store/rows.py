"""Inserts rows, and fits Java's names and counts to SQLite's types."""

from sqlite_utils import Database


def insert(db: Database, table: str, *values: str | float | None) -> int | None:
    """Adds a row, given in the order of the columns, and returns its id."""
    marks = ", ".join("?" * len(values))
    row = [storable(value) if isinstance(value, str) else value for value in values]
    return db.execute(f"INSERT INTO {table} VALUES ({marks})", row).lastrowid


def storable(text: str) -> str:
    """Escapes lone surrogates, which a Java name may hold and SQLite's UTF-8 cannot."""
    return text if text.isascii() else text.encode("utf-8", "backslashreplace").decode("utf-8")


def capped(total: int) -> int:
    """Limits a sum of counts to the largest integer of SQLite."""
    return min(total, 2**63 - 1)
