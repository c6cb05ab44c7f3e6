"""What the passes did, and what they left alone and why. Reports and the store read only this."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import ClassVar, Self

from jextant_analysis.extant import ExtantState
from jextant_bytecode.names import Method, Site


@dataclass(frozen=True, slots=True, kw_only=True)
class Remark:
    """What a pass did at one place, or why it did not. A pass adds its details in a subclass."""

    # The name of such remarks in JSON and in the store.
    topic: ClassVar[str]
    # For summaries, as in "Removed 3 loads", and for the list below that.
    action: ClassVar[str]
    noun: ClassVar[str]
    heading: ClassVar[str]

    method: Method
    line: int | None
    reason: str

    @property
    def verdict(self) -> str | None:
        """A word or two for the rewrite that was applied. None if it was missed."""
        raise NotImplementedError

    @property
    def subject(self) -> str:
        """What the original code does there, such as `loads pkg.Point.x`."""
        raise NotImplementedError

    @property
    def scope(self) -> Site | Method:
        """The least that `bisect` can leave out, to be rid of the rewrite."""
        return self.method

    def details(self) -> Iterable[str]:
        """Further lines for `explain`."""
        return ()

    @classmethod
    def rows(cls, remarks: Sequence[Self]) -> Iterable[tuple[int, str]]:
        """The list under the heading: a count and a text each."""
        return ((count, str(each)) for each, count in Counter(r.method for r in remarks).items())

    def to_json(self) -> dict[str, object]:
        return self.method.to_json() | {"line": self.line, "reason": self.reason}

    def __str__(self) -> str:
        return f"{self.method}{'' if self.line is None else f':{self.line}'} {self.subject}"


@dataclass(frozen=True, slots=True, kw_only=True)
class CallNote(Remark):
    """What a later pass did to the call with this index. It is reported with that call."""

    index: int


class Kind(StrEnum):
    """How a call was devirtualized: behind tests of its own, by versioning a region of its method,
    by cloning the whole method, or unguarded."""

    GUARD = "guard"
    REGION = "region"
    CLONE = "clone"
    DIRECT = "direct"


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
class Decision(Remark):
    """Devirtualization's remark on one profiled call. `kind` is None if it is left alone.

    `receivers` has the profiled classes with their calls, and `tested` those that get code of their
    own. `state` is worked out for hot calls only. If it is conditional, `boundary` is the way on
    which an unknown object may come.
    """

    noun = "call"

    method: Method = field(init=False, repr=False, compare=False)
    line: int | None = field(init=False, repr=False, compare=False)
    site: Site
    calls: int
    hot: bool
    receivers: tuple[tuple[str, int], ...]
    kind: Kind | None = None
    tested: tuple[str, ...] = ()
    state: ExtantState | None = None
    boundary: tuple[str, ...] = ()
    places: tuple[GuardPlace, ...] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", self.site.method)
        object.__setattr__(self, "line", self.site.line)

    @property
    def verdict(self) -> str | None:
        return self.kind

    @property
    def subject(self) -> str:
        return f"calls {self.site.callee}"

    @property
    def scope(self) -> Site:
        return self.site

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


def combined(planned: Sequence[Remark], emitted: Sequence[Remark]) -> Iterator[Remark]:
    """A remark that came with an edit takes the place of the plan's remark on the same subject."""
    notes = defaultdict[tuple[Method, int], list[str]](list)
    for each in emitted:
        if isinstance(each, CallNote):
            notes[each.method, each.index].append(each.reason)
    others = [each for each in emitted if not isinstance(each, CallNote)]
    edits = {(each.method, str(each)): each for each in others}
    for each in planned:
        if isinstance(each, Decision):
            more = notes.get((each.method, each.site.index)) if each.kind else None
            yield replace(each, notes=(*each.notes, *more)) if more else each
        else:
            yield edits.get((each.method, str(each)), each)
    replaced = {(each.method, str(each)) for each in planned if not isinstance(each, Decision)}
    yield from (each for each in others if (each.method, str(each)) not in replaced)
