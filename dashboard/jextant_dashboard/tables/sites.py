"""A run's sites, a page at a time. No query reads more than a fixed number of rows.

A page begins `after` or ends `before` a rank, because SQLite would scan the rows before an offset.
"""

import json
from dataclasses import dataclass, field

from jextant_dashboard.formats import share
from jextant_dashboard.view import Row, View
from jextant_profiler.morphism import Morphism
from jextant_profiler.store.schema import SITE_ORDERS

MOST_SEARCHED = 1000
ORDERS = (*SITE_ORDERS, *(f"-{order}" for order in SITE_ORDERS))
_TRIGRAM = 3
_MOST_WORDS = 8
SITES = """SELECT l.id, l.site, m.class, m.name method, m.descriptor, s.line, s.callee,
    s.call_index "index", s.calls, l.morphism, l.classes, l.targets, l.top_receiver, l.top_calls"""


@dataclass(frozen=True)
class Page:
    """A page of sites, with the ranks that lead to those `before` and `after` it.

    A search `is_cut` if it stopped at `MOST_SEARCHED` candidates.
    """

    rows: list[Row] = field(default_factory=list)
    before: int | None = None
    after: int | None = None
    matches: int | None = None
    is_cut: bool = False


def page(view: View) -> Page:
    order, kind = view.choice("sort", ORDERS) or ORDERS[0], view.choice("morphism", list(Morphism))
    before, after = view.number("before"), view.number("after")
    size = view.page_size
    if (run := view.run) is None:
        return Page()
    words = view.args.get("q", "").replace("\0", " ").lower().split()[:_MOST_WORDS]
    found, is_cut = _search(view, run, words, kind) if words else (None, False)

    is_back = before is not None
    rises = order.startswith("-") == is_back
    start = before if is_back else after
    column = f"by_{order.removeprefix('-')}"
    if start is None:
        start = 0 if rises else run["sites"] + 1
    rest = f"{column} {'>' if rises else '<'} ? ORDER BY {column} {'' if rises else 'DESC'} LIMIT ?"
    if found is None:
        # The index has a range for each morphism, and these are merged.
        scopes = [
            ("run = ? AND morphism = ?", [run["id"], k]) for k in Morphism if kind in (None, k)
        ]
    else:
        scopes = [("id IN (SELECT value FROM json_each(?))", [json.dumps(found)])]
    places = [
        tuple(row)
        for scope, values in scopes
        for row in view.db.execute(
            f"SELECT {column}, id FROM site_lists WHERE {scope} AND {rest}",
            [*values, start, size + 1],
        )
    ]
    places.sort(reverse=not rises)
    has_more, places = len(places) > size, places[:size][:: -1 if is_back else 1]
    has_earlier, has_later = (has_more, True) if is_back else (after is not None, has_more)
    return Page(
        rows=[public(row, run) for row in by_ids(view, [row_id for _, row_id in places])],
        before=places[0][0] if places and has_earlier else None,
        after=places[-1][0] if places and has_later else None,
        matches=None if found is None else len(found),
        is_cut=is_cut,
    )


def by_ids(view: View, ids: list[int]) -> list[Row]:
    return view.rows(
        f"{SITES} FROM json_each(?) j CROSS JOIN site_lists l ON l.id = j.value"
        " JOIN sites s ON s.id = l.site JOIN methods m ON m.id = s.method ORDER BY j.key",
        json.dumps(ids),
    )


def by_place(view: View, run: Row, place: tuple[object, ...]) -> Row | None:
    """The site with this class, method, descriptor and index. Of two versions, the hotter."""
    return view.row(
        f"{SITES} FROM methods m CROSS JOIN sites s ON s.method = m.id"
        " CROSS JOIN site_lists l ON l.site = s.id"
        " WHERE m.run = ? AND m.class = ? AND m.name = ? AND m.descriptor = ? AND s.call_index = ?"
        " ORDER BY s.calls DESC LIMIT 1",
        run["id"],
        *place,
    )


def public(row: Row, run: Row) -> Row:
    shown = {name: value for name, value in row.items() if name not in ("id", "site", "top_calls")}
    return shown | {
        "share": share(row["calls"], run["calls"]),
        "top_share": share(row["top_calls"], row["calls"]),
    }


def _search(view: View, run: Row, words: list[str], kind: str | None) -> tuple[list[int], bool]:
    """The hottest sites whose names hold all the words, and whether there may be colder ones.

    Ids rise as calls fall, so the index gives the hottest first. It cannot match a word of under
    three letters, so such words only filter what the others have found.
    """
    phrases = [f"name: {_quoted(word)}" for word in words if len(word) >= _TRIGRAM]
    phrases += [f"morphism: {_quoted(kind[:_TRIGRAM])}"] if kind else []
    match, values = ("site_names MATCH ?", [" AND ".join(phrases)]) if phrases else ("1", [])
    candidates = view.db.execute(
        f"SELECT rowid, name FROM site_names WHERE {match} AND rowid >= ? AND rowid < ?"
        " ORDER BY rowid LIMIT ?",
        [*values, run["first_site"], run["first_site"] + run["sites"], MOST_SEARCHED + 1],
    ).fetchall()
    names = ((row_id, name.lower()) for row_id, name in candidates[:MOST_SEARCHED])
    found = [row_id for row_id, name in names if all(word in name for word in words)]
    return found, len(candidates) > MOST_SEARCHED


def _quoted(word: str) -> str:
    return '"' + word.replace('"', '""') + '"'
