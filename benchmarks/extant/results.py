"""What a run of the benchmark finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from benchmarks.extant.judging import Check
from jextant_analysis.extant import Table


class World(StrEnum):
    """What the training run executed; that with holes in it; that and all that `main` reaches."""

    PROFILE = "profile"
    THINNED = "thinned"
    MAIN = "main"


@dataclass(frozen=True)
class Finding:
    """One analysis of one program, held against the run on the other input."""

    program: str
    world: World
    optimistic: bool
    methods: int
    tables: Mapping[str, Table]
    check: Check


@dataclass
class Results:
    conditions: dict[str, str]
    findings: list[Finding] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
