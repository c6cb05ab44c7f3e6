import base64
import re
import signal
import sqlite3
import subprocess
import threading
from contextlib import closing

import pytest

from jextant import dashboard
from jextant_bytecode.errors import InputError
from jextant_dashboard import source
from jextant_dashboard.access import AccessPolicy
from jextant_dashboard.server import serving_metrics
from jextant_profiler.jxp import write_runs
from jextant_profiler.monitoring.follower import following
from jextant_profiler.store import database
from tests.dashboard.support import (
    PAGES,
    client_for,
    client_of,
    eventually,
    fetch,
    fetch_json,
    guard,
    jextant_command,
    run,
    running,
)
from tests.support.jvm import run_python

TOKEN = "0123456789abcdef"


@pytest.fixture
def db(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "_PAUSE_SECONDS", 0.05)
    return tmp_path / "jextant.db"


def hit_rate(url):
    return fetch_json(url, "api/summary")["rows"][0]["hit_rate"]


def test_a_folder_is_followed_and_a_damaged_file_is_named_and_skipped(db, tmp_path):
    folder, warnings = tmp_path / "profiles", []
    folder.mkdir()
    with dashboard(folder, db=db, port=0, warn=warnings.extend) as served:
        assert hit_rate(served.url) is None
        (folder / "bad.jxp").write_text("no profile")
        write_runs(folder / "web.jxp", [run(guards=[guard(10, 0)])])
        eventually(lambda: hit_rate(served.url) == 1)
        revision = fetch_json(served.url, "api/")["revision"]

        write_runs(folder / "web.jxp", [run(guards=[guard(10, 30)], saved=2)])
        eventually(lambda: hit_rate(served.url) == 0.25)
        assert fetch_json(served.url, "api/")["revision"] != revision
        assert "bad.jxp" in fetch(served.url, "guards")[1]
        assert "jextant_unreadable_inputs 1.0" in fetch(served.url, "metrics")[1]

        write_runs(tmp_path / "mended.jxp", [run(2, guards=[guard(60, 0)])])
        (tmp_path / "mended.jxp").replace(folder / "bad.jxp")
        eventually(lambda: hit_rate(served.url) == 0.7)
        eventually(lambda: not fetch_json(served.url, "api/")["problems"])
    assert len([each for each in warnings if "bad.jxp" in each]) == 1
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("jextant-")]


def test_the_named_profiles_count_and_not_those_stored_before(db, tmp_path):
    client_for(tmp_path, run(9, guards=[guard(0, 100)]))
    write_runs(tmp_path / "web.jxp", [run(1, guards=[guard(10, 0)])])

    with dashboard(tmp_path / "web.jxp", db=db, port=0) as served:
        assert hit_rate(served.url) == 1
        assert "web9" not in fetch(served.url, "metrics")[1]
        assert len(fetch_json(served.url, "api/runs")["rows"]) == 2


def test_a_profile_that_could_not_be_stored_is_tried_again(db, tmp_path):
    write_runs(tmp_path / "web.jxp", [run(guards=[guard(10, 0)])])
    db.write_text("in the way")
    with following([tmp_path / "web.jxp"]) as follower:
        followed = source.DataSource(db, follower)
        followed.refresh()
        assert followed.problems == (f"{db}: not a jextant database",)
        db.unlink()
        followed.refresh()

    assert followed.problems == ()
    assert client_of(db).get("/api/summary").json["rows"][0]["hits"] == 10


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost", 200),
        ("LOCALHOST:9000", 200),
        ("127.0.0.1:9000", 200),
        ("[::1]:9000", 200),
        ("evil.example", 403),
        ("localhost.evil.example", 403),
        ("127.0.0.1.evil.example:80", 403),
        ("localhost:80@evil.example", 403),
        ("", 403),
    ],
)
def test_the_host_header_is_checked(db, host, status):
    client = client_of(db)

    for link in (*PAGES, "/api/runs", "/metrics", "/static/live.js"):
        with client.get(link, environ_overrides={"HTTP_HOST": host}) as answer:
            assert answer.status_code == status


def test_nothing_can_be_posted(db):
    client = client_of(db)

    for method in ("POST", "PUT", "DELETE"):
        assert {client.open(p, method=method).status_code for p in (*PAGES, "/api/runs")} == {405}
    assert "default-src 'self'" in client.get("/").headers["Content-Security-Policy"]


def test_another_address_needs_a_token():
    for host in ("0.0.0.0", "::", "", "example.org"):
        with pytest.raises(InputError, match="needs a token"):
            AccessPolicy(host)
        assert TOKEN not in repr(AccessPolicy(host, TOKEN))
    for token in ("", "short", TOKEN + " x"):
        with pytest.raises(InputError, match="16 or more"):
            AccessPolicy(token=token)


def test_with_a_token_every_request_must_carry_it(db):
    def basic(password):
        return "Basic " + base64.b64encode(f"anyone:{password}".encode()).decode()

    with (
        following() as follower,
        serving_metrics(follower, port=0, token=TOKEN) as metrics,
        dashboard(db=db, port=0, token=TOKEN) as served,
    ):
        for url in (metrics, served.url, served.url + "api/runs", served.url + "static/live.js"):
            wrong = ["", "Bearer", f"Bearer {TOKEN}0", basic("é"), basic(""), "Digest a=b"]
            assert {fetch(url, Authorization=each)[0] for each in wrong} == {401}
            right = [f"Bearer {TOKEN}", basic(TOKEN)]
            assert {fetch(url, Authorization=each, Host="web1")[0] for each in right} == {200}
            assert fetch(url, Authorization=right[0], Host="no..name")[0] == 400


def test_metrics_alone_are_served_from_a_follower(tmp_path):
    write_runs(tmp_path / "web.jxp", [run(guards=[guard(10, 3)])])
    with following([tmp_path]) as follower, serving_metrics(follower, port=0) as url:
        follower.refresh()

        assert 'jextant_guard_misses_total{sessionid="web1"} 3.0' in fetch(url)[1]
        assert fetch(url, Host="evil.example")[0] == 403
        assert fetch(url.removesuffix("metrics"))[0] == 404


def test_bad_arguments_are_refused_before_anything_is_served(db, tmp_path):
    (tmp_path / "bad.jxp").write_text("no profile")
    with dashboard(db=db, port=0) as served:
        taken = int(served.url.rpartition(":")[2].strip("/"))
        for arguments, cause in [
            ({"port": taken}, "is in use"),
            ({"port": 70_000}, "from 0 to 65535"),
            ({"profiles": tmp_path / "missing.jxp"}, "missing.jxp: no such file"),
            ({"profiles": tmp_path / "bad.jxp"}, "bad.jxp: "),
            ({"db": tmp_path / "bad.jxp"}, "not a jextant database"),
            ({"db": tmp_path}, "cannot open"),
            ({"db": tmp_path / "no folder" / "a.db"}, "cannot create"),
        ]:
            with pytest.raises(InputError, match=cause):
                dashboard(**{"db": db, "port": 0} | arguments)
    assert not db.exists()


@pytest.mark.parametrize("follows", [False, True])
def test_a_newer_database_is_refused_untouched(db, tmp_path, follows):
    client_for(tmp_path, run())
    with closing(sqlite3.connect(db)) as connection:
        connection.execute("PRAGMA user_version = 999")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}

    with pytest.raises(InputError, match="has version 999"):
        dashboard([tmp_path] * follows, db=db, port=0)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_an_older_database_is_migrated_before_it_is_served(db, tmp_path, monkeypatch):
    unmigrated = client_for(tmp_path, run())
    rename = ("UPDATE runs SET label = 'migrated'",)
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, rename))
    assert "not migrated yet" in unmigrated.get("/api/runs").json["error"]

    with dashboard(db=db, port=0) as served:
        assert fetch_json(served.url, "api/runs")["rows"][0]["sessionid"] == "migrated"
        assert {fetch(served.url, page[1:])[0] for page in PAGES} == {200}


def test_the_command_prints_its_url_and_stops_at_ctrl_c(tmp_path):
    (tmp_path / "token").write_text(TOKEN + "\n")
    (tmp_path / "bad\x1b[2J.jxp").write_text("no profile")
    command = jextant_command("dashboard", ".", "--port", "0", "--token-file", "token")
    with running(command, cwd=tmp_path, stderr=subprocess.PIPE) as process:
        url = process.stdout.readline().strip()
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/", url)
        assert [fetch(url)[0], fetch(url, Authorization=f"Bearer {TOKEN}")[0]] == [401, 200]
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)

    assert (process.returncode, output) == (0, "")
    assert re.fullmatch(r"jextant: warning: bad\\x1b\[2J\.jxp: .*\n", errors)


def test_other_commands_do_not_load_flask():
    script = "import sys, jextant.cli; print('flask' in sys.modules)"
    assert run_python(script).stdout == "False\n"
