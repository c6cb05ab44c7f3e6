import math
import tracemalloc
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jextant_bytecode.errors import InputError
from jextant_profiler.jxp import find_profiles, read_profiles, read_runs, write_runs
from jextant_profiler.merge import merge_files, merge_profiles
from jextant_profiler.morphism import Morphism, morphism
from jextant_profiler.profile import LoadedClass, MethodProfile, Mode, Profile, Run
from tests.profiler.profiles import (
    METHOD,
    OPTIONAL_TABLES,
    envelope,
    run_section,
    site_profile,
    write_profile,
)
from tests.profiler.strategies import LARGEST, RUNS

WEIGHTS = st.sampled_from([1, 3, 0.3, 1e-30, 1e30])


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("laws")


@pytest.fixture
def fleet(tmp_path, monkeypatch):
    """Profiles of 1, 10 and 100 calls, among files that are none of a search's business."""
    monkeypatch.chdir(tmp_path)
    Path("fleet/east").mkdir(parents=True)
    Path("fleet/.jextant-half").mkdir()
    Path("empty").mkdir()
    for calls, name in ((1, "a"), (10, "b"), (100, "east/c")):
        write_profile(Path(f"fleet/{name}.jxp"), run_id=calls, calls=calls)
    for name in (".a.jxp.part", ".a.jxp.lock", "._a.jxp", ".jextant-half/d.jxp", "notes.txt"):
        Path("fleet", name).write_text("something else")


def merge(*profiles, output="out.jxp", weights=()):
    weighted = [(Path(path), weight) for path, weight in weights]
    return merge_files([Path(path) for path in profiles], Path(output), weighted).output


def calls(path):
    (method,) = read_profiles([path]).methods
    return method.calls


def only_run(path):
    (run,) = read_runs(path)
    return run


@settings(max_examples=30)
@given(st.lists(st.tuples(RUNS, WEIGHTS), min_size=3, max_size=3))
def test_any_order_and_grouping_gives_the_same_bytes(scratch, inputs):
    a, b, c = pairs = [(scratch / f"{n}.jxp", weight) for n, (_, weight) in enumerate(inputs)]
    for (path, _), (run, _) in zip(pairs, inputs, strict=True):
        write_runs(path, [run])
    out, part = scratch / "out.jxp", scratch / "part.jxp"

    flat = merge(output=out, weights=[a, b, c]).read_bytes()

    assert merge(output=out, weights=[c, a, b]).read_bytes() == flat
    for pair, rest in (([a, b], c), ([c, b], a)):
        assert (
            merge(merge(output=part, weights=pair), output=out, weights=[rest]).read_bytes() == flat
        )


@settings(max_examples=30)
@given(st.lists(RUNS, min_size=1, max_size=2))
def test_what_is_written_is_read_back(scratch, runs):
    write_runs(scratch / "runs.jxp", runs)

    expected = [replace(run, profile=merge_profiles([run.profile])) for run in runs]
    assert list(read_runs(scratch / "runs.jxp")) == expected


def test_a_run_that_compresses_like_a_bomb_is_written_so_that_it_can_be_read(tmp_path):
    classes = tuple(LoadedClass("a" * 60000 + f"{number:03}", 0, None) for number in range(100))
    write_runs(tmp_path / "long.jxp", [Run(1, "", 0, 0, True, Profile(classes, ()))])

    assert read_profiles([tmp_path / "long.jxp"]).classes == classes


def test_the_header_of_a_sum(fleet):
    empty = Profile((), ())
    first = Run(5, "east", 10, 20, True, empty, modes=frozenset({Mode.EXACT}))
    second = Run(0, "west", 15, 40, False, empty, 2, frozenset({Mode.SAMPLED}), partial=True)
    for name, run in (("1", first), ("2", second), ("later", replace(first, saved=30))):
        write_runs(Path(name), [run])

    total = only_run(merge("1", "2"))

    assert total == Run(
        total.id, "merged", 10, 40, False, empty, 3, first.modes | second.modes, True
    )
    assert only_run(merge("1")) == first
    others = [("later", "2"), ("1", "1"), ("2", "2"), ("1", "2", "2")]
    ids = [only_run(merge(*names)).id for names in others]
    ids += [only_run(merge(weights=[(name, 2)])).id for name in "12"]
    assert len({first.id, second.id, total.id, *ids}) == 9


def test_a_weight_scales_every_count_and_nothing_else(fleet):
    write_profile(Path("all.jxp"), **OPTIONAL_TABLES)

    weighted = read_profiles([merge(weights=[("all.jxp", 3)])])

    assert weighted == read_profiles([Path("all.jxp")] * 3)


@pytest.mark.parametrize(
    ("counts", "weight", "scaled"),
    [
        ((100, 45), 0.1, [10, 5]),
        ((100, 1), 0.001, [1, 1]),
        ((14, 14), 0.1, [1, 1]),
        ((2**62 + 1, 1), 1.5, [3 * 2**61 + 2, 2]),
        ((5, 4), 1e300, [LARGEST, LARGEST]),
    ],
)
def test_scaled_counts_are_rounded_but_stay_above_zero_and_within_64_bits(
    fleet, counts, weight, scaled
):
    profile = Profile((), (MethodProfile(METHOD, 0, 1, (site_profile(*counts),)),))
    write_runs(Path("one.jxp"), [Run(1, "", 0, 0, True, profile)])

    (site,) = read_profiles([merge(weights=[("one.jxp", weight)])]).methods[0].sites

    assert [receiver.calls for receiver in site.receivers] == scaled
    assert site.calls == min(sum(scaled), LARGEST)
    assert morphism(site) is Morphism.BIMORPHIC


def test_sums_stop_at_64_bits(fleet):
    write_profile(Path("big.jxp"), calls=2**62 - 1)

    assert calls(merge("big.jxp", "big.jxp")) == LARGEST - 1
    assert calls(merge("big.jxp", "big.jxp", "big.jxp")) == LARGEST


@pytest.mark.parametrize(
    ("profiles", "weights", "total"),
    [
        (["fleet"], [], 111),
        (["fleet/*.jxp"], [], 11),
        (["fl*/**/[ac].jxp"], [], 101),
        (["fleet/e*"], [], 100),
        (["fleet/a.jxp", "fleet/a.jxp"], [], 2),
        (["fleet", "fleet/*.jxp", "fleet/east/../a.jxp"], [], 111),
        (["fleet"], [("fleet/a.jxp", 3)], 113),
        (["fleet/a.jxp", "fleet/b.jxp"], [("fleet/a.jxp", 3)], 13),
        (["fleet/a.jxp"], [("fleet/east", 0.5)], 51),
    ],
)
def test_folders_globs_and_weights(fleet, profiles, weights, total):
    assert calls(merge(*profiles, weights=weights)) == total


def test_a_name_that_exists_is_not_a_glob(fleet):
    odd = write_profile(Path("fleet/[ab].jxp"))

    assert find_profiles([odd]) == [odd]


def test_an_output_among_what_is_found_is_left_out(fleet):
    results = [merge_files([Path("fleet")], Path("fleet/all.jxp")) for _ in range(2)]

    assert calls(Path("fleet/all.jxp")) == 111
    assert [len(result.notices) for result in results] == [0, 1]


@pytest.mark.parametrize(
    ("profiles", "options", "message"),
    [
        (["empty"], {}, "empty: the folder holds no .jxp"),
        (["fleet", "gone/*.jxp"], {}, r"gone/\*.jxp: no profile matches"),
        (["fleet/*"], {}, "notes.txt: not a jextant profile"),
        (["fleet", "gone.jxp"], {"output": "fleet/a.jxp"}, "gone.jxp: no such file"),
        (["fleet/a.jxp"], {"output": "fleet/east/../a.jxp"}, "is also an input"),
        ([], {"output": "fleet/a.jxp", "weights": [("fleet/a.jxp", 2)]}, "is also an input"),
        (["fleet/east"], {"output": "fleet/east/c.jxp"}, "no profile to merge"),
        (["fleet"], {"output": "fleet/notes.txt"}, "notes.txt: exists and is not a jextant"),
        (["fleet"], {"output": "empty"}, "empty: exists and is not a jextant"),
        (["fleet"], {"output": "fleet/notes.txt/x.jxp"}, "cannot write"),
        ([], {"weights": [("fleet", 2), ("fleet/b.jxp", 3)]}, "b.jxp: is given two different"),
        *(
            ([], {"weights": [("fleet", weight)]}, "fleet: its weight is")
            for weight in (0, -1, math.inf, math.nan)
        ),
    ],
)
def test_a_refusal_writes_nothing(fleet, profiles, options, message):
    def snapshot():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    before = snapshot()
    with pytest.raises(InputError, match=message):
        merge(*profiles, **options)
    assert snapshot() == before


def test_files_without_runs_sum_to_one_without_runs(fleet):
    Path("none.jxp").write_bytes(envelope())

    assert merge("none.jxp", "none.jxp").read_bytes() == envelope()


def test_memory_does_not_grow_with_the_runs_in_a_file(fleet):
    def peak(runs):
        padding = b"PADS" + (50_000).to_bytes(4) + bytes(50_000)
        sections = (run_section(run_id=number) + padding for number in range(runs))
        Path("many.jxp").write_bytes(envelope(*sections))
        tracemalloc.start()
        try:
            merge("many.jxp")
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(250) < 1.2 * peak(25)
    assert calls(Path("out.jxp")) == 25
