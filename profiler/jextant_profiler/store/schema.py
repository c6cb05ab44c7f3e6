"""The store's tables. To change them, add a migration to the end: released ones must stay as is."""

from jextant_profiler.store.summary_schema import SUMMARIES

APPLICATION_ID = int.from_bytes(b"JXDB")

_PROFILES = (
    """CREATE TABLE runs (
        id INTEGER PRIMARY KEY,
        file TEXT NOT NULL,
        label TEXT NOT NULL,
        started INTEGER NOT NULL,
        saved INTEGER NOT NULL,
        exact INTEGER NOT NULL
    )""",
    """CREATE TABLE classes (
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        name TEXT NOT NULL,
        content_hash INTEGER NOT NULL,
        source TEXT
    )""",
    """CREATE TABLE methods (
        id INTEGER PRIMARY KEY,
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        class TEXT NOT NULL,
        name TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        code_hash INTEGER NOT NULL,
        calls INTEGER NOT NULL,
        complete INTEGER NOT NULL
    )""",
    """CREATE TABLE sites (
        id INTEGER PRIMARY KEY,
        method INTEGER NOT NULL REFERENCES methods (id) ON DELETE CASCADE,
        call_index INTEGER NOT NULL,
        callee TEXT NOT NULL,
        line INTEGER,
        source_file TEXT,
        calls INTEGER NOT NULL
    )""",
    """CREATE TABLE receivers (
        site INTEGER NOT NULL REFERENCES sites (id) ON DELETE CASCADE,
        name TEXT NOT NULL,
        kind TEXT NOT NULL,
        calls INTEGER NOT NULL,
        target TEXT,
        visible INTEGER NOT NULL
    )""",
    "CREATE INDEX classes_by_run ON classes (run)",
    "CREATE INDEX methods_by_run ON methods (run)",
    "CREATE INDEX methods_by_name ON methods (class, name)",
    "CREATE INDEX sites_by_method ON sites (method)",
    "CREATE INDEX receivers_by_site ON receivers (site)",
)

_RESULTS = (
    """CREATE TABLE plans (
        id INTEGER PRIMARY KEY,
        created INTEGER NOT NULL,
        output TEXT NOT NULL,
        target TEXT NOT NULL,
        profile_match REAL NOT NULL
    )""",
    # `receivers` is a JSON list of [class, calls], and `tested` one of classes.
    """CREATE TABLE decisions (
        plan INTEGER NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        call_index INTEGER NOT NULL,
        callee TEXT NOT NULL,
        line INTEGER,
        source_file TEXT,
        calls INTEGER NOT NULL,
        hot INTEGER NOT NULL,
        receivers TEXT NOT NULL,
        reason TEXT NOT NULL,
        kind TEXT,
        tested TEXT NOT NULL,
        state TEXT
    )""",
    """CREATE TABLE changes (
        plan INTEGER NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        code_before TEXT NOT NULL,
        code_after TEXT NOT NULL
    )""",
    # Only the last analysis is kept. `targets` is their number.
    """CREATE TABLE extant_states (
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        call_index INTEGER NOT NULL,
        callee TEXT NOT NULL,
        line INTEGER,
        source_file TEXT,
        state TEXT NOT NULL,
        targets INTEGER NOT NULL
    )""",
    # `result` is the JSON that `jextant compare --json` prints.
    """CREATE TABLE comparisons (
        id INTEGER PRIMARY KEY,
        created INTEGER NOT NULL,
        output TEXT NOT NULL,
        result TEXT NOT NULL
    )""",
    "CREATE INDEX decisions_by_method ON decisions (plan, class, method)",
)

_CONTEXTS = (
    "ALTER TABLE runs ADD COLUMN runs INTEGER NOT NULL DEFAULT 1",
    # `modes` is a JSON list.
    """ALTER TABLE runs ADD COLUMN modes TEXT NOT NULL DEFAULT '["sampled"]'""",
    """UPDATE runs SET modes = '["exact"]' WHERE exact""",
    "ALTER TABLE runs ADD COLUMN partial INTEGER NOT NULL DEFAULT 0",
    # The version of the schema that a run was imported under. An older one lacks the tables below.
    "ALTER TABLE runs ADD COLUMN schema INTEGER NOT NULL DEFAULT 1",
    "ALTER TABLE sites ADD COLUMN descriptor TEXT",
    """CREATE TABLE contexts (
        site INTEGER NOT NULL REFERENCES sites (id) ON DELETE CASCADE,
        this_class TEXT,
        caller_class TEXT,
        caller_name TEXT,
        caller_descriptor TEXT,
        caller_code_hash INTEGER,
        caller_index INTEGER,
        caller_line INTEGER,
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
    """CREATE TABLE loads (
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        name TEXT NOT NULL,
        kind TEXT NOT NULL,
        loader TEXT NOT NULL,
        source TEXT,
        first_load INTEGER,
        last_load INTEGER,
        loads INTEGER NOT NULL
    )""",
    """CREATE TABLE reached (
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        way TEXT NOT NULL,
        class TEXT NOT NULL,
        name TEXT,
        descriptor TEXT,
        origin_class TEXT,
        origin_name TEXT,
        origin_descriptor TEXT,
        origin_code_hash INTEGER,
        origin_index INTEGER,
        origin_line INTEGER,
        calls INTEGER NOT NULL
    )""",
    "CREATE INDEX contexts_by_site ON contexts (site)",
    "CREATE INDEX loops_by_method ON loops (method)",
    "CREATE INDEX loads_by_run ON loads (run)",
    "CREATE INDEX reached_by_run ON reached (run)",
)

_CALL_GRAPHS = (
    # A row is a `Measurement`. All have one `baseline`, which identifies a program and its profile.
    """CREATE TABLE call_graphs (
        algorithm TEXT PRIMARY KEY,
        main TEXT NOT NULL,
        baseline TEXT NOT NULL,
        created INTEGER NOT NULL,
        methods INTEGER NOT NULL,
        methods_removed INTEGER NOT NULL,
        edges INTEGER NOT NULL,
        edges_removed INTEGER NOT NULL,
        polymorphic_sites INTEGER NOT NULL,
        resolved INTEGER NOT NULL,
        eliminated INTEGER NOT NULL,
        input_methods INTEGER NOT NULL,
        input_methods_removed INTEGER NOT NULL,
        input_edges INTEGER NOT NULL,
        input_edges_removed INTEGER NOT NULL,
        input_polymorphic_sites INTEGER NOT NULL,
        input_resolved INTEGER NOT NULL,
        input_eliminated INTEGER NOT NULL,
        monomorphic REAL,
        proven REAL,
        observed REAL
    )""",
)

# Each holds a JSON list: a decision's way from the boundary, its guard places and its notes.
_PLACEMENTS = tuple(
    f"ALTER TABLE decisions ADD COLUMN {column} TEXT NOT NULL DEFAULT '[]'"
    for column in ("boundary", "places", "notes")
)

# `calls` is null without a profile. An `optimistic` state may be defeated by a late class.
_EXTANT_PROOFS = tuple(
    f"ALTER TABLE extant_states ADD COLUMN {column}"
    for column in (
        "category TEXT",
        "proof TEXT",
        "calls INTEGER",
        "optimistic INTEGER NOT NULL DEFAULT 0",
    )
)

_SITE = """class TEXT NOT NULL, method TEXT NOT NULL, descriptor TEXT NOT NULL,
    call_index INTEGER NOT NULL, callee TEXT NOT NULL, line INTEGER, source_file TEXT"""

# `plan` is the id in a jar's list of guards. `tested` is a JSON list of classes; `missed`,
# `strangers` and `timeline` are lists of the fields of a `Miss`, a `Stranger` and a `Span`.
_GUARDS = (
    f"""CREATE TABLE guards (
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        {_SITE},
        plan TEXT NOT NULL,
        kind TEXT NOT NULL,
        tested TEXT NOT NULL,
        hits INTEGER NOT NULL,
        misses INTEGER NOT NULL,
        expected_hits INTEGER NOT NULL,
        missed TEXT NOT NULL
    )""",
    f"""CREATE TABLE watched (
        run INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
        {_SITE},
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
    "CREATE INDEX loads_by_name ON loads (run, name)",
    "CREATE INDEX loads_by_time ON loads (run, first_load)",
    "DROP INDEX loads_by_run",
)

_REMOVED_LOADS = (
    """CREATE TABLE removed_loads (
        plan INTEGER NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        line INTEGER,
        field TEXT NOT NULL,
        kind TEXT NOT NULL,
        reason TEXT NOT NULL
    )""",
    "CREATE INDEX removed_loads_by_method ON removed_loads (plan, class, method)",
)

# Only the last result of `effects` and of `loops` is kept. `modifies` is a JSON list that lacks
# `unlisted` names, and `verdict` is a loop as `jextant loops --json` has it.
_EFFECTS_AND_LOOPS = (
    """CREATE TABLE load_verdicts (
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        line INTEGER,
        field TEXT NOT NULL,
        redundant INTEGER NOT NULL,
        status TEXT NOT NULL,
        reason TEXT NOT NULL
    )""",
    f"""CREATE TABLE site_effects (
        {_SITE},
        modifies TEXT NOT NULL,
        unlisted INTEGER NOT NULL,
        complete INTEGER NOT NULL
    )""",
    """CREATE TABLE loop_verdicts (
        rank INTEGER PRIMARY KEY,
        finding TEXT NOT NULL,
        exception_free INTEGER NOT NULL,
        verdict TEXT NOT NULL
    )""",
    "CREATE INDEX loop_verdicts_by_finding ON loop_verdicts (finding, rank, exception_free)",
)

# `known` is a JSON list.
_TYPE_TESTS = (
    """CREATE TABLE type_tests (
        plan INTEGER NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
        class TEXT NOT NULL,
        method TEXT NOT NULL,
        descriptor TEXT NOT NULL,
        line INTEGER,
        is_cast INTEGER NOT NULL,
        interface TEXT NOT NULL,
        runs INTEGER NOT NULL,
        reason TEXT NOT NULL,
        known TEXT NOT NULL
    )""",
    "CREATE INDEX type_tests_by_method ON type_tests (plan, class, method)",
)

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

# A database of version N has had the first N of these, each a sequence of single statements.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    _PROFILES + _RESULTS,
    _CONTEXTS,
    _CALL_GRAPHS,
    _PLACEMENTS,
    _EXTANT_PROOFS,
    SUMMARIES + _GUARDS,
    _REMOVED_LOADS,
    _EFFECTS_AND_LOOPS,
    _TYPE_TESTS,
    _REMARKS,
)
