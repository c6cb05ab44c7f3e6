"""What the pass is to do at a method's type tests, and what it says of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from jextant_bytecode.ir.instructions import TypeOperation
from jextant_specializer.remarks import Remark


@dataclass(frozen=True, slots=True, kw_only=True)
class TypeDecision(Remark):
    """The remark on a method's casts to an interface, or on its `instanceof` tests for one.

    `line` is that of the first. The objects of the classes in `known` now skip the test.
    """

    topic = "type_tests"
    action = "Put fast paths before"
    noun = "slow type test"
    heading = "Slow type tests"

    is_cast: bool
    interface: str
    runs: int
    known: tuple[str, ...] = ()

    def missed(self, reason: str) -> Self:
        return replace(self, reason=reason, known=())

    @property
    def verdict(self) -> str | None:
        return "fast path" if self.known else None

    @property
    def subject(self) -> str:
        return f"{'casts to' if self.is_cast else 'tests for'} {self.interface}"

    def details(self) -> Iterable[str]:
        return (f"runs in the profile: {self.runs:,}", *self.known)

    @classmethod
    def rows(cls, remarks: Sequence[Self]) -> Iterable[tuple[int, str]]:
        return ((each.runs, f"{each}: {each.reason}") for each in remarks)

    def to_json(self) -> dict[str, object]:
        test = {"test": "cast" if self.is_cast else "instanceof", "interface": self.interface}
        return Remark.to_json(self) | test | {"runs": self.runs, "known": list(self.known)}


@dataclass(frozen=True, slots=True)
class KnownClass:
    """`name` is as `Class.getName()` gives it. The host can name a class that is tested
    `by_literal`. With `subclasses`, their objects count too."""

    name: str
    by_literal: bool
    subclasses: bool = False


@dataclass(frozen=True, slots=True)
class FastPath:
    """Each `test` of the method, one for an interface, is skipped for the objects that are known
    to be `passing` or `failing` it. A cast has none of the latter."""

    test: TypeOperation
    passing: tuple[KnownClass, ...]
    failing: tuple[KnownClass, ...]
    remark: TypeDecision
