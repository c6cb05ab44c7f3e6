"""Keeps the last analysis of side effects in the store."""

import json

from sqlite_utils import Database

from jextant_analysis.effects.result import Effects
from jextant_profiler.columns import site_columns
from jextant_profiler.store.rows import insert


def save_effects(db: Database, result: Effects) -> None:
    db.execute("DELETE FROM load_verdicts")
    db.execute("DELETE FROM site_effects")
    for load in result.loads:
        method = (load.method.class_name, load.method.name, load.method.descriptor)
        verdict = (load.redundant, load.status, load.reason)
        insert(db, "load_verdicts", *method, load.line, load.field, *verdict)
    for each in result.sites:
        listed = each.listed(in_full=result.method is not None)
        modifies = (json.dumps(listed), len(each.modifies) - len(listed))
        insert(db, "site_effects", *site_columns(each.site), *modifies, each.complete)
