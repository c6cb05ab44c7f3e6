"""Reads a whole program into NumPy tables of its declarations and its uses of references."""

from jextant_bytecode.facts.reader import read_facts
from jextant_bytecode.facts.tables import NONE, Facts, Provenance

__all__ = ["NONE", "Facts", "Provenance", "read_facts"]
