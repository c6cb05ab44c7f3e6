import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from typer.main import get_command

import jextant
from jextant.cli.commands import app
from tests.support.jvm import make_jar, run_java
from tests.support.programs import build, guards_in

JAVA = "-- java -Xmx64m -cp app.jar Main"
SITE = {
    "class": "Main",
    "method": "measure",
    "descriptor": "(LShape;)I",
    "line": 3,
    "callee": "area",
    "index": 0,
}
COMMANDS = get_command(app).commands


def at_site(rows):
    (row,) = [row for row in rows if SITE.items() <= row.items()]
    return row


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_a_function_and_is_documented(name):
    assert name.replace("-", "_") in jextant.__all__
    manual = (Path(__file__).parents[2] / "docs" / "commands.md").read_text()
    assert f"jextant {name}" in manual
    for parameter in COMMANDS[name].params:
        flags = [flag for flag in parameter.opts if flag.startswith("-")]
        assert not flags or any(re.search(rf"[ `\[]{flag}\b", manual) for flag in flags), flags


def test_record_passes_on_streams_and_exit_code(cli, home):
    done = cli(
        "record -o new.jxp --exact -- java -Xmx64m -Dexit=3 -cp app.jar Main x", input="A", code=3
    )
    assert (done.stdout, done.stderr) == ("32065\n", "")
    site = at_site(json.loads(cli("report new.jxp --json").stdout)["sites"])
    assert site["receivers"] == dict.fromkeys(["Shape$Circle", "Shape$Square", "Shape$Line"], 2000)
    assert "6,000  Main.measure(Main.java:3) calls area" in cli("report new.jxp").stdout


def test_agent_path_is_a_working_agent(cli, home):
    agent = cli("agent-path").stdout.strip()
    run_java(f"-javaagent:{agent}=destfile=own.jxp", "-cp", "app.jar", "Main", cwd=home)
    assert at_site(json.loads(cli("report own.jxp --json").stdout)["sites"])["calls"] == 6000


def test_analyze(cli, home):
    site = at_site(json.loads(cli("analyze app.jar --profile app.jxp --json").stdout)["sites"])
    assert site["state"] == "conditional"
    assert {"class": "Shape$Line", "method": "area", "descriptor": "()I"} in site["targets"]
    assert "Main.measure(Main.java:3) calls area: 3 known" in cli("analyze classes").stdout


def test_specialize_then_explain_then_compare(cli, home):
    result = json.loads(cli("specialize app.jar --profile app.jxp -o out --json").stdout)
    assert at_site(result["rewrites"]).items() >= {"kind": "guard", "guarded": True}.items()
    assert [row["reason"].split(":")[0] for row in result["skipped"]] == ["monomorphic"]
    assert result["profile_match"] == 1
    text = cli("explain Main.measure:3").stdout
    assert "33.3%  Shape$Circle  (tested)" in text
    assert "Shape$Circle" in text.partition("after:")[2]
    assert cli("explain Main.measure(Main.java:3)").stdout == text
    assert "left alone: monomorphic" in cli("explain Main.main").stdout
    assert at_site(json.loads(cli("explain measure --json").stdout)["sites"])["kind"] == "guard"
    assert "nearest: Main.measure" in cli("explain Main.maesure", code=2).stderr
    assert "calls are on 3" in cli("explain Main.measure:4", code=2).stderr
    assert re.search(r"Speedup: \d\.\d\dx \(95%", cli(f"compare out --runs 2 {JAVA}").stdout)
    with closing(sqlite3.connect(home / "jextant.db")) as db:
        for table in ("runs", "plans", "comparisons"):
            assert db.execute(f"SELECT count(*) FROM {table}").fetchone() == (1,)


def test_compare_exits_with_1_on_a_difference(cli, home, tmp_path):
    source = "public class Main { public static void main(String[] a) { System.out.println(7); } }"
    (home / "out").mkdir()
    build(source, tmp_path).rename(home / "out" / "app.jar")
    text = cli(f"compare out --runs 1 {JAVA}", code=1).stdout
    assert "32000" in text
    assert "Speedup" not in text


def test_optimize_gives_every_run_the_same_stdin(cli, home):
    done = cli(f"optimize -o out --runs 1 --json {JAVA} read", input="A")
    result = json.loads(done.stdout)
    assert result["comparison"]["same_output"]
    assert at_site(result["rewrites"])["kind"] == at_site(guards_in(home / "out/app.jar"))["kind"]
    again = cli("specialize app.jar --profile out/jextant.jxp -o out").stdout
    assert "guard  Main.measure(Main.java:3) calls area: 3 of 3 classes" in again


def test_optimize_follows_a_manifest(cli, home):
    (home / "empty").mkdir()
    (home / "lib").mkdir()
    (home / "app.jar").rename(home / "lib/app.jar")
    make_jar(home / "empty", home / "run.jar", {"Main-Class": "Main", "Class-Path": "lib/app.jar"})
    assert "Speedup" in cli("optimize -o out --runs 1 -- java -Xmx64m -jar run.jar").stdout
    assert guards_in(home / "out/lib/app.jar")
    assert run_java("-jar", home / "out/run.jar").stdout == "32000\n"


def test_optimize_in_the_folder_of_the_classes_twice(cli, home):
    for _ in range(2):
        cli("optimize -o out --runs 1 -- java -Xmx64m Main", cwd=home / "classes")
    copy = home / "classes/out/classes"
    assert {path.name for path in copy.iterdir() if path.suffix != ".class"} == {"META-INF"}
