"""What the analysis says of each loop. A verdict holds in every calling context."""

from dataclasses import asdict, dataclass, fields
from enum import StrEnum

from jextant_bytecode.names import Method


class Variant(StrEnum):
    """What the dependence test knows of references. `FLAT` is unsound, and only for comparison."""

    TYPE_BASED = "type-based"
    FLAT = "flat"
    ELEMENT_WISE = "element-wise"


_NOT_IN_JSON = ("method", "position", "dependences")


@dataclass(frozen=True, slots=True)
class LoopAccess:
    """A read or write, in the loop's method or in one that it calls. `what` is like `a[][]`."""

    method: Method
    line: int | None
    is_write: bool
    what: str

    def to_json(self) -> dict[str, object]:
        return self.method.to_json() | {
            "line": self.line,
            "write": self.is_write,
            "what": self.what,
        }


@dataclass(frozen=True, slots=True)
class CheckCounts:
    """How many instructions of a loop make a check, and for how many it can never fail."""

    total: int = 0
    redundant: int = 0


@dataclass(frozen=True, slots=True)
class LoopVerdict:
    """A loop. `position` is that of its header among the items of the method's code.

    `ordinal` numbers the method's loops from 0 in the order of their headers, and `parent` is the
    ordinal of the loop around it. An outermost loop has `depth` 1.

    `reason` explains `parallel`, and `exception_reason` says what may throw. `unknown` means that
    the analysis could not decide `parallel`. If nothing stands in the way but an assumption about
    the callers, reductions, or both, then `condition` and `reductions` have them.

    The checks are those of the method's own instructions, inner loops included. `dependences`
    counts the pairs of instructions that conflict across iterations, if they were asked for. A loop
    that is not `reached` is judged as if its method had unknown callers.
    """

    method: Method
    source_file: str | None
    line: int | None
    position: int
    ordinal: int
    depth: int
    parent: int | None
    parallel: bool
    exception_free: bool
    reason: str
    exception_reason: str | None = None
    unknown: bool = False
    conflict: tuple[LoopAccess, LoopAccess] | None = None
    condition: str | None = None
    reductions: tuple[str, ...] = ()
    null_checks: CheckCounts = CheckCounts()
    bounds_checks: CheckCounts = CheckCounts()
    dependences: int | None = None
    reached: bool = True

    def to_json(self) -> dict[str, object]:
        names = (each.name for each in fields(LoopVerdict) if each.name not in _NOT_IN_JSON)
        nested = {
            "conflict": self.conflict and [access.to_json() for access in self.conflict],
            "reductions": list(self.reductions),
            "null_checks": asdict(self.null_checks),
            "bounds_checks": asdict(self.bounds_checks),
        }
        return self.method.to_json() | {name: getattr(self, name) for name in names} | nested


@dataclass(frozen=True, slots=True)
class LoopAnalysis:
    """The loops of the inputs, by method and ordinal. `notes` say what weakened the analysis."""

    main: str | None
    loops: tuple[LoopVerdict, ...]
    notes: tuple[str, ...] = ()
