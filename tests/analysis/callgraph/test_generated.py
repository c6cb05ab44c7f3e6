"""On generated programs, each graph holds what ran and lies within the coarser ones."""

from itertools import pairwise

import pytest

from jextant_analysis.callgraph.analysis import CallGraphs
from jextant_profiler.jxp import read_profiles
from tests.analysis.callgraph.generator import program
from tests.analysis.callgraph.support import all_graphs, edges, unexplained
from tests.support.jvm import javac
from tests.support.programs import train

PROGRAMS = 60
CHAINS = (
    ("points-to", "vta", "dta", "cha"),
    ("orta", "rta", "cha"),
    ("points-to", "orta+vta", "orta"),
    ("points-to", "vta+vta", "vta", "rta"),
    ("orta+vta", "vta"),
)
SLOW = [pytest.param(batch, marks=pytest.mark.slow) for batch in range(2, 8)]


@pytest.mark.parametrize("batch", [0, 1, *SLOW])
def test_graphs_are_nested(batch, tmp_path):
    """The programs of a batch share one `main`, since most of a run's time goes to the JDK."""
    seeds = range(batch * PROGRAMS, (batch + 1) * PROGRAMS)
    sources = {f"P{seed}.java": program(f"P{seed}", seed) for seed in seeds}
    calls = " ".join(f"P{seed}.run();" for seed in seeds)
    sources["Main.java"] = f"class Main {{ public static void main(String[] a) {{ {calls} }} }}"
    classes = javac(sources, tmp_path / "classes", debug="-g:lines" if batch % 2 else "-g")
    profile = read_profiles([train("Main", [classes], tmp_path).profile])

    graphs = all_graphs(CallGraphs([classes], "Main"))

    polymorphic = sum(len(site.receivers) > 1 for each in profile.methods for site in each.sites)
    assert polymorphic > PROGRAMS, "the programs must give dispatch some work"
    for name, graph in graphs.items():
        assert (name, unexplained(graph, profile)) == (name, [])
        assert (name, [each.site for each in graph.sites if each.open]) == (name, [])
    all_edges = {name: edges(graph) for name, graph in graphs.items()}
    for finer, coarser in (pair for chain in CHAINS for pair in pairwise(chain)):
        assert (finer, coarser, all_edges[finer] - all_edges[coarser]) == (finer, coarser, set())
        assert set(graphs[finer].methods) <= set(graphs[coarser].methods)
        assert len(all_edges[finer]) < len(all_edges[coarser]), (finer, coarser)
