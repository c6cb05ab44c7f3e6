"""What a plan says about profiled calls, type tests and loads. Reports and `explain` show it."""

from dataclasses import dataclass, replace
from enum import StrEnum

from jextant_analysis.extant import ExtantState
from jextant_bytecode.names import Method, Site


class Kind(StrEnum):
    """Where the call now stands: behind tests of its own, in copies of a part of its method, in
    copies of the whole method, or where it was, with no test."""

    GUARD = "guard"
    REGION = "region"
    CLONE = "clone"
    DIRECT = "direct"


class LoadKind(StrEnum):
    """What gives a removed load its value: an earlier load, a store on at least one path, a copy
    of it on the paths that lacked one, or an access before its loop."""

    REPEATED = "repeated"
    STORED = "stored"
    PARTIAL = "partial"
    HOISTED = "hoisted"


@dataclass(frozen=True, slots=True)
class RemovedLoad:
    """`field` is as in `pkg.Class.name`, or as in `int[]` for an element."""

    method: Method
    line: int | None
    field: str
    kind: LoadKind
    reason: str

    def __str__(self) -> str:
        line = "" if self.line is None else f":{self.line}"
        return f"{self.method}{line} loads {self.field}"

    def to_json(self) -> dict[str, object]:
        own = {"line": self.line, "field": self.field, "kind": self.kind.value}
        return self.method.to_json() | own | {"reason": self.reason}


@dataclass(frozen=True, slots=True)
class TypeDecision:
    """What becomes of a method's casts to an interface, or of its `instanceof` tests for one.

    `line` is that of the first. The objects of the classes in `known` now skip the test.
    """

    method: Method
    line: int | None
    is_cast: bool
    interface: str
    runs: int
    reason: str
    known: tuple[str, ...] = ()

    def refused(self, reason: str) -> "TypeDecision":
        return replace(self, reason=reason, known=())

    def __str__(self) -> str:
        line = "" if self.line is None else f":{self.line}"
        return f"{self.method}{line} {'casts to' if self.is_cast else 'tests for'} {self.interface}"

    def to_json(self) -> dict[str, object]:
        test = {"line": self.line, "test": "cast" if self.is_cast else "instanceof"}
        own = {"interface": self.interface, "runs": self.runs, "known": list(self.known)}
        return self.method.to_json() | test | own | {"reason": self.reason}


@dataclass(frozen=True, slots=True)
class GuardPlace:
    """A place that settles a receiver's class, and all the hot calls that it `covers`.

    `how` says what happens there. It `is_test` if the rewrite added a class test.
    """

    method: Method
    line: int | None
    how: str
    is_test: bool
    covers: tuple[Site, ...]

    def to_json(self) -> dict[str, object]:
        own = {"line": self.line, "how": self.how, "test": self.is_test}
        return self.method.to_json() | own | {"covers": [site.to_json() for site in self.covers]}


@dataclass(frozen=True, slots=True)
class Decision:
    """What becomes of one profiled call. `kind` is None if it is left alone.

    `receivers` has the profiled classes with their calls, and `tested` those that get code of their
    own. `state` is worked out for hot calls only. If it is conditional, `boundary` is the way on
    which an unknown object may come.
    """

    site: Site
    calls: int
    hot: bool
    receivers: tuple[tuple[str, int], ...]
    reason: str
    kind: Kind | None = None
    tested: tuple[str, ...] = ()
    state: ExtantState | None = None
    boundary: tuple[str, ...] = ()
    places: tuple[GuardPlace, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def coverage(self) -> float:
        """The share of the profiled calls whose receiver is of one of the tested classes."""
        covered = sum(calls for name, calls in self.receivers if name in self.tested)
        return covered / self.calls if self.calls else 0.0

    @property
    def guarded(self) -> bool:
        return any(place.is_test for place in self.places)

    def to_json(self) -> dict[str, object]:
        state = self.state and self.state.value
        common = self.site.to_json() | {"calls": self.calls, "state": state, "reason": self.reason}
        common |= {"boundary": list(self.boundary), "notes": list(self.notes)}
        if self.kind is None:
            return common
        tests = {"receivers": list(self.tested), "coverage": self.coverage}
        places = {"placements": [place.to_json() for place in self.places]}
        return common | {"kind": self.kind.value, "guarded": self.guarded} | tests | places
