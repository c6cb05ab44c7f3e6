"""Each folder of `cases/` is a program whose comments say what its graphs must hold.

    // area: cha rta = Circle Square
    // area: vta points-to = Circle
    shape.area();

names the classes of the targets of the next call of `area`, leaving out the JDK's. `all` stands for
every algorithm, and `Class.method` names the method too. `+` before the classes allows others, and
`!` stands for an open site; every other site with a comment must be closed. The program is also
run, and what runs must be in every graph unless the program has open sites.
"""

import re
import shutil

import pytest

from jextant_analysis.callgraph import Algorithm
from jextant_analysis.callgraph.analysis import CallGraphs
from jextant_profiler.jxp import read_profiles
from tests.analysis.callgraph.support import CASES, all_graphs, unexplained
from tests.support.jvm import javac
from tests.support.programs import train


def expectations(source):
    for line, text in enumerate(source.read_text().splitlines(), 1):
        if match := re.search(r"// (\w+): (.*) =(.*)", text):
            for algorithm in Algorithm if match[2] == "all" else match[2].split():
                yield (source.name, line, match[1]), algorithm, set(match[3].split())


def next_call(graph, file, line, callee):
    named = [s for s in graph.sites if (s.site.source_file, s.site.callee) == (file, callee)]
    return min((s for s in named if s.site.line > line), key=lambda s: s.site.line)


def described(site, expected, classes):
    own = [t for t in site.targets if t.class_name in classes]
    by_method = any("." in each for each in expected)
    found = {t.class_name.rpartition("$")[2] + by_method * f".{t.name}" for t in own}
    found = {re.sub(r"\$\d+$", "", name) for name in found}
    if "+" in expected:
        found = found & expected | {"+"}
    return found | ({"!"} if site.open else set())


@pytest.mark.parametrize("case", sorted(CASES.iterdir()), ids=lambda case: case.name)
def test_case(case, tmp_path):
    classes = javac(case, tmp_path / "classes")
    if (case / "META-INF").exists():
        shutil.copytree(case / "META-INF", classes / "META-INF")
    profile = read_profiles([train("Main", [classes], tmp_path).profile])
    for missing in classes.glob("Missing*.class"):
        missing.unlink()
    names = {
        ".".join(f.relative_to(classes).with_suffix("").parts) for f in classes.rglob("*.class")
    }

    graphs = all_graphs(CallGraphs([classes], "Main"))

    expected = [each for source in case.rglob("*.java") for each in expectations(source)]
    found = []
    for place, algorithm, targets in expected:
        site = next_call(graphs[algorithm], *place)
        found.append((place, algorithm, described(site, targets, names)))
    assert expected
    assert [pair for pair in zip(found, expected, strict=True) if pair[0] != pair[1]] == []
    if not any("!" in targets for *_, targets in expected):
        assert {name: unexplained(graph, profile) for name, graph in graphs.items()} == {
            name: [] for name in graphs
        }
