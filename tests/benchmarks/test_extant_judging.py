from dataclasses import replace

import pytest

from benchmarks.extant import check, share_table, shares_of
from benchmarks.harness.cli import main
from jextant import Analysis, Category, ExtantState, Method, Proof, Site, SiteState
from jextant_profiler.profile import ClassKind, MethodProfile, Profile, Receiver, SiteProfile

METHOD = Method("Main", "run", "()V")
SITE = Site(METHOD, 0, "size", 7, "Main.java")
PROVED = SiteState(SITE, ExtantState.EXTANT, (), Category.EXTANT, Proof.POINTS_TO, ("A", "[LA;"), 5)
FINAL = replace(PROVED, category=Category.FINAL, proof=Proof.FINAL, receivers=())


def analysis_of(*claims):
    return Analysis(("A", "B"), (), (METHOD,), claims, False, ())


def checked(claim, receiver):
    seen = SiteProfile(SITE, 9, (Receiver(receiver, ClassKind.ORDINARY, 9, None, True),))
    return check(analysis_of(claim), Profile((), (MethodProfile(METHOD, 0, 1, (seen,)),)))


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
    found = checked(claim, receiver).misses()
    assert [miss in each for each in found] == ([True] if miss else [])


def test_a_mean_leaves_out_the_programs_that_have_no_such_share():
    programs = {"h2": shares_of(analysis_of(PROVED)), "ecj": shares_of(analysis_of(FINAL))}
    table = share_table("sound", programs)
    _, ecj, mean = (dict(zip(table.header, row, strict=True)) for row in table.rows)
    assert (ecj["DeVF"], mean["DeVF"]) == ("100.0 / 100.0", "50.0 / 50.0")
    assert (ecj["UEDeV"], mean["UEDeV"]) == ("– / –", "100.0 / 100.0")


@pytest.mark.slow
@pytest.mark.parametrize("program", ["antlr", "commonmark", "jackson"])
def test_no_state_of_a_real_program_is_refuted(program, tmp_path):
    assert main(["extant", program, "--output", str(tmp_path)]) == 0
