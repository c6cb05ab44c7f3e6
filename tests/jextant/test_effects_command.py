import json
import sqlite3
from contextlib import closing

import pytest

import jextant
from jextant.cli import analysis_commands
from tests.support.jvm import javac, make_jar

SOURCE = """public class Till {
    int total, visits;
    private void visit() { visits++; }
    public int twice(Runnable unknown) {
        int sum = total;
        visit();
        sum += total;
        unknown.run();
        return sum + total;
    }
}
"""


@pytest.fixture(scope="module")
def jar(tmp_path_factory):
    folder = tmp_path_factory.mktemp("effects")
    return make_jar(javac({"Till.java": SOURCE}, folder / "classes"), folder / "till.jar")


def test_the_command_prints_and_stores_a_methods_calls_and_loads(cli, home, jar):
    result = json.loads(cli("effects --method Till.twice --json", jar).stdout)

    loads = [(each["line"], each["redundant"]) for each in result["loads"]]
    assert loads == [(5, False), (7, True), (9, False)]
    visit, run = result["sites"]
    assert (visit["modifies"], visit["complete"], run["complete"]) == (["Till.visits"], True, False)
    with closing(sqlite3.connect(home / "jextant.db")) as db:
        assert db.execute("SELECT line, redundant FROM load_verdicts").fetchall() == loads
        assert db.execute("SELECT complete FROM site_effects").fetchall() == [(1,), (0,)]


def test_the_summary_says_what_stands_in_the_way(jar, tmp_path, capsys):
    analysis_commands.effects([jar], "Till.twice", db=tmp_path / "jextant.db")
    lines = capsys.readouterr().out.splitlines()

    assert "  line 6: visit may modify Till.visits" in lines
    assert lines[-6] == (
        "  line 8: run modifies nothing in known code; "
        "incomplete, since it may run an unknown implementation of java.lang.Runnable.run"
    )
    assert lines[-1].startswith("  line 9: Till.total is not redundant")
    assert "run" in lines[-1]


def test_an_unknown_method_lists_the_candidates(jar):
    with pytest.raises(jextant.InputError, match=r"Till\.twice"):
        jextant.effects(jar, "Till.twise", db=None)
