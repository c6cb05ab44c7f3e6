"""Sorts virtual calls into the classes of the paper's Figure 4. Its Tables 3 to 5 sum them up."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from jextant_analysis.extant.states import CallState, Proof


class Category(StrEnum):
    """The last four are the calls that the class hierarchy gives one target in the world."""

    NO_TARGET = "no-target"
    SEVERAL_TARGETS = "several-targets"
    FINAL = "final"
    EXTANT = "extant"
    CONDITIONAL = "conditional"
    NON_EXTANT = "non-extant"


_FIGURE_4 = {
    Category.NO_TARGET: ("UNEVC", "no target in the world"),
    Category.SEVERAL_TARGETS: ("NDeV", "several targets"),
    Category.FINAL: ("DeVF", "one target, final or sealed"),
    Category.EXTANT: ("UEDeV", "one target, extant by points-to"),
    Category.CONDITIONAL: ("CEDeV", "one target, conditional"),
    Category.NON_EXTANT: ("UNEDeV", "one target, non-extant"),
}
_PROOFS = {
    Proof.FINAL: "a final class or method",
    Proof.SEALED: "a sealed type",
    Proof.POINTS_TO: "only known objects reach it",
}


def category_of(targets_by_hierarchy: int, result: CallState) -> Category:
    if targets_by_hierarchy != 1:
        return Category.SEVERAL_TARGETS if targets_by_hierarchy else Category.NO_TARGET
    if result.proof in (Proof.FINAL, Proof.SEALED):
        return Category.FINAL
    return Category(result.state.value)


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

    def row(label: str, meaning: str, part: list[int], whole: list[int]) -> Row:
        calls = (sum(part), _share(sum(part), sum(whole))) if weighted else (None, None)
        return Row(label, meaning, len(part), _share(len(part), len(whole)), *calls)

    no_target, several, final, extant, conditional, non_extant = by_category.values()
    not_final = extant + conditional + non_extant
    one_target = final + not_final
    some_target = several + one_target
    every = no_target + some_target
    table3 = (
        row("VC", "virtual calls", every, every),
        row("UNEVC", "no target in the world", no_target, every),
    )
    table4 = (
        row("UnVC", "some target in the world", some_target, some_target),
        row("DeV", "of those, one target", one_target, some_target),
        row("DeVF", "of those, final or sealed", final, one_target),
    )
    table5 = (
        row("DeVNF", "one target, not final or sealed", not_final, not_final),
        row("UEDeV", "extant", extant, not_final),
        row("CEDeV", "conditional", conditional, not_final),
        row("UNEDeV", "non-extant", non_extant, not_final),
    )
    figure4 = tuple(row(*_FIGURE_4[each], by_category[each], every) for each in Category)
    proofs = tuple(row(each, _PROOFS[each], by_proof[each], every) for each in Proof)
    return {
        "table3": Table("Calls that the class hierarchy puts outside the world (Table 3)", table3),
        "table4": Table("Calls that could be bound (Table 4)", table4),
        "table5": Table("What points-to analysis says of the rest (Table 5)", table5),
        "figure4": Table("All virtual calls (Figure 4)", figure4),
        "proofs": Table("Why calls are extant, of all virtual calls", proofs),
    }


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None
