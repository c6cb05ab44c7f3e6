"""Makes runs, and asks a dashboard for its pages."""

import json
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from html.parser import HTMLParser
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from jextant_bytecode.names import Method, Site
from jextant_dashboard.access import AccessPolicy
from jextant_dashboard.app import create_app
from jextant_dashboard.source import DataSource
from jextant_profiler.jxp import write_runs
from jextant_profiler.profile import (
    ClassKind,
    ClassLoad,
    GuardProfile,
    MethodProfile,
    Miss,
    Mode,
    Profile,
    Receiver,
    Run,
    SiteProfile,
    Span,
    Standing,
)
from jextant_profiler.store import open_store
from jextant_profiler.store.profiles import import_profiles

START = 1_700_000_000_000
PAGES = ("/", "/sites", "/guards", "/runs")


def site(name="shop.Till", index=0, callee="price"):
    return Site(Method(name, "total", "()V"), index, callee, 10 + index, "Till.java")


def place(at):
    return urlencode(at.method.to_json() | {"index": at.index})


def called(at, **calls):
    receivers = tuple(Receiver(n, ClassKind.ORDINARY, c, n, True) for n, c in calls.items())
    return MethodProfile(at.method, 1, 1, (SiteProfile(at, sum(calls.values()), receivers),))


def guard(hits, misses, at=None, missed_by="late.Coupon", plan="plan-1", planned=1.0):
    """It hits in one second, and misses in the next."""
    missed = (Miss(missed_by, Standing.OUTSIDE, misses),) if misses else ()
    history = (Span(START, 1000, hits, 0), Span(START + 1000, 1000, 0, misses))
    counts = (hits, misses, missed, history, int(planned * (hits + misses)))
    return GuardProfile(at or site(), plan, "guard", ("Cash",), *counts)


def run(number=1, *, methods=(), guards=(), watched=(), label=None, saved=1, source="/p/late.jar"):
    names = {miss.name for each in guards for miss in each.missed}
    at = START + 900
    loads = tuple(
        ClassLoad(name, ClassKind.ORDINARY, "Plugins", source, at, at, 1) for name in names
    )
    profile = Profile((), tuple(methods), loads=loads, guards=tuple(guards), watched=tuple(watched))
    modes = frozenset([Mode.EXACT if methods else Mode.GUARDS])
    label = f"web{number}" if label is None else label
    started = START + number % 1000
    return Run(number, label, started, START + saved, bool(methods), profile, modes=modes)


def client_of(db):
    return create_app(DataSource(db), AccessPolicy()).test_client()


def client_for(folder, *runs):
    write_runs(folder / "runs.jxp", runs)
    with open_store(folder / "jextant.db") as db:
        import_profiles(db, [folder / "runs.jxp"])
    return client_of(folder / "jextant.db")


def rows(client, table):
    answer = client.get(f"/api/{table}")
    assert answer.status_code == 200, answer.text
    return answer.json["rows"]


class Html(HTMLParser):
    """A page's text, its elements' names and attributes, and its links."""

    def __init__(self, answer, status=200):
        super().__init__()
        assert answer.status_code == status, answer.text
        self.parts, self.elements = [], []
        self.feed(answer.text)
        self.text = " ".join(" ".join(self.parts).split())
        self.links = [attributes["href"] for tag, attributes in self.elements if tag == "a"]

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.parts.append(data)


def fetch(url, path="", **headers):
    """The status and the text of a real request, which no proxy sees."""
    parts = urlsplit(url + path)
    with closing(HTTPConnection(parts.netloc, timeout=60)) as connection:
        connection.request("GET", f"{parts.path}?{parts.query}", headers=headers)
        answer = connection.getresponse()
        return answer.status, answer.read().decode()


def fetch_json(url, path):
    status, text = fetch(url, path)
    assert status == 200, text
    return json.loads(text)


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.1)
    return result


@contextmanager
def running(command, **options):
    options = {"stdout": subprocess.PIPE, "text": True} | options
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def jextant_command(*words):
    return [sys.executable, "-m", "jextant", *words]
