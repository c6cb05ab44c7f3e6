"""Reads the parameters of a request, and selects the runs and the site that they name."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from sqlite_utils import Database
from werkzeug.exceptions import BadRequest, NotFound

from jextant_bytecode.names import Method
from jextant_dashboard.source import DataSource
from jextant_profiler.monitoring import assess, hit_rate
from jextant_profiler.monitoring.result import expected_hit_rate
from jextant_profiler.store.guards import monitored_run
from jextant_profiler.store.rows import storable

Row = dict[str, Any]

# The fields of a row, and the parameters of a request, that identify a site.
SITE_KEY = ("class", "method", "descriptor", "index")

_PAGE_SIZE = 50
_LARGEST_PAGE = 1000
_RUNS = """SELECT r.id, r.label, r.file, r.started, r.saved, r.modes, r.runs, t.methods, t.sites,
    t.calls, t.first_site, g.plan, g.hits, g.misses, g.expected_hits
    FROM runs r CROSS JOIN run_totals t ON t.run = r.id LEFT JOIN guard_totals g ON g.run = r.id"""
_FOLLOWED = "r.id IN (SELECT value FROM json_each(?))"


class View:
    """One request's view of the store. By default it shows followed runs before others."""

    MOST_SUMMED = 100

    def __init__(self, db: Database, source: DataSource, args: Mapping[str, str]):
        self.db, self.source = db, source
        self.args = {name: storable(value) for name, value in args.items() if value}

    def runs(self, where: str = "1", values: Sequence[object] = (), *, limit: int) -> list[Row]:
        """The runs that meet an SQL condition, the latest to start first."""
        sql = f"{_RUNS} WHERE {where} ORDER BY r.started DESC, r.id DESC LIMIT ?"
        return list(map(_run, self.db.query(sql, [*values, limit])))

    def nearest(self, where: str, values: Sequence[object] = (), *, limit: int = 1) -> list[Row]:
        """As `runs`, but only the followed ones if any of those meets the condition."""
        followed = [*values, json.dumps(list(self.source.followed))]
        own = self.runs(f"{where} AND {_FOLLOWED}", followed, limit=limit)
        return own or self.runs(where, values, limit=limit)

    def named_run(self, parameter: str = "run") -> Row | None:
        if (text := self.args.get(parameter)) is None:
            return None
        if not re.fullmatch("[0-9a-f]{16}", text):
            raise BadRequest(f"{parameter}: expected a run's id, which has 16 hexadecimal digits.")
        number = int.from_bytes(bytes.fromhex(text), signed=True)
        if found := self.runs("r.id = ?", [number], limit=1):
            return found[0]
        raise NotFound(f"The database has no run {text}.")

    def number(self, parameter: str) -> int | None:
        if (text := self.args.get(parameter)) is None:
            return None
        if not re.fullmatch("[0-9]{1,18}", text):
            raise BadRequest(f"{parameter}: expected a whole number.")
        return int(text)

    def choice(self, parameter: str, known: Sequence[str]) -> str | None:
        text = self.args.get(parameter)
        if text is not None and text not in known:
            raise BadRequest(f"{parameter}: expected one of {', '.join(known)}.")
        return text

    @property
    def page_size(self) -> int:
        return min(self.number("limit") or _PAGE_SIZE, _LARGEST_PAGE)

    @cached_property
    def run(self) -> Row | None:
        """The run whose calls are shown."""
        return self.named_run() or next(iter(self.nearest("t.sites > 0")), None)

    @cached_property
    def guarded_runs(self) -> list[Row]:
        """The runs whose guards are summed: the named one, or those of one run of `specialize`."""
        if run := self.named_run():
            return [run] if run["plan"] is not None else []
        plan = self.args.get("plan")
        if plan is None:
            plan = next((run["plan"] for run in self.nearest("g.run IS NOT NULL")), None)
        return self.nearest("g.plan = ?", [plan], limit=self.MOST_SUMMED)

    @cached_property
    def monitored(self) -> Row:
        """What `jextant monitor --json` says of the summed runs."""
        runs = [monitored_run(self.db, run["id"]) for run in self.guarded_runs]
        return assess(runs).to_json() if runs else {}

    @cached_property
    def place(self) -> tuple[Method, int]:
        """The site by method and call index. Its row id would change with each save."""
        names = [self.args.get(name) for name in ("class", "method", "descriptor")]
        if (index := self.number("index")) is None or None in names:
            raise BadRequest("A site is named by class, method, descriptor and index.")
        return Method(*map(str, names)), index

    def rows(self, sql: str, *values: object) -> list[Row]:
        return list(self.db.query(sql, list(values)))

    def row(self, sql: str, *values: object) -> Row | None:
        return next(iter(self.rows(sql, *values)), None)


def rates(runs: Sequence[Row]) -> Row:
    """The hit rate of the runs together, and the one that their training profile predicts."""
    names = ("hits", "misses", "expected_hits")
    hits, misses, expected = (sum(run[name] or 0 for run in runs) for name in names)
    planned = expected_hit_rate(hits, misses, expected)
    return {"hit_rate": hit_rate(hits, misses), "expected_hit_rate": planned}


def _run(row: Row) -> Row:
    """Its id goes into URLs and JSON as text, because JavaScript's numbers have only 53 bits."""
    own = {"run": f"{row['id'] % 2**64:016x}", "modes": json.loads(row["modes"])}
    return row | own | rates([row])
