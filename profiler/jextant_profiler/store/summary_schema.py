"""The migration that lets a page cost the same however many sites the store holds.

What a page shows is either summed when it is stored, or is a short range of an index.
"""

import sqlite3
from contextlib import closing

SITE_ORDERS = ("calls", "site", "callee", "classes", "targets")
SCANNED_NAMES = "CREATE TABLE site_names (name TEXT NOT NULL, morphism TEXT NOT NULL)"
TOTAL_EXTANT_STATES = """INSERT INTO extant_totals
    SELECT state, count(*), CASE WHEN count(calls) THEN total(calls) END, max(optimistic)
    FROM extant_states GROUP BY state"""


def _site_names() -> str:
    """An index of trigrams finds any part of a name. Before SQLite 3.34, names are scanned."""
    indexed = "CREATE VIRTUAL TABLE site_names USING fts5 (name, morphism, tokenize = 'trigram')"
    try:
        with closing(sqlite3.connect(":memory:")) as trial:
            trial.execute(indexed)
    except sqlite3.OperationalError:
        return SCANNED_NAMES
    return indexed


SUMMARIES = (
    # The ids of a run's sites are consecutive, the hottest first, and are those of `site_names`.
    # Each `by_` column is the site's place in one order of its run's sites, from 1.
    f"""CREATE TABLE site_lists (
        id INTEGER PRIMARY KEY,
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        site INTEGER NOT NULL,
        morphism TEXT NOT NULL,
        classes INTEGER NOT NULL,
        targets INTEGER NOT NULL,
        top_receiver TEXT,
        top_calls INTEGER,
        {", ".join(f"by_{order} INTEGER NOT NULL" for order in SITE_ORDERS)}
    )""",
    *(
        f"CREATE INDEX site_lists_by_{order} ON site_lists (run, morphism, by_{order})"
        for order in SITE_ORDERS
    ),
    _site_names(),
    # A run that has no row here was stored by an older jextant, and is not listed yet.
    """CREATE TABLE run_totals (
        run INTEGER PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
        methods INTEGER NOT NULL,
        sites INTEGER NOT NULL,
        calls INTEGER NOT NULL,
        first_site INTEGER NOT NULL
    )""",
    """CREATE TABLE morphism_totals (
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        morphism TEXT NOT NULL,
        sites INTEGER NOT NULL,
        calls INTEGER NOT NULL,
        PRIMARY KEY (run, morphism)
    )""",
    """CREATE TABLE extant_totals (
        state TEXT PRIMARY KEY,
        sites INTEGER NOT NULL,
        calls INTEGER,
        optimistic INTEGER NOT NULL
    )""",
    TOTAL_EXTANT_STATES,
    "CREATE INDEX runs_by_start ON runs (started)",
    "CREATE INDEX methods_by_run_and_name ON methods (run, class, name, descriptor)",
    "DROP INDEX methods_by_run",
    "CREATE INDEX site_lists_by_profiled_site ON site_lists (site)",
    "CREATE INDEX extant_states_by_site ON extant_states (class, method, descriptor, call_index)",
    "CREATE INDEX hot_decisions ON decisions (plan, calls) WHERE hot OR kind IS NOT NULL",
    "CREATE INDEX changes_by_method ON changes (plan, class, method)",
)
