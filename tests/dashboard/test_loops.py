from jextant_analysis.loops.result import Loops, RankedLoop
from jextant_analysis.storage import save_loops
from jextant_bytecode.names import Method
from jextant_profiler.store import open_store
from tests.dashboard.support import Html, client_of, rows

MARKUP = "<img src=x onerror=alert(1)>"


def loop(line, name="grid.Sea", **verdict):
    place = (Method(name, "step", "()V"), None, line, 0, 0, 1, None)
    plain = {"parallel": False, "exception_free": False, "reason": "two writes meet"}
    return RankedLoop(*place, **plain | verdict)


def client_for(folder, *loops):
    with open_store(folder / "jextant.db") as db:
        save_loops(db, Loops(None, (loop(99),)))
        save_loops(db, Loops(None, loops))
    return client_of(folder / "jextant.db")


def test_the_last_loops_are_shown_in_their_order_and_by_finding(tmp_path):
    client = client_for(
        tmp_path,
        loop(7, parallel=True, exception_free=True, iterations=50_000),
        loop(3, iterations=20, estimated=True),
        loop(5, condition="the rows of `a` are distinct", iterations=0),
    )

    assert [row["line"] for row in rows(client, "loops")] == [7, 3, 5]
    assert [row["line"] for row in rows(client, "loops?finding=conditional")] == [5]
    assert rows(client, "loop-totals")[0] == {
        "finding": "parallel",
        "loops": 1,
        "exception_free": 1,
    }
    text = Html(client.get("/loops")).text
    assert all(words in text for words in ("Hottest loops", "50.0 k", "~ 20", "two writes meet"))
    assert client.get("/loops?finding=fast").status_code == 400


def test_a_page_leads_to_the_next(tmp_path):
    client = client_for(tmp_path, *map(loop, range(1, 4)))

    (later,) = [link for link in Html(client.get("/loops?limit=2")).links if "after" in link]

    assert [row["line"] for row in rows(client, later[1:])] == [3]


def test_names_and_reasons_stay_text(tmp_path):
    client = client_for(tmp_path, loop(1, MARKUP, reason=f"`{MARKUP}\x1b\ud800`"))

    page = Html(client.get("/loops"))

    assert f"{MARKUP}\\x1b\\ud800" in page.text
    assert not [each for each in page.elements if each[1].get("src") == "x"]
