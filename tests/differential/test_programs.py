"""A short run of what `python -m tests.differential` does at length."""

import pytest

from jextant_specializer.passes.load_elimination.remarks import LoadKind
from tests.differential.batches import Batch, Variant
from tests.differential.campaign import BATCH, run_batch, variants_of
from tests.differential.draft import HEAP_SEEDS
from tests.differential.generator import generate
from tests.differential.removals import BROKEN_PROMISES, LOADS, REMOVALS, STRESS, Trials
from tests.differential.shrinking import shrink, write_case
from tests.support.builds import REWRITES
from tests.support.jvm import DEFAULT_JDK


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    return Trials(tmp_path_factory.mktemp("trials"))


def test_generated_programs_behave_the_same_and_reach_every_rewrite():
    settings = ("c2 whole-program stress", "c1 whole-program scrambled", "whole-program no-preload")
    variants = [Variant.parse(each) for each in settings]
    record = run_batch(range(20), variants)
    assert record["faults"] == []
    assert record["rewrites"].keys() >= set(REWRITES)
    assert record["rounds"]["returned"] > record["rounds"]["threw"] > 0


def test_by_default_they_have_the_same_trace_and_behave_the_same_if_mixed():
    record = run_batch(range(20, 32), [Variant(stress=True), Variant("c1", scrambled=True)])
    assert record["faults"] == []
    assert record["drop-in"].keys() >= {"guard", "region", "clone", "bound", "fast path"}
    assert record["traced"]["programs"] == 12


@pytest.mark.parametrize("name", ["skipped-entry", "early-load"])
def test_tracing_notices_a_broken_promise(trials, name):
    assert trials.catch(BROKEN_PROMISES[name], 8).seeds.keys() == {"tracing"}


@pytest.mark.slow
@pytest.mark.parametrize("name", BROKEN_PROMISES)
def test_each_broken_promise_is_noticed(trials, name):
    assert trials.catch(BROKEN_PROMISES[name], 50).seeds


def test_programs_that_work_on_the_heap_behave_the_same_and_lose_every_kind_of_load():
    variants = LOADS, Variant("c1", loads=True, checked=True)
    record = run_batch(range(HEAP_SEEDS, HEAP_SEEDS + 4), variants)
    assert record["faults"] == []
    assert record["rewrites"].keys() >= {f"load:{kind}" for kind in LoadKind} | {"fast path"}


def test_a_seed_gives_one_program():
    assert generate(7).sources("p") == generate(7).sources("p") != generate(8).sources("p")


def test_a_long_run_meets_every_combination_of_settings():
    pairs = [variants_of(first) for first in range(0, 2000, BATCH)]
    assert len({each for pair in pairs for each in pair}) == 32
    assert all(any(each.is_drop_in for each in pair) for pair in pairs)
    assert all(Variant.parse(str(each)) == each for pair in pairs for each in pair)


@pytest.mark.slow
def test_a_removed_check_is_caught_and_the_program_shrunk(tmp_path):
    removal = REMOVALS["absent-class"]
    program = generate(Trials(tmp_path / "trials").catch(removal, 25).seeds["differing"][0])
    with removal.applied():
        small = shrink(program, STRESS, [DEFAULT_JDK])
        assert Batch([small], tmp_path / "small").check(STRESS).differing
    assert len(str(small.tree)) < len(str(program.tree)) / 2
    assert write_case(small, STRESS, tmp_path).read_text().startswith("// specialize: c2")
