"""Unpacks the bridge's messages into `Facts`, and joins several of those."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from jextant_bytecode.bridge.messages import split
from jextant_bytecode.facts.tables import NONE, TABLES, Facts, Ints


def unpack(message: bytes) -> Facts:
    symbols, raw = split(message)
    numbers = np.frombuffer(raw, np.int32)
    at = 1 + len(symbols)
    tables = {}
    for name, table in TABLES.items():
        rows, width = int(numbers[at]), len(fields(table))
        tables[name] = table(*numbers[at + 1 : at + 1 + rows * width].reshape(width, rows))
        at += 1 + rows * width
    return Facts(symbols, **tables)


def join(first: Facts, others: Sequence[Facts]) -> Facts:
    """Concatenates the tables. The rows and symbols of `first` keep their numbers."""
    ids = {text: place for place, text in enumerate(first.symbols)}
    parts = {name: [getattr(first, name)] for name in TABLES}
    for facts in others:
        symbols = np.array([*(ids.setdefault(text, len(ids)) for text in facts.symbols), NONE])
        offsets = {name: sum(map(len, earlier)) for name, earlier in parts.items()}
        for name, table in TABLES.items():
            columns = [
                _renumbered(column, getattr(field.type, "__metadata__", [""])[0], symbols, offsets)
                for column, field in zip(getattr(facts, name).columns, fields(table), strict=True)
            ]
            parts[name].append(table(*columns))
    return Facts(list(ids), **{name: table.joined(parts[name]) for name, table in TABLES.items()})


def _renumbered(column: Ints, meaning: str, symbols: Ints, offsets: dict[str, int]) -> Ints:
    if meaning == "symbols":
        return symbols[column]
    return np.where(column == NONE, NONE, column + offsets[meaning]) if meaning else column
