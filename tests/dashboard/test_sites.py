import random

import pytest

from benchmarks.dashboard.stores import make_store, requests
from jextant_profiler.store import database
from tests.dashboard.support import Html, called, client_for, client_of, rows, run, site

NAMES = ["shop.Till", "shop.Cart", "Größe", 'odd.Qu"ote%_', "shop.TillRoll"]
KEYS = {
    "calls": lambda row: -row["calls"],
    "site": lambda row: (row["class"], row["index"]),
    "callee": lambda row: row["callee"],
    "classes": lambda row: -row["classes"],
    "targets": lambda row: -row["targets"],
}


def many_sites():
    chance = random.Random(1)
    return [
        called(
            site(name, index, chance.choice(["price", "go", "size"])),
            **{f"C{n}": chance.choice([1, 50, 900]) for n in range(chance.randint(1, 4))},
        )
        for name in NAMES
        for index in range(25)
    ]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    older = run(1, methods=[called(site("shop.TillOfOld"), A=1)])
    return client_for(tmp_path_factory.mktemp("sites"), older, run(2, methods=many_sites()))


def paged(client, query):
    link, found = f"/api/sites?limit=20&{query}", []
    while link:
        answer = client.get(link).json
        link, found = answer["next"], found + answer["rows"]
    return found


@pytest.mark.parametrize("order", KEYS)
def test_the_pages_hold_each_site_once_and_in_order(client, order):
    everything = rows(client, "sites?limit=1000")
    assert len(everything) == 125

    assert paged(client, f"sort={order}") == sorted(everything, key=KEYS[order])
    assert paged(client, f"sort=-{order}") == sorted(everything, key=KEYS[order])[::-1]


@pytest.mark.parametrize("query", ["sort=calls", "sort=-site", "q=shop&sort=classes&limit=20"])
def test_previous_leads_back(client, query):
    def step(page, relation):
        links = [own["href"] for _, own in page.elements if own.get("rel") == relation]
        return Html(client.get(links[0])) if links else None

    first = Html(client.get(f"/sites?{query}"))
    second = step(first, "next")

    assert step(step(second, "next"), "prev").text == second.text != first.text
    assert step(second, "prev").text == first.text
    assert step(step(second, "prev"), "prev") is None


@pytest.mark.parametrize("kind", ["", "megamorphic"])
@pytest.mark.parametrize(
    "words", ["till", "TILL.total", "go", "cart go", "GRÖ", 'u"o', "%_", "total:12 price", "s"]
)
def test_a_search_finds_the_sites_that_hold_all_its_words(client, words, kind):
    def matches(row):
        name = "{class}.{method}:{line} {callee}".format(**row).lower()
        return all(word in name for word in words.lower().split()) and kind in row["morphism"]

    expected = list(filter(matches, rows(client, "sites?limit=1000")))
    query = {"q": words, "morphism": kind, "limit": 1000}

    assert client.get("/api/sites", query_string=query).json["rows"] == expected
    assert expected or kind


@pytest.mark.parametrize("words", ["till%20OR%20cart", "NEAR(a%20b)", "til*", "%00x%00y", "name:x"])
def test_a_search_has_no_operators(client, words):
    assert rows(client, f"sites?q={words}") == []


def test_a_new_save_replaces_what_a_search_finds(tmp_path):
    client_for(tmp_path, run(methods=[called(site("Before", n), A=1) for n in range(3)]))
    client = client_for(tmp_path, run(methods=[called(site("After"), A=1)], saved=2))

    assert [len(rows(client, f"sites?q={word}")) for word in ("before", "after")] == [0, 1]


@pytest.mark.parametrize(
    ("few", "many"), [(1200, 4800), pytest.param(10_000, 100_000, marks=pytest.mark.slow)]
)
def test_a_page_takes_as_many_steps_in_a_larger_store(tmp_path, monkeypatch, few, many):
    steps, connect = [], database._connect

    def counting(name):
        connection = connect(name)
        connection.set_progress_handler(lambda: steps.append(1), 1)
        return connection

    def costs(sites):
        (tmp_path / str(sites)).mkdir()
        client = client_of(make_store(tmp_path / str(sites), sites))
        with monkeypatch.context() as patch:
            patch.setattr(database, "_connect", counting)
            for name, link in requests(sites).items():
                steps.clear()
                assert client.get(link).status_code == 200
                yield name, len(steps)

    small, large = dict(costs(few)), dict(costs(many))

    assert min(small.values()) > 100
    # A larger index of trigrams has a few more segments. A scan takes steps for every site.
    assert {n: (small[n], large[n]) for n in small if large[n] > 1.1 * small[n] + 1000} == {}
