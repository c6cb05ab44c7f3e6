"""What the analysis says of each loop. A verdict holds in every calling context."""

from collections import Counter
from dataclasses import asdict, dataclass, fields
from enum import StrEnum

from jextant_bytecode.names import Method


class Variant(StrEnum):
    """What the dependence test knows of references. `FLAT` is unsound, and only for comparison."""

    TYPE_BASED = "type-based"
    FLAT = "flat"
    ELEMENT_WISE = "element-wise"


class Finding(StrEnum):
    """A loop's verdict in a word. `CONDITIONAL` is parallel if its callers keep a condition."""

    PARALLEL = "parallel"
    CONDITIONAL = "conditional"
    REDUCTION = "reduction"
    SEQUENTIAL = "sequential"
    UNKNOWN = "unknown"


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
class RankedLoop:
    """A loop. `position` is that of its header among the items of the method's code.

    `ordinal` numbers the method's loops from 0 in the order of their headers, and `parent` is the
    ordinal of the loop around it. An outermost loop has `depth` 1.

    `reason` explains `parallel`, and `exception_reason` says what may throw. `unknown` means that
    the analysis could not decide `parallel`. If nothing stands in the way but an assumption about
    the callers, reductions, or both, then `condition` and `reductions` have them.

    The checks are those of the method's own instructions, inner loops included. `dependences`
    counts the pairs of instructions that conflict across iterations, if they were asked for. A loop
    that is not `reached` is judged as if its method had unknown callers.

    `iterations` is None without a profile, and `estimated` if the agent did not count them.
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
    iterations: int | None = None
    estimated: bool = False

    @property
    def finding(self) -> Finding:
        if self.parallel:
            return Finding.PARALLEL
        if self.unknown:
            return Finding.UNKNOWN
        if self.reductions:
            return Finding.REDUCTION
        return Finding.CONDITIONAL if self.condition else Finding.SEQUENTIAL

    def to_json(self) -> dict[str, object]:
        names = (each.name for each in fields(self) if each.name not in _NOT_IN_JSON)
        converted = {
            "conflict": self.conflict and [access.to_json() for access in self.conflict],
            "reductions": list(self.reductions),
            "null_checks": asdict(self.null_checks),
            "bounds_checks": asdict(self.bounds_checks),
            "finding": self.finding.value,
        }
        return self.method.to_json() | {name: getattr(self, name) for name in names} | converted


@dataclass(frozen=True)
class Loops:
    """The loops of the inputs, by method and ordinal. `notices` say what weakened the result.

    With a profile the hottest come first, by the iterations in them and in their callees.
    """

    main: str | None
    loops: tuple[RankedLoop, ...]
    notices: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(loop.finding for loop in self.loops)
        safe = sum(loop.exception_free for loop in self.loops)
        return {each.value: found[each] for each in Finding} | {"exception_free": safe}

    def to_json(self) -> dict[str, object]:
        return {
            "main": self.main,
            "notices": list(self.notices),
            "counts": self.counts,
            "loops": [loop.to_json() for loop in self.loops],
        }
