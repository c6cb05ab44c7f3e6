import math
import re
import shutil

import pytest

import jextant
from jextant_profiler.store import open_store
from jextant_profiler.store.rows import insert
from jextant_specializer.compare.result import Comparison, Outcome, Verdict
from jextant_specializer.storage import save_comparison
from tests.dashboard.support import Html, client_of, rows


@pytest.fixture
def db(compositor, tmp_path):
    return shutil.copy(compositor.folder / "jextant.db", tmp_path / "jextant.db")


def test_the_states_are_the_plans_until_there_is_an_analysis(compositor, db):
    def states():
        return {row["state"]: row for row in rows(client_of(db), "states")}

    assert states()["conditional"] | {"origin": "specialize", "sites": 1} == states()["conditional"]

    analysis = jextant.analyze(compositor.jars, compositor.folder / "training.jxp", db=db)

    assert {state: row["sites"] for state, row in states().items()} == analysis.counts
    calls = sum(each.calls for each in analysis.sites if each.state == "conditional")
    assert states()["conditional"]["calls"] == calls > 0


def test_the_plan_and_what_the_call_graphs_prove_are_shown(db):
    with open_store(db) as store:
        for algorithm, share in {"vta": 0.75, "cha": 0.25, "dta": 0.5, "rta": 0.375}.items():
            insert(store, "call_graphs", algorithm, "Main", "", 0, *[1] * 14, share, 0.125, 0.875)

    text = Html(client_of(db).get("/")).text

    assert "Profile match 100%" in text
    assert "calls blend · compositor 2.00 M region" in text
    assert re.findall(r"([A-Z]{3}) 1 12.5% ([0-9.]+)%", text) == [
        ("CHA", "25.0"),
        ("RTA", "37.5"),
        ("DTA", "50.0"),
        ("VTA", "75.0"),
    ]
    assert "Profile 87.5%" in text


@pytest.mark.parametrize(
    ("outcome", "high", "folder", "shown"),
    [
        (Outcome.SAME, 3.0, "out", "2.50× 95% interval 2.00 to 3.00 faster Profile"),
        (Outcome.SAME, math.inf, "out", "2.50× too few runs for an interval Profile"),
        (Outcome.SAME, 3.0, "other", "faster of an earlier plan"),
        (Outcome.DIFFERENT, math.inf, "out", "speedup – the outputs were different"),
    ],
)
def test_the_speedup_says_how_far_it_holds(compositor, db, outcome, high, folder, shown):
    checks = (outcome is Outcome.SAME, True, None, True, 0, "")
    times = ((5.0,), (2.0,), 2.5, (2.0, high), Verdict.FASTER)
    with open_store(db) as store:
        save_comparison(store, compositor.folder / folder, Comparison(outcome, "", *checks, *times))

    assert shown in Html(client_of(db).get("/")).text
