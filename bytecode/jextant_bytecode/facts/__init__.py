"""A whole program as tables of numbers: what it declares, and what it does with references."""

from jextant_bytecode.facts.reading import read_facts
from jextant_bytecode.facts.tables import NONE, Facts, Origin

__all__ = ["NONE", "Facts", "Origin", "read_facts"]
