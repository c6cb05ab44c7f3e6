from dataclasses import replace

import pytest

from benchmarks.extant.cli import main
from benchmarks.extant.judging import check
from benchmarks.extant.reporting import markdown
from benchmarks.extant.results import Finding, Results, World
from benchmarks.extant.verdict import misses
from jextant import Analysis, Category, ExtantState, Method, Proof, Site, SiteState
from jextant_profiler.profile import ClassKind, MethodProfile, Profile, Receiver, SiteProfile

METHOD = Method("Main", "run", "()V")
SITE = Site(METHOD, 0, "size", 7, "Main.java")
PROVED = SiteState(SITE, ExtantState.EXTANT, (), Category.EXTANT, Proof.POINTS_TO, ("A", "[LA;"), 5)
FINAL = replace(PROVED, category=Category.FINAL, proof=Proof.FINAL, receivers=())


def results(claim, receiver, *, optimistic=False):
    analysis = Analysis(("A", "B"), (), (METHOD,), (claim,), optimistic, ())
    seen = SiteProfile(SITE, 9, (Receiver(receiver, ClassKind.ORDINARY, 9, None, True),))
    found = check(analysis, Profile((), (MethodProfile(METHOD, 0, 1, (seen,)),)))
    return Results({}, [Finding("h2", World.PROFILE, optimistic, 1, analysis.tables, found)])


@pytest.mark.parametrize(
    ("claim", "receiver", "miss"),
    [
        (PROVED, "A", None),
        (PROVED, "[LA;", None),
        (PROVED, "Late", "met an outsider, such as: Main.run(Main.java:7) met Late"),
        (PROVED, "[LLate;", "met an outsider"),
        (PROVED, "B", "a class that they do not list"),
        (FINAL, "Late", "no site that points-to proves"),
    ],
)
def test_each_target_can_be_missed(claim, receiver, miss):
    assert [miss in each for each in misses(results(claim, receiver))] == ([True] if miss else [])


def test_the_optimist_may_be_wrong():
    found = results(PROVED, "Late", optimistic=True)
    assert found.findings[0].check.refuted
    assert list(misses(found)) == []


def test_the_tables_stand_beside_the_papers_means():
    page = markdown(results(PROVED, "A"))
    assert "| Mean |  | 100.0 / 100.0 | 0.0 / 0.0 | 0.0 / 0.0 |\n| The paper's mean |" in page


@pytest.mark.slow
@pytest.mark.parametrize("program", ["antlr", "commonmark", "jackson"])
def test_no_state_of_a_real_program_is_refuted(program, tmp_path):
    assert main([program, "--output", str(tmp_path)]) == 0
