"""The routes. Each answers only GET, from a connection to the store that cannot write."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from flask import Flask, Response, jsonify, make_response, render_template, request, url_for
from markupsafe import Markup
from werkzeug.exceptions import BadHost, HTTPException, NotFound, ServiceUnavailable

from jextant_bytecode.errors import InputError
from jextant_dashboard import diffs, formats
from jextant_dashboard.access import AccessPolicy
from jextant_dashboard.metrics import MOST_SESSIONS, MetricsInput, add_metrics
from jextant_dashboard.source import DataSource
from jextant_dashboard.tables import TABLES, sites
from jextant_dashboard.view import SITE_KEY, Row, View
from jextant_profiler.store import read_store
from jextant_profiler.store.guards import monitored_run

PAGES = {"overview": "/"} | {n: f"/{n}" for n in ("sites", "site", "guards", "loops", "runs")}
# Others are not passed on: `url_for` would take such as `_scheme` for its own.
_PARAMETERS = {*SITE_KEY, "run", "plan", "a", "b"}
_PARAMETERS |= {"q", "morphism", "finding", "sort", "before", "after", "limit"}


def create_app(source: DataSource, access: AccessPolicy) -> Flask:
    app = Flask(__name__)
    access.protect(app)
    _prepare_templates(app)
    app.jinja_env.globals["with_db"] = partial(_with_db, source.db)
    for name, path in PAGES.items():
        app.add_url_rule(path, name, partial(_page, source, name))
    app.add_url_rule("/api/<name>", "table", partial(_table, source))
    app.add_url_rule("/api/", "status", partial(_status, source))
    add_metrics(app, partial(_reading, source))
    app.register_error_handler(HTTPException, _error)
    app.register_error_handler(InputError, lambda error: _error(ServiceUnavailable(str(error))))
    return app


@contextmanager
def _viewing(source: DataSource) -> Iterator[View]:
    with read_store(source.db) as db:
        yield View(db, source, request.args)


def _page(source: DataSource, name: str) -> str:
    # Taken first, so that a change during the request brings another.
    revision = source.revision()
    with _viewing(source) as view:
        if name == "site" and not TABLES["site"](view):
            raise NotFound("The database has no such site in this run, the analysis or the plan.")
        return render_template(
            f"{name}.html",
            view=view,
            revision=revision,
            table=lambda table: TABLES[table](view),
            site_page=partial(sites.page, view),
        )


def _table(source: DataSource, name: str) -> Response:
    if name not in TABLES:
        raise NotFound(f"There is no such table; /api/ lists them: {', '.join(TABLES)}.")
    with _viewing(source) as view:
        if name != "sites":
            return jsonify(rows=TABLES[name](view))
        page = sites.page(view)
        # The next page is one of the same run, even if a newer one has come by then.
        run = view.run and view.run["run"]
    later = page.after and _link("table", name=name, run=run, before=None, after=page.after)
    return jsonify(rows=page.rows, next=later, truncated=page.is_cut)


def _status(source: DataSource) -> Response:
    return jsonify(revision=source.revision(), problems=source.problems, tables=list(TABLES))


def _reading(source: DataSource) -> MetricsInput:
    if source.follower is not None:
        return source.follower.runs, len(source.problems)
    with _viewing(source) as view:
        latest = view.runs("g.run IS NOT NULL", limit=MOST_SESSIONS)
        return [monitored_run(view.db, run["id"]) for run in latest], 0


def _error(error: HTTPException) -> Response:
    # Under a Host that is no name, a page's links cannot be made.
    if request.path.startswith("/api/") or isinstance(error, BadHost):
        response = jsonify(error=error.description)
    else:
        response = make_response(render_template("error.html", error=error))
    response.status_code = error.code or 500
    response.headers.extend(pair for pair in error.get_headers() if pair[0] == "Allow")
    return response


def _link(endpoint: str | None = None, /, **changes: object) -> str:
    """This or another route, with the request's parameters and changes to them. None drops one."""
    given = {name: value for name, value in request.args.items() if name in _PARAMETERS and value}
    return url_for(endpoint or str(request.endpoint), **given | changes)  # type: ignore[arg-type]


def _site_link(site: Row, run: str | None = None) -> str:
    place = {name: site[name] for name in SITE_KEY}
    return url_for("site", run=run or request.args.get("run"), **place)


def _with_db(db: Path, command: str) -> str:
    """Adds `--db` to a command that an empty page suggests, so that it fills this database."""
    words = command.split(" ")
    if words[0] == "jextant":
        words[2:2] = ["--db", shlex.quote(str(db.absolute()))]
    return " ".join(words)


def _prepare_templates(app: Flask) -> None:
    def finalize(value: object) -> object:
        is_text = isinstance(value, str) and not isinstance(value, Markup)
        return formats.printable(str(value)) if is_text else value

    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_options = {"finalize": finalize, "trim_blocks": True, "lstrip_blocks": True}
    helpers: Row = {"link": _link, "site_link": _site_link, "marked": diffs.marked}
    app.jinja_env.globals |= helpers | {"share": formats.share, "zip": zip}
    app.jinja_env.filters |= {
        "amount": formats.count,
        "percent": formats.percent,
        "moment": formats.moment,
        "duration": formats.duration,
        "split_name": formats.split_name,
        "file_name": formats.file_name,
    }
