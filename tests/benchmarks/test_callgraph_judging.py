from dataclasses import replace

import pytest

from benchmarks.callgraph import spark
from benchmarks.callgraph.graphs import ExecutedEdges, Graph, SharedSites, shared_sites
from benchmarks.callgraph.targets import Side, against_run, against_soot
from benchmarks.harness.cli import main
from benchmarks.harness.processes import Cost
from jextant_bytecode.names import Method

CALLER, A, B, C = (Method(name, "run", "()V") for name in ("Main", "A", "B", "C"))
OURS, SOOT = Side(Cost(5, 500, 0), 0.995), Side(Cost(10, 500, 0), 0.995)
SHARED = SharedSites(5, 1, 100, 90, 110)


def test_an_open_site_counts_at_its_size_under_cha():
    lines = ["size\t7\t9", "method\tMain run ()V", "site\t1\trun\tA run ()V", "site\t2\trun"]
    theirs = spark.parse("\n".join([*lines, "site\t1\trun\tB run ()V", "site\t3\trun\tA run ()V"]))
    first, second, own = ((CALLER, line, "run") for line in (1, 2, 4))
    ours = Graph(0, 0, frozenset(), {first: {A}, second: {A}, own: {A}}, frozenset({second, own}))
    cha = Graph(0, 0, frozenset(), dict.fromkeys([first, second, own], frozenset({A, B, C})))

    assert shared_sites(ours, theirs, cha) == SharedSites(2, 1, theirs=2, ours=2, ours_with_open=4)


@pytest.mark.parametrize(
    ("algorithm", "recall", "lost", "miss"),
    [
        ("vta", 0.99, [], None),
        ("vta", 0.98, [], "of the methods that ran"),
        ("points-to", 0.98, [], None),
        ("points-to", 1, ["a call"], "lost"),
    ],
)
def test_each_target_for_the_longer_run_can_be_missed(algorithm, recall, lost, miss):
    found = against_run(algorithm, replace(OURS, recall=recall), ExecutedEdges(10, 1, lost))
    assert [miss in each for each in found] == ([True] if miss else [])


@pytest.mark.parametrize(
    ("ours", "shared", "miss"),
    [
        (OURS, SHARED, None),
        (replace(OURS, cost=Cost(5.1, 500, 0)), SHARED, "as fast as Soot"),
        (replace(OURS, cost=Cost(5, 501, 0)), SHARED, "more memory"),
        (replace(OURS, recall=0.992), SHARED, "recall"),
        (OURS, replace(SHARED, ours_with_open=111), "Soot's edges"),
    ],
)
def test_each_target_beside_soot_can_be_missed(ours, shared, miss):
    found = against_soot(ours, SOOT, shared)
    assert [miss in each for each in found] == ([True] if miss else [])


@pytest.mark.slow
@pytest.mark.parametrize("program", ["antlr", "commonmark", "jackson"])
def test_a_real_program_is_reached_and_loses_no_edge(program, tmp_path):
    assert main(["callgraph", program, "--only", "programs", "--output", str(tmp_path)]) == 0
