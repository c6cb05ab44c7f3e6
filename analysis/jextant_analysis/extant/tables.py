"""Sorts virtual calls into the classes of the paper's Figure 4. Its Tables 3 to 5 sum them up."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from jextant_analysis.extant.states import CallState, Proof


class Category(StrEnum):
    """The last four are the calls that the class hierarchy gives one target in the world."""

    NO_TARGET = "no-target"
    SEVERAL_TARGETS = "several-targets"
    FINAL = "final"
    EXTANT = "extant"
    CONDITIONAL = "conditional"
    NON_EXTANT = "non-extant"


_BY_POINTS_TO = (Category.EXTANT, Category.CONDITIONAL, Category.NON_EXTANT)
_ONE_TARGET = (Category.FINAL, *_BY_POINTS_TO)
_SOME_TARGET = (Category.SEVERAL_TARGETS, *_ONE_TARGET)
_ALL = tuple(Category)


def category_of(targets_by_hierarchy: int, result: CallState) -> Category:
    if targets_by_hierarchy != 1:
        return Category.SEVERAL_TARGETS if targets_by_hierarchy else Category.NO_TARGET
    if result.proof in (Proof.FINAL, Proof.SEALED):
        return Category.FINAL
    return Category(result.state.value)


class _Line(NamedTuple):
    """A row counts the categories in `part`, as a share of those in `whole`."""

    label: str
    meaning: str
    part: tuple[Category, ...]
    whole: tuple[Category, ...]


_PIE = (
    ("UNEVC", "no target in the world", Category.NO_TARGET),
    ("NDeV", "several targets", Category.SEVERAL_TARGETS),
    ("DeVF", "one target, final or sealed", Category.FINAL),
    ("UEDeV", "one target, extant by points-to", Category.EXTANT),
    ("CEDeV", "one target, conditional", Category.CONDITIONAL),
    ("UNEDeV", "one target, non-extant", Category.NON_EXTANT),
)
_PROOFS = {
    Proof.FINAL: "a final class or method",
    Proof.SEALED: "a sealed type",
    Proof.POINTS_TO: "only known objects reach it",
}
_LAYOUT: dict[str, tuple[str, *tuple[_Line, ...]]] = {
    "table3": (
        "Calls that the class hierarchy puts outside the world (Table 3)",
        _Line("VC", "virtual calls", _ALL, _ALL),
        _Line("UNEVC", "no target in the world", (Category.NO_TARGET,), _ALL),
    ),
    "table4": (
        "Calls that could be bound (Table 4)",
        _Line("UnVC", "some target in the world", _SOME_TARGET, _SOME_TARGET),
        _Line("DeV", "of those, one target", _ONE_TARGET, _SOME_TARGET),
        _Line("DeVF", "of those, final or sealed", (Category.FINAL,), _ONE_TARGET),
    ),
    "table5": (
        "What points-to analysis says of the rest (Table 5)",
        _Line("DeVNF", "one target, not final or sealed", _BY_POINTS_TO, _BY_POINTS_TO),
        _Line("UEDeV", "extant", (Category.EXTANT,), _BY_POINTS_TO),
        _Line("CEDeV", "conditional", (Category.CONDITIONAL,), _BY_POINTS_TO),
        _Line("UNEDeV", "non-extant", (Category.NON_EXTANT,), _BY_POINTS_TO),
    ),
    "figure4": (
        "All virtual calls (Figure 4)",
        *(_Line(label, meaning, (category,), _ALL) for label, meaning, category in _PIE),
    ),
}


@dataclass(frozen=True, slots=True)
class Row:
    """`calls` is None without a profile, and a share is None if it would be one of nothing."""

    label: str
    meaning: str
    sites: int
    site_share: float | None
    calls: int | None
    call_share: float | None

    def to_json(self) -> dict[str, object]:
        static = {"sites": self.sites, "site_share": self.site_share}
        return static | {"calls": self.calls, "call_share": self.call_share}


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    rows: tuple[Row, ...]

    def __getitem__(self, label: str) -> Row:
        return {row.label: row for row in self.rows}[label]


def make_tables(
    sites: Iterable[tuple[Category, Proof | None, int]], *, weighted: bool
) -> Mapping[str, Table]:
    """The paper's, and `proofs`, which has the extant calls however many targets they have.

    Each site comes with its number of calls, which counts only if the tables are `weighted`.
    """
    by_category: dict[Category, list[int]] = {category: [] for category in Category}
    by_proof: dict[Proof, list[int]] = {proof: [] for proof in Proof}
    for category, proof, count in sites:
        by_category[category].append(count)
        if proof:
            by_proof[proof].append(count)

    def calls_in(categories: Iterable[Category]) -> list[int]:
        return [calls for category in categories for calls in by_category[category]]

    def row(label: str, meaning: str, part: list[int], whole: list[int]) -> Row:
        calls = (sum(part), _share(sum(part), sum(whole))) if weighted else (None, None)
        return Row(label, meaning, len(part), _share(len(part), len(whole)), *calls)

    tables = {
        name: Table(
            title,
            tuple(row(n.label, n.meaning, calls_in(n.part), calls_in(n.whole)) for n in lines),
        )
        for name, (title, *lines) in _LAYOUT.items()
    }
    proofs = (row(proof, _PROOFS[proof], by_proof[proof], calls_in(_ALL)) for proof in Proof)
    return tables | {"proofs": Table("Why calls are extant, of all virtual calls", tuple(proofs))}


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None
