from dataclasses import replace

import pytest

from benchmarks.extant import ExtantResults, Trial, World, check
from benchmarks.harness.cli import main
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
    return ExtantResults([Trial("h2", World.PROFILE, optimistic, 1, analysis.tables, found)])


@pytest.mark.parametrize(
    ("claim", "receiver", "miss"),
    [
        (PROVED, "A", None),
        (PROVED, "[LA;", None),
        (PROVED, "Late", "met an outsider, such as: Main.run(Main.java:7) met Late"),
        (PROVED, "[LLate;", "met an outsider"),
        (PROVED, "B", "an unlisted class"),
        (FINAL, "Late", "no site that points-to proves"),
    ],
)
def test_each_target_can_be_missed(claim, receiver, miss):
    found = results(claim, receiver).misses()
    assert [miss in each for each in found] == ([True] if miss else [])


def test_the_optimist_may_be_wrong():
    found = results(PROVED, "Late", optimistic=True)
    assert found.trials[0].check.refuted
    assert list(found.misses()) == []


def test_the_tables_stand_beside_the_papers_means():
    page = results(PROVED, "A").markdown(finished=True)
    assert "| Mean |  | 100.0 / 100.0 | 0.0 / 0.0 | 0.0 / 0.0 |\n| The paper's mean |" in page


@pytest.mark.slow
@pytest.mark.parametrize("program", ["antlr", "commonmark", "jackson"])
def test_no_state_of_a_real_program_is_refuted(program, tmp_path):
    assert main(["extant", program, "--output", str(tmp_path)]) == 0
