import sqlite3
import struct
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from jextant_bytecode.errors import InputError
from jextant_profiler.jxp import write_runs
from jextant_profiler.merge import merge_files
from jextant_profiler.monitoring import assess
from jextant_profiler.profile import UnprofiledReceiver, WatchedSite
from jextant_profiler.store import database, open_store, read_store
from jextant_profiler.store.guards import monitored_run, stored_timeline
from jextant_profiler.store.profiles import import_profiles
from tests.dashboard.support import called, guard, run, site
from tests.profiler.profiles import OPTIONAL_TABLES, VERSION_1, write_profile


@pytest.fixture
def path(tmp_path):
    return tmp_path / "jextant.db"


def store(path, *profiles):
    with open_store(path) as db:
        return import_profiles(db, profiles)


def query(path, sql):
    with open_store(path, create=False) as db:
        return db.execute(sql).fetchall()


def execute_outside(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(sql)


def refusal(path, **options):
    with pytest.raises(InputError) as raised, open_store(path, **options):
        pass
    assert str(raised.value).startswith(f"{path}: ")
    return str(raised.value)


def test_importing_twice_counts_once(path, tmp_path):
    copy = tmp_path / "copy.jxp"
    copy.write_bytes(VERSION_1.read_bytes())

    assert [store(path, VERSION_1), store(path, VERSION_1, copy)] == [1, 0]

    sql = "SELECT sum(calls) FROM receivers WHERE target = 'Sample$Dog'"
    assert query(path, sql) == [(70,)]


def test_the_latest_save_of_a_run_wins(path, tmp_path):
    early = write_profile(tmp_path / "early.jxp", saved=1, calls=10)
    late = write_profile(tmp_path / "late.jxp", saved=2, calls=25)

    store(path, early, late, early)

    for table in ("methods", "sites", "receivers"):
        assert query(path, f"SELECT calls FROM {table}") == [(25,)]


def test_64_bit_values_and_lone_surrogates_fit(path, tmp_path):
    least, most = -(2**63), 2**63 - 1
    extremes = {"run_id": least, "code_hash": least, "calls": most, "name": b"\xed\xa0\x80"}

    store(path, write_profile(tmp_path / "extreme.jxp", **extremes))

    sql = "SELECT run, code_hash, calls, name FROM methods"
    assert query(path, sql) == [(least, least, most, "\\ud800")]


def test_the_optional_tables_are_stored_once_and_in_64_bits(path, tmp_path):
    least, most = -(2**63), 2**63 - 1
    context = struct.pack(">IIIIIqiiIq", 0, 2, 2, 3, 4, least, 1, 12, 2, most)
    tables = OPTIONAL_TABLES | {"CTXT": context}
    early = write_profile(tmp_path / "early.jxp", **tables)
    late = write_profile(tmp_path / "late.jxp", saved=1, **tables)

    assert [store(path, early), store(path, early), store(path, late)] == [1, 0, 1]

    def rows(table):
        return [row[1:] for row in query(path, f"SELECT * FROM {table}")]

    method = ("App", "run", "()V")
    assert query(path, "SELECT runs, modes, partial FROM runs") == [(3, '["exact", "sampled"]', 1)]
    assert query(path, "SELECT descriptor FROM sites") == [("()V",)]
    assert rows("contexts") == [("App", *method, least, 1, 12, "App", most)]
    assert rows("loops") == [(1, 2, 3, 14, 5, 60)]
    assert rows("loads") == [("App", "proxy", "label", None, None, 1700, 2)]
    assert rows("reached") == [
        ("service", "App", *[None] * 8, 1),
        ("call", *method, *method, None, 6, 15, 8),
    ]


def test_a_stored_run_is_assessed_as_its_file_is(path, tmp_path):
    guards = [guard(7, 3), guard(2**62, 5, site(index=1), "late.\ud800")]
    watched = [
        WatchedSite(site(index=2), "plan-1", 9, (UnprofiledReceiver("late.Coupon", True, 4),))
    ]
    saved = run(guards=guards, watched=watched)
    write_runs(tmp_path / "a.jxp", [saved])
    store(path, tmp_path / "a.jxp")

    with read_store(path) as db:
        found, spans = assess([monitored_run(db, saved.id)]), stored_timeline(db, [saved.id])

    assert found.to_json() == assess([saved]).to_json() | {"timeline": []}
    assert tuple(spans) == assess([saved]).timeline != ()


def test_a_later_save_leaves_no_row_of_the_earlier_one(path, tmp_path):
    def sizes(saved):
        parts = {"methods": [called(site(), A=saved)], "guards": [guard(saved, 1)], "saved": saved}
        write_runs(tmp_path / "a.jxp", [run(1, **parts), run(2, **parts | {"saved": 1})])
        store(path, tmp_path / "a.jxp")
        sql = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'site_names_*'"
        return {name: query(path, f"SELECT count(*) FROM {name}") for (name,) in query(path, sql)}

    assert sizes(1) == sizes(2) == sizes(3)


@pytest.mark.parametrize("exists", [True, False])
def test_a_reader_cannot_write(tmp_path, exists):
    path = tmp_path / "what?#%41.db"
    if exists:
        store(path, VERSION_1)

    with pytest.raises(InputError, match="read-only"), read_store(path) as db:
        assert db["runs"].count == exists
        db.execute("DELETE FROM runs")
    assert list(tmp_path.iterdir()) == [path] * exists


def test_a_merged_run_counts_once_in_whatever_order_it_was_merged(path, tmp_path):
    parts = [write_profile(tmp_path / f"{number}.jxp", run_id=number) for number in range(2)]
    one = merge_files(parts, tmp_path / "one.jxp").output
    other = merge_files(parts[::-1], tmp_path / "other.jxp").output

    assert [store(path, one), store(path, other), store(path, *parts)] == [1, 0, 2]


def test_a_failed_import_leaves_nothing(path, tmp_path):
    good, missing = write_profile(tmp_path / "good.jxp"), tmp_path / "missing.jxp"

    with pytest.raises(InputError, match="no such file"):
        store(path, good, missing)
    assert list(tmp_path.iterdir()) == [good]

    store(path, VERSION_1)
    with pytest.raises(InputError, match="no such file"):
        store(path, good, missing)
    assert query(path, "SELECT label FROM runs") == [("sample",)]


def test_writes_through_sqlite_utils_join_the_transaction(path):
    store(path, VERSION_1)

    with pytest.raises(KeyboardInterrupt), open_store(path) as db:
        db["notes"].insert({"text": "half done"})
        db["receivers"].delete_where()
        raise KeyboardInterrupt

    assert query(path, "SELECT name FROM sqlite_master WHERE name = 'notes'") == []
    assert query(path, "SELECT count(*) FROM receivers") == [(5,)]


def test_a_large_write_does_not_hold_up_a_reader(path, monkeypatch):
    store(path, VERSION_1)
    monkeypatch.setattr(database, "_LOCK_TIMEOUT_SECONDS", 0)

    with open_store(path) as db:
        db.execute("INSERT INTO comparisons VALUES (1, 0, '', zeroblob(20000000))")
        with read_store(path) as reader:
            assert (reader["runs"].count, reader["comparisons"].count) == (1, 0)


def test_writers_take_turns(path, tmp_path):
    files = [write_profile(tmp_path / f"{number}.jxp", run_id=number) for number in range(8)]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda file: store(path, file), files)) == [1] * 8

    assert query(path, "SELECT count(*) FROM runs") == [(8,)]


def add_migrations(monkeypatch, *migrations):
    """Returns the version that they lead to."""
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, *migrations))
    return database.BASE_VERSION + len(database.MIGRATIONS)


def test_an_older_database_gets_each_migration_that_it_lacks_once(path, monkeypatch):
    store(path, VERSION_1)
    add_migrations(monkeypatch, ("CREATE TABLE later AS SELECT label FROM runs",))
    assert query(path, "SELECT * FROM later") == [("sample",)]

    latest = add_migrations(monkeypatch, *[("UPDATE later SET label = label || '+'",)] * 2)

    assert query(path, "SELECT * FROM later") == [("sample++",)]
    assert query(path, "PRAGMA user_version") == [(latest,)]


@pytest.mark.parametrize("opening", [open_store, read_store])
def test_a_new_database_gets_the_migrations_too(path, monkeypatch, opening):
    latest = add_migrations(monkeypatch, ("CREATE TABLE later (id)",))

    with opening(path) as db:
        assert db["later"].exists()
        assert db.execute("PRAGMA user_version").fetchone() == (latest,)


def test_a_failed_migration_changes_nothing(path, monkeypatch):
    store(path, VERSION_1)
    before = path.read_bytes()
    add_migrations(monkeypatch, ("DELETE FROM runs",), ("DROP TABLE missing",))

    with pytest.raises(sqlite3.OperationalError, match="no such table"):
        store(path)

    assert path.read_bytes() == before


@pytest.mark.parametrize("version", [0, 8])
def test_a_database_from_before_the_first_release_is_refused_and_left_alone(path, version):
    store(path)
    execute_outside(path, f"PRAGMA user_version = {version}")
    before = path.read_bytes()

    assert f"has version {version}, which no release of jextant wrote" in refusal(path)
    assert path.read_bytes() == before


def test_an_sqlite_without_the_trigram_index_is_named(path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 33, 0))

    assert "needs SQLite 3.34" in refusal(path)
    assert not path.exists()


def test_a_newer_database_is_refused(path):
    store(path)
    execute_outside(path, "PRAGMA user_version = 999")

    assert "has version 999" in refusal(path)


def test_reading_creates_no_database(path):
    assert "no such database" in refusal(path, create=False)
    assert not path.exists()


@pytest.mark.parametrize(
    "make",
    [
        lambda path: path.write_text("x"),
        lambda path: path.write_text("some notes\n" * 100),
        lambda path: execute_outside(path, "CREATE TABLE theirs (id)"),
    ],
    ids=["one-byte", "text", "another-database"],
)
def test_a_foreign_file_is_refused_and_left_alone(path, make):
    make(path)
    before = path.read_bytes()

    assert "not a jextant database" in refusal(path)
    assert path.read_bytes() == before


def test_a_truncated_database_is_refused(path):
    store(path, VERSION_1)
    path.write_bytes(path.read_bytes()[:5000])

    assert "damaged" in refusal(path)


def test_a_path_that_cannot_be_a_database_is_refused(tmp_path):
    assert "cannot open" in refusal(tmp_path)
    assert "cannot open" in refusal(tmp_path / "no folder" / "jextant.db")
