"""The profile, tuning file and database that the first release wrote still open whole."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import jextant
from jextant_profiler.store import open_store
from tests.dashboard.support import PAGES, fetch
from tests.fixtures.released.answers import SITE, answers
from tests.support.jvm import javac, make_jar

FOLDER = Path(__file__).parent.parent / "fixtures" / "released"
PROFILE = FOLDER / "till.jxp"
RELEASED = json.loads(gzip.decompress((FOLDER / "answers.json.gz").read_bytes()))
# Advice is worded anew for each request, and is no part of the files.
del RELEASED["api/advice"]


def unpacked(folder):
    (folder / "released.db").write_bytes(gzip.decompress((FOLDER / "version9.db.gz").read_bytes()))
    return folder / "released.db"


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return answers(PROFILE, unpacked(tmp_path_factory.mktemp("released")))


def without_new_fields(found, released):
    if isinstance(found, dict) and isinstance(released, dict):
        return {name: without_new_fields(found[name], released[name]) for name in released}
    if isinstance(found, list) and isinstance(released, list):
        return [without_new_fields(*pair) for pair in zip(found, released, strict=True)]
    return found


@pytest.mark.parametrize("question", RELEASED)
def test_each_answer_is_that_of_the_release(today, question):
    assert without_new_fields(today[question], RELEASED[question]) == RELEASED[question]


def test_the_plan_has_each_kind_of_rewrite(today):
    explained = today["explain"]

    assert [site["kind"] for site in explained["sites"]] == ["guard"]
    assert [load["field"] for load in explained["loads"]] == ["Till.rate"]
    assert [test["interface"] for test in explained["type_tests"]] == ["Till$Fresh"]


def test_each_page_opens(tmp_path):
    with jextant.dashboard(db=unpacked(tmp_path), port=0) as served:
        pages = [fetch(served.url, page[1:]) for page in (*PAGES, "/loops", f"/site?{SITE}")]

    assert {(status, "Till" in text) for status, text in pages} == {(200, True)}


def test_names_that_an_old_sqlite_left_without_an_index_are_found(tmp_path):
    with closing(sqlite3.connect(db := unpacked(tmp_path))) as connection:
        connection.executescript(
            """CREATE TABLE plain (name TEXT NOT NULL, morphism TEXT NOT NULL);
            INSERT INTO plain (rowid, name, morphism) SELECT rowid, * FROM site_names;
            DROP TABLE site_names;
            ALTER TABLE plain RENAME TO site_names;"""
        )

    found = answers(PROFILE, db)["search"]

    assert found
    assert without_new_fields(found, RELEASED["search"]) == RELEASED["search"]


def structure(path):
    """Each table's columns and foreign keys, and each index with the statement that made it."""
    with open_store(path) as db:
        return {
            table.name: (
                table.columns,
                db.execute(f"PRAGMA foreign_key_list({table.name})").fetchall(),
            )
            for table in db.tables
        } | dict(db.execute("SELECT name, sql FROM sqlite_master WHERE type = 'index'"))


def test_a_new_database_has_the_structure_of_a_released_one(tmp_path):
    assert structure(tmp_path / "new.db") == structure(unpacked(tmp_path))


def test_a_stored_run_is_recognised_and_a_new_one_is_added(tmp_path):
    db = unpacked(tmp_path)
    merged = jextant.merge([PROFILE, PROFILE], tmp_path / "twice.jxp").output

    jextant.report([PROFILE, merged], db=db)

    with open_store(db) as store:
        assert sorted(run["runs"] for run in store["runs"].rows) == [1, 1, 2]


def test_the_profile_and_the_tuning_file_steer_specialize(tmp_path):
    jar = make_jar(javac(FOLDER, tmp_path / "classes"), tmp_path / "till.jar")
    tuning = FOLDER / "jextant-tuning.json"

    plain = jextant.specialize(jar, PROFILE, tmp_path / "plain", db=None)
    tuned = jextant.specialize(jar, PROFILE, tmp_path / "tuned", tuning=tuning, db=None)

    assert (plain.profile_match, len(plain.rewrites)) == (1, 1)
    assert not tuned.rewrites
