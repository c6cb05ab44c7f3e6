"""What `analyze` returns."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from jextant_analysis.extant.lattice import VERDICTS, ExtantState
from jextant_analysis.extant.states import Proof
from jextant_analysis.extant.tables import Category, Table, make_tables
from jextant_bytecode.names import Method, Site


@dataclass(frozen=True, slots=True)
class SiteState:
    """`targets` are the methods of the closed world that the call may run.

    An extant call has a `proof`, and in `receivers` all the classes that its receiver may have,
    unless its method is final. `calls` is the profile's count, and None without a profile.
    """

    site: Site
    state: ExtantState
    targets: tuple[Method, ...]
    category: Category
    proof: Proof | None
    receivers: tuple[str, ...]
    calls: int | None


@dataclass(frozen=True)
class Analysis:
    """`classes`, `lambdas` and `methods` are the closed world. The JDK's methods are not listed."""

    classes: tuple[str, ...]
    lambdas: tuple[str, ...]
    methods: tuple[Method, ...]
    sites: tuple[SiteState, ...]
    optimistic: bool
    notices: tuple[str, ...]

    @property
    def counts(self) -> dict[ExtantState, int]:
        counts = Counter(site.state for site in self.sites)
        return {state: counts[state] for state in VERDICTS}

    @cached_property
    def tables(self) -> Mapping[str, Table]:
        """`table3`, `table4`, `table5` and `figure4` of the paper, and `proofs`."""
        return make_tables(
            ((each.category, each.proof, each.calls or 0) for each in self.sites),
            weighted=any(each.calls is not None for each in self.sites),
        )

    def to_json(self) -> dict[str, object]:
        # Thousands of sites share a list of targets, such as that of `Object.toString`.
        @cache
        def targets(methods: tuple[Method, ...]) -> list[dict[str, object]]:
            return [method.to_json() for method in methods]

        def verdict(each: SiteState) -> dict[str, object]:
            return {
                "state": each.state.value,
                "targets": targets(each.targets),
                "category": each.category.value,
                "proof": each.proof and each.proof.value,
                "receivers": list(each.receivers),
                "calls": each.calls,
            }

        return {
            "world": {
                "classes": list(self.classes),
                "lambdas": list(self.lambdas),
                "methods": targets(self.methods),
            },
            "optimistic": self.optimistic,
            "notices": list(self.notices),
            "counts": {state.value: count for state, count in self.counts.items()},
            "tables": {
                name: {str(row.label): row.to_json() for row in table.rows}
                for name, table in self.tables.items()
            },
            "sites": [each.site.to_json() | verdict(each) for each in self.sites],
        }
