import html
import json
import sqlite3
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from jextant_dashboard import formats
from jextant_dashboard.diffs import marked
from jextant_dashboard.tables import TABLES
from jextant_profiler.profile import UnprofiledReceiver, WatchedSite
from tests.dashboard.support import (
    PAGES,
    START,
    Html,
    called,
    client_for,
    client_of,
    guard,
    place,
    rows,
    run,
    site,
)

OTHER = site("shop.Cart")
MARKUP = "<img src=x onerror=alert(1)>\"'&{{7*7}}"
EVIL = MARKUP + "%_\\';DROP TABLE runs;--</script>\n\x1b\0\u202e\ud800"


@pytest.mark.parametrize(
    ("page", "commands"),
    [
        ("/", ["record", "callgraph", "analyze", "specialize", "compare"]),
        ("/sites", ["record"]),
        ("/guards", ["agent-path", "dashboard"]),
        ("/loops", ["loops"]),
        ("/runs", ["record"]),
    ],
)
def test_an_empty_page_says_what_fills_it(tmp_path, page, commands):
    text = Html(client_of(tmp_path / "jextant.db").get(page)).text

    assert [name for name in commands if f"jextant {name}" not in text] == []
    assert f"--db {tmp_path / 'jextant.db'} " in text
    assert list(tmp_path.iterdir()) == []


def test_every_table_is_json_and_documented(tmp_path, pytestconfig):
    client = client_of(tmp_path / "jextant.db")
    manual = (pytestconfig.rootpath / "docs" / "dashboard.md").read_text()

    assert client.get("/api/").json["tables"] == list(TABLES)
    for name in TABLES:
        assert len(rows(client, f"{name}?{place(site())}")) == (name == "summary")
        assert f"`{name}`" in manual


def test_calls_are_split_by_morphism(tmp_path):
    methods = [
        called(site(index=0), A=400),
        called(site(index=1), A=150, B=150),
        called(site(index=2), A=190, B=5, C=5),
        called(site(index=3), A=40, B=30, C=30),
    ]
    client = client_for(tmp_path, run(methods=methods))

    assert [(row["morphism"], row["share"]) for row in rows(client, "morphisms")] == [
        ("monomorphic", 0.4),
        ("bimorphic", 0.3),
        ("dominated", 0.2),
        ("megamorphic", 0.1),
    ]
    assert "40.0%" in Html(client.get("/")).text


def test_guards_are_summed_over_the_runs_of_the_latest_plan(tmp_path):
    old = run(1, guards=[guard(0, 999, plan="old")])
    client = client_for(
        tmp_path, old, run(2, guards=[guard(90, 0)]), run(3, guards=[guard(60, 50)])
    )

    assert rows(client, "summary")[0]["hit_rate"] == 0.75
    assert [row["hit_rate"] for row in rows(client, "timeline")] == [1, 0]
    assert [row["sessionid"] for row in rows(client, "guarded-runs")] == ["web3", "web2"]
    (culprit,) = rows(client, "classes")
    assert culprit | {"class": "late.Coupon", "misses": 50, "loaded": START + 900} == culprit
    assert rows(client, f"summary?run={2:016x}")[0]["hit_rate"] == 1
    assert rows(client, "summary?plan=old")[0]["hit_rate"] == 0
    text = Html(client.get("/guards")).text
    assert all(part in text for part in ("75.0%", "Coupon", "late.jar", "Plugins", "To mend"))
    assert "Runs of other plans" in text


@pytest.mark.parametrize(("planned", "tone"), [(0.5, "good"), (0.75, "good"), (0.875, "bad")])
def test_a_hit_rate_is_judged_by_its_plan(tmp_path, planned, tone):
    client = client_for(tmp_path, run(guards=[guard(720, 280, planned=planned)]))

    for name in ("summary", "guards", "runs"):
        assert rows(client, name)[0]["expected_hit_rate"] == planned
    for link in ("/", "/guards", f"/site?{place(site())}"):
        assert f'<b class="{tone}">72.0%' in client.get(link).text
        assert f"{planned:.1%} planned" in Html(client.get(link)).text


def test_drift_shows_without_a_guard(tmp_path):
    watched = WatchedSite(site(), "plan-1", 100, (UnprofiledReceiver("late.Coupon", True, 40),))
    client = client_for(tmp_path, run(watched=[watched]))

    assert rows(client, "drift")[0]["receivers"] == {"late.Coupon": 40}
    assert "Drift at hot calls" in Html(client.get("/guards")).text
    assert Html(client.get(f"/site?{place(site())}"))


def test_two_runs_show_the_site_that_changed_first(tmp_path):
    before = run(1, methods=[called(OTHER, A=600), called(site(), A=400)])
    after = run(2, methods=[called(OTHER, A=60), called(site(), A=10, New=30)])
    client = client_for(tmp_path, before, after)

    first, second = rows(client, "changes")
    assert (first["class"], first["new_receivers"]) == ("shop.Till", ["New"])
    assert [first["change"], second["change"]] == pytest.approx([0.3, 0])
    assert (first["a"]["morphism"], first["b"]["morphism"]) == ("monomorphic", "bimorphic")
    assert [row["sessionid"] for row in rows(client, f"pair?a={2:016x}")] == ["web2", "web1"]


def test_names_stay_text_on_every_page_that_a_link_reaches(tmp_path):
    evil = site(f"p.{EVIL}", callee=EVIL)
    watched = [WatchedSite(evil, EVIL, 9, (UnprofiledReceiver(EVIL, True, 4),))]
    parts = {"guards": [guard(1, 2, evil, EVIL, EVIL)], "watched": watched, "source": EVIL}
    methods = [called(evil, **{EVIL: 2**62, "B": 2**62 - 1})]
    runs = [run(number, methods=methods, label=EVIL, **parts) for number in (-(2**63), 2)]
    client = client_for(tmp_path, *runs)
    stored = (tmp_path / "jextant.db").read_bytes()

    waiting, seen, showing = [*PAGES, "/sites?q=%22%3E%3Cimg+onerror"], set(), set()
    while waiting:
        seen.add(link := waiting.pop())
        answer = client.get(link)
        assert answer.status_code == 200, link
        if answer.is_json:
            continue
        page = Html(answer)
        assert not [each for each in page.elements if each[1].get("src") == "x"], link
        assert not set(answer.text) & set("\x1b\0\u202e")
        if MARKUP in html.unescape(answer.text):
            showing.add(urlsplit(link).path)
        if "?" not in link or link.startswith("/site?"):
            waiting += {each for each in page.links if each[0] == "/"} - seen - set(waiting)

    assert showing == {*PAGES, "/site"}
    assert (tmp_path / "jextant.db").read_bytes() == stored


def test_the_chart_gets_its_names_whole(tmp_path):
    page = Html(client_for(tmp_path, run(guards=[guard(1, 2, missed_by=EVIL)])).get("/guards"))

    (chart,) = (own["data-chart"] for _, own in page.elements if "data-chart" in own)
    assert json.loads(chart)["culprits"][0]["class"] == EVIL


@pytest.mark.parametrize(
    ("link", "status", "cause"),
    [
        ("/?run=1", 400, "16 hexadecimal digits"),
        ("/guards?run=00000000000000ff", 404, "no run 00000000000000ff"),
        ("/sites?sort=calls;--", 400, "expected one of calls"),
        ("/sites?morphism=x", 400, "expected one of monomorphic"),
        ("/sites?after=99999999999999999999", 400, "whole number"),
        ("/sites?limit=-1", 400, "whole number"),
        ("/site?class=A", 400, "named by class"),
        (f"/site?{place(OTHER)}", 404, "no such site"),
        ("/api/nothing", 404, "no such table"),
        ("/static/../app.py", 404, "not found"),
    ],
)
def test_a_bad_request_is_told_the_cause(tmp_path, link, status, cause):
    answer = client_for(tmp_path, run(methods=[called(site(), A=1)])).get(link)

    assert (answer.status_code, cause in answer.text) == (status, True)


def test_a_database_that_turns_newer_is_named_and_left_alone(tmp_path):
    client, file = client_for(tmp_path, run()), tmp_path / "jextant.db"
    with closing(sqlite3.connect(file)) as connection:
        connection.execute("PRAGMA user_version = 999")
    before = file.read_bytes()

    for link in ("/", "/api/runs", "/metrics"):
        answer = client.get(link)
        assert (answer.status_code, "has version 999" in answer.text) == (503, True)
    assert file.read_bytes() == before


def test_figures_do_not_round_a_miss_away():
    shares = [0, 1e-9, 0.5, 0.99999, 1, None]
    assert list(map(formats.percent, shares)) == ["0%", "<0.1%", "50.0%", "99.9%", "100%", "–"]
    counts = [9999, 10_000, 123_456, 999_999, 2**63]
    assert list(map(formats.count, counts)) == ["9,999", "10.0 k", "123 k", "1.00 M", "9.22 E"]


def test_new_numbers_of_labels_and_lines_are_no_change():
    before, after = marked("    3   goto L0\n        pop", "        nop\n        goto L7")

    assert [differs for _, differs in before + after] == [False, True, True, False]


def test_listings_lose_their_packages_but_keep_their_strings():
    before, _ = marked('getstatic a/b2/C.f Ljava/lang/Class;\nldc "text/html"', "")

    assert [line for line, _ in before] == ["getstatic C.f LClass;", 'ldc "text/html"']
