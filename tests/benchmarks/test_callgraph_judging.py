from dataclasses import replace

import pytest

from benchmarks.callgraph import spark
from benchmarks.callgraph.graphs import ExecutedEdges, Graph, SharedSites, shared_sites
from benchmarks.callgraph.results import CallGraphResults, Contest, Side
from benchmarks.harness.cli import main
from benchmarks.harness.processes import Cost
from jextant_bytecode.names import Method

CALLER, A, B, C = (Method(name, "run", "()V") for name in ("Main", "A", "B", "C"))
OURS = Side(Cost(5, 500, 0), 10, 10, 0.995)
GOOD = Contest(
    "h2",
    "vta",
    OURS,
    ExecutedEdges(10, 1, []),
    Side(Cost(10, 500, 0), 10, 10, 0.995),
    SharedSites(5, 1, 100, 90, 110),
    Cost(10, 500, 0),
)


def test_an_open_site_counts_at_its_size_under_cha():
    lines = ["size\t7\t9", "method\tMain run ()V", "site\t1\trun\tA run ()V", "site\t2\trun"]
    theirs = spark.parse("\n".join([*lines, "site\t1\trun\tB run ()V", "site\t3\trun\tA run ()V"]))
    first, second, own = ((CALLER, line, "run") for line in (1, 2, 4))
    ours = Graph(0, 0, frozenset(), {first: {A}, second: {A}, own: {A}}, frozenset({second, own}))
    cha = Graph(0, 0, frozenset(), dict.fromkeys([first, second, own], frozenset({A, B, C})))

    assert shared_sites(ours, theirs, cha) == SharedSites(2, 1, theirs=2, ours=2, ours_with_open=4)


@pytest.mark.parametrize(
    ("change", "miss"),
    [
        ({}, None),
        ({"ours": replace(OURS, cost=Cost(5.1, 500, 0))}, "as fast as Soot"),
        ({"ours": replace(OURS, cost=Cost(5, 501, 0))}, "more memory"),
        ({"ours": replace(OURS, recall=0.992)}, "recall"),
        ({"ours": replace(OURS, recall=0.98), "soot": None}, "of the methods that ran"),
        ({"cold": Cost(10.1, 500, 0)}, "cold cache"),
        ({"executed": ExecutedEdges(10, 0, ["a call"])}, "lost"),
        ({"shared": SharedSites(5, 1, 100, 90, 111)}, "Soot's edges"),
    ],
)
def test_each_target_can_be_missed(change, miss):
    found = list(CallGraphResults([replace(GOOD, **change)]).misses())
    assert [miss in each for each in found] == ([True] if miss else [])


@pytest.mark.slow
@pytest.mark.parametrize("program", ["antlr", "commonmark", "jackson"])
def test_a_real_program_is_reached_and_loses_no_edge(program, tmp_path):
    assert main(["callgraph", program, "--only", "programs", "--output", str(tmp_path)]) == 0
