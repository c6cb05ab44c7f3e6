"""Keeps the last analysis in the store."""

from sqlite_utils import Database

from jextant_analysis.extant.result import Analysis
from jextant_profiler.columns import site_columns
from jextant_profiler.store.rows import insert
from jextant_profiler.store.schema import TOTAL_EXTANT_STATES


def save_analysis(db: Database, analysis: Analysis) -> None:
    db.execute("DELETE FROM extant_states")
    for each in analysis.sites:
        verdict = (each.state.value, len(each.targets), each.category.value)
        basis = (each.proof and each.proof.value, each.calls, analysis.optimistic)
        insert(db, "extant_states", *site_columns(each.site), *verdict, *basis)
    db.execute("DELETE FROM extant_totals")
    db.execute(TOTAL_EXTANT_STATES)
