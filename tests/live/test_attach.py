"""`jextant attach` on real JVMs."""

import json
import re
import shutil
import signal
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

import pytest

import jextant
from jextant import attach, live
from jextant_profiler.jxp import read_profiles, read_runs
from jextant_profiler.live import window
from tests.agent.support import (
    agent,
    changed_methods,
    class_names,
    counts,
    method,
    site,
    transformed,
    wait_until,
)
from tests.live.support import TOTAL, attached, cli, taxes
from tests.support.jvm import TIMEOUT, run_java
from tests.support.programs import guards_in
from tests.support.tomcat import shoppers

RECORDS = {"shop.Till$Flat", "shop.Till$Percent", "shop.Till$Exempt"}
LOG_REDEFINITIONS = "-Xlog:redefine+class+load:file=redefined.txt"


def redefined(folder):
    return re.findall(r"redefined name=(shop\.[\w$]+)", (folder / "redefined.txt").read_text())


def descriptors(shop):
    return len(list(Path(f"/proc/{shop.pid}/fd").iterdir()))


def agent_threads(pid):
    names = []
    for thread in Path(f"/proc/{pid}/task").iterdir():
        with suppress(OSError):  # Threads come and go.
            names.append((thread / "comm").read_text())
    return [name for name in names if name.startswith("jextant")]


def assert_released(shop, plain_offset):
    assert shop.ask("offset") == plain_offset
    wait_until(lambda: not shop.agent_threads())
    assert not shop.token_files()
    with pytest.raises(jextant.InputError, match="live control is off"):
        live(shop.pid)


def test_three_attaches_leave_nothing_behind(open_shop, shop_jar, jdk, tmp_path):
    shop = open_shop(jdk=jdk)
    plain = shop.ask("offset")
    shop.ask("keep working")
    open_files = []
    for number, exact in enumerate([False, True, False]):
        result = attach(shop.pid, tmp_path / f"{number}.jxp", "500ms", exact=exact)

        assert result.mode == ("exact" if exact else "sampled")
        assert (result.seconds, result.jvm_exited, result.notices) == (0.5, False, ())
        assert len(taxes(result.profile)) == 4
        assert changed_methods(read_profiles([result.profile]), shop_jar) == []
        assert_released(shop, plain)
        open_files.append(descriptors(shop))
    # The JVM's own threads open a file now and then, for a moment.
    wait_until(lambda: descriptors(shop) <= open_files[0])
    assert sorted(file.name for file in tmp_path.iterdir()) == ["0.jxp", "1.jxp", "2.jxp"]
    shop.stop()


def test_a_jvm_that_exits_leaves_a_profile_that_specializes(open_shop, shop_jar, jdk, tmp_path):
    shop = open_shop(jdk=jdk)
    output, db = tmp_path / "a földer, too" / "x=1,mode=y %p.jxp", tmp_path / "results.db"
    with attached(shop, output, "--exact", "--db", db, "--json") as (process, session):
        for _ in range(3):
            shop.work()
        shop.stop()
        stdout, stderr = process.communicate(timeout=TIMEOUT)

    assert process.returncode == 0
    assert json.loads(stdout).items() >= {"profile": str(output), "jvm_exited": True}.items()
    assert f"process {shop.pid} exited after" in stderr
    assert not session.destfile.parent.exists()
    calls = taxes(output)
    (old_lambda,) = calls.keys() - RECORDS
    assert old_lambda.startswith("shop.Till$$Lambda")
    assert list(calls.values()) == [3000] * 4
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("select count(*) from runs").fetchone() == (1,)

    result = jextant.specialize(shop_jar, output, tmp_path / "out", db=None)
    assert result.to_json()["profile_match"] == 1
    assert guards_in(tmp_path / "out" / "shop.jar")
    done = run_java("-cp", tmp_path / "out" / "shop.jar", "shop.Main", input="work\n", jdk=jdk)
    assert done.stdout == TOTAL + "\n"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=lambda each: each.name)
def test_the_probes_go_when_the_command_is_cut_short(open_shop, ending, tmp_path):
    shop = open_shop()
    plain = shop.ask("offset")
    with attached(shop, tmp_path / "out.jxp", "--exact") as (process, session):
        assert shop.ask("offset") != plain
        assert agent_threads(shop.pid)
        process.send_signal(ending)
        process.wait(TIMEOUT)
        assert "Traceback" not in process.stderr.read()

    if ending == signal.SIGKILL:
        wait_until(lambda: not session.destfile.parent.exists())
    assert process.returncode == (130 if ending == signal.SIGINT else -ending)
    assert not session.destfile.parent.exists()
    assert_released(shop, plain)
    assert list(tmp_path.iterdir()) == []
    shop.stop()


@pytest.mark.slow
def test_the_probes_go_on_time_while_the_command_is_suspended(open_shop, tmp_path):
    shop = open_shop()
    plain = shop.ask("offset")
    with attached(shop, tmp_path / "out.jxp", "--exact", duration="3s") as (process, _):
        process.send_signal(signal.SIGSTOP)
        shop.work()
        wait_until(lambda: not shop.agent_threads())
        assert_released(shop, plain)
        shop.work()
        process.send_signal(signal.SIGCONT)
        assert process.wait(TIMEOUT) == 0

    assert set(taxes(tmp_path / "out.jxp").values()) == {1000}
    shop.stop()


@pytest.mark.slow
def test_of_two_attaches_at_once_the_last_removes_the_probes(open_shop, jdk, tmp_path):
    shop = open_shop(jdk=jdk)
    plain = shop.ask("offset")
    with attached(shop, tmp_path / "long.jxp", "--exact") as (process, _):
        shop.ask("keep working")
        short = attach(shop.pid, tmp_path / "short.jxp", 0.3, exact=True)
        assert len(taxes(short.profile)) == 4
        assert shop.ask("offset") != plain
        assert len(live(shop.pid).sessions) == 1
        process.terminate()
        process.wait(TIMEOUT)

    assert_released(shop, plain)
    shop.stop()


@pytest.mark.slow
def test_many_attaches_to_a_busy_jvm(open_shop, shop_jar, jdk, tmp_path):
    shop = open_shop(jdk=jdk)
    plain = shop.ask("offset")
    shop.ask("keep working")
    for number in range(25):
        result = attach(shop.pid, tmp_path / "out.jxp", 0.2, exact=number % 2 == 0)
        profile = read_profiles([result.profile])
        calls = taxes(result.profile).values()
        assert len(calls) == 4
        assert [each / sum(calls) for each in calls] == pytest.approx([0.25] * 4, abs=0.05)
        assert changed_methods(profile, shop_jar) == []
    assert_released(shop, plain)
    shop.stop()


def test_an_attach_counts_from_zero_and_obeys_live(open_shop, tmp_path):
    shop = open_shop()
    with attached(shop, tmp_path / "out.jxp", "--exact") as (earlier, _):
        shop.work()
        earlier.terminate()
        earlier.wait(TIMEOUT)
    wait_until(lambda: not shop.agent_threads())
    with attached(shop, tmp_path / "out.jxp", "--exact") as (process, session):
        shop.work()
        live(shop.pid, "dump")
        assert set(taxes(session.destfile).values()) == {1000}
        live(shop.pid, "reset")
        shop.work()
        shop.work()
        live(shop.pid, "dump")
        shop.process.kill()
        assert process.wait(TIMEOUT) == 0

    assert set(taxes(tmp_path / "out.jxp").values()) == {2000}


@pytest.mark.parametrize("control", ["true", "false"])
def test_beside_a_javaagent(open_shop, control, tmp_path):
    shop = open_shop(agent(destfile="own.jxp", mode="exact", control=control))
    probed = shop.ask("offset")
    with attached(shop, tmp_path / "out.jxp") as (process, session):
        shop.work()
        origins = [each.attached for each in live(shop.pid, "dump").sessions]
        assert origins == ([False, True] if control == "true" else [True])
        assert set(taxes(session.destfile).values()) == {1000}
        process.terminate()
        process.wait(TIMEOUT)
    notices = attach(shop.pid, tmp_path / "out.jxp", 0.1, excludes="shop.Main").notices

    assert ["mode=exact applies" in each for each in notices] == [True, False]
    assert "its own includes and excludes apply" in notices[1]
    assert shop.ask("offset") == probed
    assert len(shop.token_files()) == (control == "true")
    shop.work()
    shop.stop()
    assert set(taxes(tmp_path / "own.jxp").values()) == {3000}


def test_filters_and_an_earlier_file(open_shop, tmp_path):
    shop, output = open_shop(LOG_REDEFINITIONS), tmp_path / "out.jxp"
    shop.ask("keep working")
    filters = ["--includes", "shop.Till*", "--excludes", "*Flat:*Exempt"]
    done = cli("attach", shop.pid, "-o", output, "--duration", "0.5", *filters)
    assert done.stdout == f"{output}: 0.5s of process {shop.pid}, mode sampled\n"
    ran = {each.method.class_name for each in read_profiles([output]).methods}
    assert ran == {"shop.Till", "shop.Till$Percent"}
    # The excluded classes keep their compiled code, and are still known as targets.
    assert set(redefined(tmp_path)) == {"shop.Till", "shop.Till$Percent", "shop.Till$Tax"}
    receivers = site(read_profiles([output]), "shop.Till.tax", "on").receivers
    assert {each.target for each in receivers} >= RECORDS

    before = output.read_bytes()
    with pytest.raises(jextant.InputError, match=r"no class .* got probes"):
        attach(shop.pid, output, 0.1, includes="nothing.*")
    assert output.read_bytes() == before

    attach(shop.pid, output, 0.1)
    (run,) = read_runs(output)
    assert "shop.Till$Flat" in class_names(run.profile)


def test_classes_that_the_program_found_broken_are_passed_over(open_shop, jdk, tmp_path):
    shop = open_shop(jdk=jdk)
    assert shop.ask("load extras") == "2"
    with attached(shop, tmp_path / "out.jxp", "--exact") as (process, session):
        assert shop.ask("load extras") == "2"
        shop.work()
        live(shop.pid, "dump")
        assert set(taxes(session.destfile).values()) == {1000}
        assert method(read_profiles([session.destfile]), "shop.Extras$Unreflectable.failures").calls
        process.terminate()
        process.wait(TIMEOUT)
    shop.stop()


@pytest.mark.slow
@pytest.mark.parametrize("host", ["modular", "jacoco"])
def test_on_the_module_path_and_beside_jacoco(open_shop, shop_jar, libraries, jdk, host, tmp_path):
    jacoco = f"-javaagent:{libraries / 'org.jacoco.agent.jar'}=includes=shop.*"
    shop = open_shop(jacoco, jdk=jdk) if host == "jacoco" else open_shop(modular=True, jdk=jdk)
    before = shop.ask("offset")
    shop.ask("keep working")

    profile = attach(shop.pid, tmp_path / "out.jxp", 0.5).profile

    assert len(taxes(profile)) == 4
    assert changed_methods(read_profiles([profile]), shop_jar) == []
    assert_released(shop, before)
    # JDK 25 warns of its own java.instrument, when it has to add that module late.
    stdout, stderr = shop.process.communicate(timeout=TIMEOUT)
    assert (shop.process.returncode, stdout) == (0, "")
    assert "jextant" not in stderr


def test_an_agent_jar_whose_path_the_jvm_cannot_take(open_shop, jdk, tmp_path, monkeypatch):
    jar = Path(shutil.copy(jextant.agent_path(), tmp_path / "ägent=1:2.jar"))
    monkeypatch.setattr(window, "agent_path", lambda: jar)
    shop = open_shop("-Xrs", jdk=jdk, env={"LC_ALL": "C"})
    shop.ask("keep working")

    # The second one runs on a loader whose jar is deleted.
    for _ in range(2):
        assert len(taxes(attach(shop.pid, tmp_path / "out.jxp", 0.5).profile)) == 4
    shop.stop()


def test_a_web_service_under_load_fails_no_request(tomcat, jdk, tmp_path):
    with tomcat.serving(tmp_path, jdk=jdk) as server:
        with shoppers(server) as load:
            load.wait()
            result = attach(server.process.pid, tmp_path / "shop.jxp", "2s")
            load.wait()
            wait_until(lambda: not agent_threads(server.process.pid))
        server.stop()

    assert "jextant:" not in server.log.read_text()
    profile = read_profiles([result.profile])
    assert len(counts(site(profile, "shop.PriceServlet.price", "apply"))) == 4
    assert changed_methods(profile, tomcat.core) == []
    assert changed_methods(profile, tomcat.war) == []
    assert not transformed(profile)
