"""The store's tables: the schema of version 9, and the migrations that follow it.

Released databases have exactly `BASE_SCHEMA`. To change a table, append to `MIGRATIONS`.
"""

APPLICATION_ID = int.from_bytes(b"JXDB")
BASE_VERSION = 9
SITE_ORDERS = ("calls", "site", "callee", "classes", "targets")

_RUN = "run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE"
_PLAN = "plan INTEGER NOT NULL REFERENCES plans (id) ON DELETE CASCADE"
_METHOD = "class TEXT NOT NULL, method TEXT NOT NULL, descriptor TEXT NOT NULL"
_CALL = "call_index INTEGER NOT NULL, callee TEXT NOT NULL, line INTEGER, source_file TEXT"


def _caller(prefix: str) -> str:
    """The columns of `columns.caller_columns`."""
    texts = [f"{prefix}_{name} TEXT" for name in ("class", "name", "descriptor")]
    numbers = [f"{prefix}_{name} INTEGER" for name in ("code_hash", "index", "line")]
    return ", ".join(texts + numbers)


def _graph_size(prefix: str) -> str:
    """The columns of a call graph's size."""
    names = ("methods", "methods_removed", "edges", "edges_removed")
    names_of_sites = ("polymorphic_sites", "resolved", "eliminated")
    return ", ".join(f"{prefix}{name} INTEGER NOT NULL" for name in names + names_of_sites)


_PROFILES = (
    # `modes` is a JSON list. `schema` is the last version that added to what is stored of a run.
    """CREATE TABLE runs (
        id INTEGER PRIMARY KEY,
        file TEXT NOT NULL,
        label TEXT NOT NULL,
        started INTEGER NOT NULL,
        saved INTEGER NOT NULL,
        exact INTEGER NOT NULL,
        runs INTEGER NOT NULL DEFAULT 1,
        modes TEXT NOT NULL DEFAULT '["sampled"]',
        partial INTEGER NOT NULL DEFAULT 0,
        schema INTEGER NOT NULL DEFAULT 1
    )""",
    f"""CREATE TABLE classes (
        {_RUN},
        name TEXT NOT NULL,
        content_hash INTEGER NOT NULL,
        source TEXT
    )""",
    f"""CREATE TABLE methods (
        id INTEGER PRIMARY KEY,
        {_RUN},
        class TEXT NOT NULL,
        name TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        code_hash INTEGER NOT NULL,
        calls INTEGER NOT NULL,
        complete INTEGER NOT NULL
    )""",
    f"""CREATE TABLE sites (
        id INTEGER PRIMARY KEY,
        method INTEGER NOT NULL REFERENCES methods (id) ON DELETE CASCADE,
        {_CALL},
        calls INTEGER NOT NULL,
        descriptor TEXT
    )""",
    """CREATE TABLE receivers (
        site INTEGER NOT NULL REFERENCES sites (id) ON DELETE CASCADE,
        name TEXT NOT NULL,
        kind TEXT NOT NULL,
        calls INTEGER NOT NULL,
        target TEXT,
        visible INTEGER NOT NULL
    )""",
    f"""CREATE TABLE contexts (
        site INTEGER NOT NULL REFERENCES sites (id) ON DELETE CASCADE,
        this_class TEXT,
        {_caller("caller")},
        receiver TEXT NOT NULL,
        calls INTEGER NOT NULL
    )""",
    """CREATE TABLE loops (
        method INTEGER NOT NULL REFERENCES methods (id) ON DELETE CASCADE,
        number INTEGER NOT NULL,
        first_call INTEGER NOT NULL,
        last_call INTEGER NOT NULL,
        line INTEGER,
        entries INTEGER NOT NULL,
        iterations INTEGER NOT NULL
    )""",
    f"""CREATE TABLE loads (
        {_RUN},
        name TEXT NOT NULL,
        kind TEXT NOT NULL,
        loader TEXT NOT NULL,
        source TEXT,
        first_load INTEGER,
        last_load INTEGER,
        loads INTEGER NOT NULL
    )""",
    f"""CREATE TABLE reached (
        {_RUN},
        way TEXT NOT NULL,
        class TEXT NOT NULL,
        name TEXT,
        descriptor TEXT,
        {_caller("origin")},
        calls INTEGER NOT NULL
    )""",
    "CREATE INDEX runs_by_start ON runs (started)",
    "CREATE INDEX classes_by_run ON classes (run)",
    "CREATE INDEX methods_by_name ON methods (class, name)",
    "CREATE INDEX methods_by_run_and_name ON methods (run, class, name, descriptor)",
    "CREATE INDEX sites_by_method ON sites (method)",
    "CREATE INDEX receivers_by_site ON receivers (site)",
    "CREATE INDEX contexts_by_site ON contexts (site)",
    "CREATE INDEX loops_by_method ON loops (method)",
    "CREATE INDEX loads_by_name ON loads (run, name)",
    "CREATE INDEX loads_by_time ON loads (run, first_load)",
    "CREATE INDEX reached_by_run ON reached (run)",
)

# An index of trigrams finds any part of a name.
_SITE_NAMES = "CREATE VIRTUAL TABLE site_names USING fts5 (name, morphism, tokenize = 'trigram')"

# These make a dashboard page cost the same however many sites the store holds: what a page shows
# is either summed when it is stored, or is a short range of an index.
_SUMMARIES = (
    # The ids of a run's sites are consecutive, the hottest first, and are those of `site_names`.
    # Each `by_` column is the site's rank in one order of its run's sites, from 1.
    f"""CREATE TABLE site_lists (
        id INTEGER PRIMARY KEY,
        {_RUN},
        site INTEGER NOT NULL,
        morphism TEXT NOT NULL,
        classes INTEGER NOT NULL,
        targets INTEGER NOT NULL,
        top_receiver TEXT,
        top_calls INTEGER,
        {", ".join(f"by_{order} INTEGER NOT NULL" for order in SITE_ORDERS)}
    )""",
    _SITE_NAMES,
    """CREATE TABLE run_totals (
        run INTEGER PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
        methods INTEGER NOT NULL,
        sites INTEGER NOT NULL,
        calls INTEGER NOT NULL,
        first_site INTEGER NOT NULL
    )""",
    f"""CREATE TABLE morphism_totals (
        {_RUN},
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
    *(
        f"CREATE INDEX site_lists_by_{order} ON site_lists (run, morphism, by_{order})"
        for order in SITE_ORDERS
    ),
    "CREATE INDEX site_lists_by_profiled_site ON site_lists (site)",
)
TOTAL_EXTANT_STATES = """INSERT INTO extant_totals
    SELECT state, count(*), CASE WHEN count(calls) THEN total(calls) END, max(optimistic)
    FROM extant_states GROUP BY state"""

# `plan` is the id in a jar's list of guards. `tested` is a JSON list of classes. `missed`,
# `strangers` and `timeline` are lists of the fields of `Miss`, `UnprofiledReceiver` and `Span`.
_GUARDS = (
    f"""CREATE TABLE guards (
        {_RUN},
        {_METHOD},
        {_CALL},
        plan TEXT NOT NULL,
        kind TEXT NOT NULL,
        tested TEXT NOT NULL,
        hits INTEGER NOT NULL,
        misses INTEGER NOT NULL,
        expected_hits INTEGER NOT NULL,
        missed TEXT NOT NULL
    )""",
    f"""CREATE TABLE watched (
        {_RUN},
        {_METHOD},
        {_CALL},
        plan TEXT NOT NULL,
        calls INTEGER NOT NULL,
        strangers TEXT NOT NULL
    )""",
    # Only a run of specialized jars has a row. If it mixes plans, this is its busiest guard's.
    """CREATE TABLE guard_totals (
        run INTEGER PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
        plan TEXT NOT NULL,
        hits INTEGER NOT NULL,
        misses INTEGER NOT NULL,
        expected_hits INTEGER NOT NULL,
        timeline TEXT NOT NULL
    )""",
    "CREATE INDEX guards_by_run ON guards (run)",
    "CREATE INDEX watched_by_run ON watched (run)",
)

_PLANS = (
    """CREATE TABLE plans (
        id INTEGER PRIMARY KEY,
        created INTEGER NOT NULL,
        output TEXT NOT NULL,
        target TEXT NOT NULL,
        profile_match REAL NOT NULL
    )""",
    # These are JSON lists: `receivers` of [class, calls], `tested` of classes, `boundary` of the
    # steps by which an unknown class may come, `places` of the guard places, and `notes`.
    f"""CREATE TABLE decisions (
        {_PLAN},
        {_METHOD},
        {_CALL},
        calls INTEGER NOT NULL,
        hot INTEGER NOT NULL,
        receivers TEXT NOT NULL,
        reason TEXT NOT NULL,
        kind TEXT,
        tested TEXT NOT NULL,
        state TEXT,
        boundary TEXT NOT NULL DEFAULT '[]',
        places TEXT NOT NULL DEFAULT '[]',
        notes TEXT NOT NULL DEFAULT '[]'
    )""",
    f"""CREATE TABLE changes (
        {_PLAN},
        {_METHOD},
        code_before TEXT NOT NULL,
        code_after TEXT NOT NULL
    )""",
    f"""CREATE TABLE removed_loads (
        {_PLAN},
        {_METHOD},
        line INTEGER,
        field TEXT NOT NULL,
        kind TEXT NOT NULL,
        reason TEXT NOT NULL
    )""",
    # `known` is a JSON list of classes.
    f"""CREATE TABLE type_tests (
        {_PLAN},
        {_METHOD},
        line INTEGER,
        is_cast INTEGER NOT NULL,
        interface TEXT NOT NULL,
        runs INTEGER NOT NULL,
        reason TEXT NOT NULL,
        known TEXT NOT NULL
    )""",
    # `result` is the JSON that `jextant compare --json` prints.
    """CREATE TABLE comparisons (
        id INTEGER PRIMARY KEY,
        created INTEGER NOT NULL,
        output TEXT NOT NULL,
        result TEXT NOT NULL
    )""",
    "CREATE INDEX hot_decisions ON decisions (plan, calls) WHERE hot OR kind IS NOT NULL",
    *(
        f"CREATE INDEX {table}_by_method ON {table} (plan, class, method)"
        for table in ("decisions", "changes", "removed_loads", "type_tests")
    ),
)

# Only the last result of each analysis is kept.
_ANALYSES = (
    # A row is a `Measurement`. All have one `baseline`, which identifies a program and its profile.
    f"""CREATE TABLE call_graphs (
        algorithm TEXT PRIMARY KEY,
        main TEXT NOT NULL,
        baseline TEXT NOT NULL,
        created INTEGER NOT NULL,
        {_graph_size("")},
        {_graph_size("input_")},
        monomorphic REAL,
        proven REAL,
        observed REAL
    )""",
    # `targets` is their number. `calls` is null without a profile. A class that loads late may
    # defeat an `optimistic` state.
    f"""CREATE TABLE extant_states (
        {_METHOD},
        {_CALL},
        state TEXT NOT NULL,
        targets INTEGER NOT NULL,
        category TEXT,
        proof TEXT,
        calls INTEGER,
        optimistic INTEGER NOT NULL DEFAULT 0
    )""",
    f"""CREATE TABLE load_verdicts (
        {_METHOD},
        line INTEGER,
        field TEXT NOT NULL,
        redundant INTEGER NOT NULL,
        status TEXT NOT NULL,
        reason TEXT NOT NULL
    )""",
    # `modifies` is a JSON list of names, and `unlisted` counts those that were cut from it.
    f"""CREATE TABLE site_effects (
        {_METHOD},
        {_CALL},
        modifies TEXT NOT NULL,
        unlisted INTEGER NOT NULL,
        complete INTEGER NOT NULL
    )""",
    # `verdict` is a loop as `jextant loops --json` has it.
    """CREATE TABLE loop_verdicts (
        rank INTEGER PRIMARY KEY,
        finding TEXT NOT NULL,
        exception_free INTEGER NOT NULL,
        verdict TEXT NOT NULL
    )""",
    "CREATE INDEX extant_states_by_site ON extant_states (class, method, descriptor, call_index)",
    "CREATE INDEX loop_verdicts_by_finding ON loop_verdicts (finding, rank, exception_free)",
)

BASE_SCHEMA = (*_PROFILES, *_SUMMARIES, *_GUARDS, *_PLANS, *_ANALYSES)

# `details` is a JSON object with the fields that a pass adds to a remark.
_REMARKS = (
    """CREATE TABLE remarks (
        plan INTEGER NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
        topic TEXT NOT NULL,
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        line INTEGER,
        reason TEXT NOT NULL,
        details TEXT NOT NULL
    )""",
    """INSERT INTO remarks SELECT plan, 'loads', class, method, descriptor, line, reason,
        json_object('field', field, 'kind', kind)
        FROM removed_loads ORDER BY rowid""",
    """INSERT INTO remarks SELECT plan, 'type_tests', class, method, descriptor, line, reason,
        json_object('is_cast', json(iif(is_cast, 'true', 'false')), 'interface', interface,
            'runs', runs, 'known', json(known))
        FROM type_tests ORDER BY rowid""",
    "DROP TABLE removed_loads",
    "DROP TABLE type_tests",
    "CREATE INDEX remarks_by_method ON remarks (plan, class, method)",
)

# In version 9, `site_names` is a plain table if SQLite was older than 3.34.
_INDEXED_NAMES = (
    "CREATE TEMP TABLE names AS SELECT rowid AS id, name, morphism FROM site_names",
    "DROP TABLE site_names",
    _SITE_NAMES,
    "INSERT INTO site_names (rowid, name, morphism) SELECT * FROM names",
    "DROP TABLE names",
)

# Each is a sequence of single statements that adds 1 to the version. A new database gets them too.
MIGRATIONS: tuple[tuple[str, ...], ...] = ((*_REMARKS, *_INDEXED_NAMES),)
