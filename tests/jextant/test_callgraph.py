"""`jextant callgraph` as users run it."""

import json
import os
import sqlite3
import zipfile
from contextlib import closing

import pytest

import jextant
from jextant_analysis.callgraph.analysis import CallGraphs
from tests.support.jvm import JDKS, javac
from tests.support.programs import build

GRAPH = "callgraph app.jar --main Main"
SHAPES = {"Shape$Circle", "Shape$Square", "Shape$Line"}


def stored(home):
    with closing(sqlite3.connect(home / "jextant.db")) as db:
        return dict(db.execute("SELECT algorithm, proven FROM call_graphs"))


def test_json_is_that_of_the_api(cli, home):
    answer = json.loads(cli(f"{GRAPH} --algorithm points-to --profile app.jxp --json").stdout)

    (site,) = [each for each in answer["sites"] if each["method"] == "measure"]
    assert (site["line"], site["callee"], site["index"], site["open"]) == (3, "area", 0, False)
    assert {target["class"] for target in site["targets"]} == SHAPES
    assert all(target in answer["methods"] for target in site["targets"])
    assert {"class": "java.lang.System", "method": "exit", "descriptor": "(I)V"} in answer[
        "methods"
    ]
    graph = jextant.callgraph(home / "app.jar", "Main", "points-to", home / "app.jxp", db=None)
    assert graph.to_json() == answer
    assert stored(home) == {"cha": None, "points-to": graph.measurement.proven}


def test_the_report_compares_all_algorithms_and_stores_them(cli, home):
    text = cli(f"{GRAPH} --profile app.jxp --compare").stdout

    assert "vta from Main" in text
    assert "3  Main.measure(Main.java:3) calls area" in text
    assert [line.split()[:2] for line in text.splitlines() if "profile " in line] == [
        ["profile", "50.0%"]
    ]
    assert set(stored(home)) == set(jextant.Algorithm)
    assert None not in stored(home).values()
    cli(f"{GRAPH} --algorithm orta")
    assert set(stored(home)) == {"cha", "orta"}, "rows of another baseline must not stay"


def test_questions_about_the_graph(cli, home):
    text = cli(f"{GRAPH} --why Shape$Circle.area --dot calls.dot").stdout
    assert text.splitlines() == ["Main.main(Main.java:8) calls area", "Shape$Circle.area()I"]

    drawn = (home / "calls.dot").read_text()
    assert '"Main.measure(LShape;)I" -> "Shape$Line.area()I";' in drawn
    assert '"Main.main([Ljava/lang/String;)V" -> "java.io.*";' in drawn

    lines = cli(f"{GRAPH} --unreachable --why Main.<init>").stdout.splitlines()
    assert lines[0] == "Main.<init> is not reachable under vta"
    assert "Main.<init>()V" in lines[1:]
    assert not any("area" in line and "Circle" in line for line in lines)


def test_why_takes_the_names_that_effects_and_world_files_do(home):
    graphs = CallGraphs([home / "app.jar"], "Main")
    spellings = {
        "Main.measure": ["measure", "Main#measure", "Main::measure(Shape)", "Main.measure(LSh"],
        "Shape$Circle.area": ["Shape.Circle.area()", "Circle.area()I"],
        "java.lang.System.exit": ["java.lang.System.exit(int)", "java/lang/System.exit(I)V"],
    }
    for method, names in spellings.items():
        for name in names:
            assert str(graphs.result(jextant.Algorithm.ORTA, why=name).path[-1].method) == method


def test_a_path_is_a_shortest_one_and_leads_through_the_jdk(tmp_path):
    source = """public class Main {
        static class Late { static { goal(); } static void touch() {} }
        static void goal() {}
        static void far() { farther(); }
        static void farther() { farthest(); }
        static void farthest() { goal(); }
        static void task() {}
        public static void main(String[] args) {
            far();
            Late.touch();
            new Thread(Main::task).start();
        }
    }"""
    jar = build(source, tmp_path)

    def path(to):
        return [
            str(step.method)
            for step in jextant.callgraph(jar, "Main", "orta", why=to, db=None).path
        ]

    assert path("Main.goal") == ["Main.main", "Main$Late.<clinit>", "Main.goal"]
    through = path("Main.task()V")
    assert through[0] == "Main.main"
    assert through[-2:] == ["Main$$Lambda$main#2.run", "Main.task"]
    assert path(through[-2]) == through[:-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"main": "Mian"}, "Mian: no such class; did you mean Main?"),
        ({"main": "com.example.Main"}, "did you mean Main?"),
        ({"main": "Shape"}, "Shape: has no main method; did you mean Main?"),
        ({"main": ""}, "no such class"),
        ({"algorithm": "best"}, "best: no such algorithm; expected cha, rta"),
        ({"why": "Main.mesure"}, "Main.mesure: no such method; the candidates are Main.measure"),
        ({"why": "Mian.main"}, "the candidates are Main.main"),
        ({"why": "Main.measure(int)"}, "the candidates are Main.measure(LShape;)I"),
        ({"dot": "app.jar"}, "app.jar: exists and is not a DOT file"),
        ({"dot": "absent/calls.dot"}, "absent/calls.dot: cannot be written"),
        ({"inputs": "absent.jar"}, "absent.jar: no such file"),
        ({"profiles": "app.jar"}, "app.jar: "),
        ({"profiles": "other.jxp"}, "other.jxp: is the profile of another program"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(home, monkeypatch, arguments, message):
    monkeypatch.chdir(home)
    before = {file: file.read_bytes() for file in home.iterdir() if file.is_file()}
    with pytest.raises(jextant.InputError) as refusal:
        jextant.callgraph(**{"inputs": "app.jar", "main": "Main"} | arguments)
    assert message in str(refusal.value)
    assert {file: file.read_bytes() for file in home.iterdir() if file.is_file()} == before


def test_the_profile_of_another_program_is_refused(home, tmp_path):
    source = "class Other { public static void main(String[] args) {} }"
    classes = javac({"Other.java": source}, tmp_path / "other")
    with pytest.raises(jextant.InputError, match=r"app\.jxp: is the profile of another program"):
        jextant.callgraph(classes, "Other", profiles=home / "app.jxp", db=None)


def test_damaged_and_missing_classes_are_named_and_count_as_unknown(cli, home):
    with zipfile.ZipFile(home / "app.jar") as old, zipfile.ZipFile(home / "cut.jar", "w") as new:
        for name in set(old.namelist()) - {"Shape$Line.class"}:
            new.writestr(name, old.read(name)[: 40 if name == "Shape$Square.class" else None])

    done = cli("callgraph cut.jar --main Main --json")

    answer = json.loads(done.stdout)
    assert "cut.jar!/Shape$Square.class: the class file is truncated or damaged" in done.stderr
    assert (list(answer["damaged"]), answer["missing"]) == (["Shape$Square"], ["Shape$Line"])
    (site,) = [each for each in answer["sites"] if each["method"] == "measure"]
    assert (site["open"], [each["class"] for each in site["targets"]]) == (True, ["Shape$Circle"])

    cli("callgraph cut.jar --main Main --algorithm cha --profile app.jxp")

    whole = json.loads(cli("callgraph cut.jar --main Main --classpath app.jar --json").stdout)
    assert whole["missing"] == []
    assert not any(each["class"] == "Shape$Line" for each in whole["sites"])


def test_the_newest_jdk_and_a_cache_of_its_own(cli, home, tmp_path):
    release, jdk = max(JDKS.items())
    source = """class Modern {
        sealed interface Token permits Word, Space {}
        record Word() implements Token { void hear() {} }
        record Space() implements Token { void skip() {} }
        static class Task implements Runnable { public void run() {} }
        static void read(Token token) { %s }
        %s { read(new Word()); %s.join(); }
    }"""
    parts = (
        "switch (token) { case Word word -> word.hear(); case Space space -> space.skip(); }",
        "void main() throws Exception",
        "Thread.ofVirtual().start(new Task())",
    )
    if release < 25:
        parts = (
            "if (token instanceof Word word) word.hear();",
            "public static void main(String[] args) throws Exception",
            "Thread thread = new Thread(new Task()); thread.start(); thread",
        )
    javac({"Modern.java": source % parts}, home / "modern", release=release, jdk=jdk)
    cache = tmp_path / "cache"
    environment = os.environ | {"JAVA_HOME": str(jdk), "JEXTANT_CACHE": str(cache)}
    command = "callgraph modern --main Modern --algorithm points-to --json"

    first = cli(command, env=environment).stdout

    answer = json.loads(first)
    reached = {(each["class"], each["method"]) for each in answer["methods"]}
    assert {("Modern$Word", "hear"), ("Modern$Task", "run"), ("Modern", "<init>")} - reached <= (
        {("Modern", "<init>")} if release < 25 else set()
    )
    assert not any(each["open"] for each in answer["sites"])
    (file,) = cache.iterdir()
    written = file.stat().st_mtime_ns
    assert cli(command, env=environment).stdout == first
    assert file.stat().st_mtime_ns == written


def test_control_characters_in_names_do_not_reach_the_terminal(cli, tmp_path):
    source = "public class Main { static void idle_() {} public static void main(String[] a) {} }"
    classes = javac({"Main.java": source}, tmp_path / "classes")
    file = classes / "Main.class"
    file.write_bytes(file.read_bytes().replace(b"idle_", b"idle\x1b"))

    text = cli(f"callgraph {classes} --main Main --algorithm cha --unreachable").stdout

    assert "Main.idle\\x1b()V" in text.splitlines()
