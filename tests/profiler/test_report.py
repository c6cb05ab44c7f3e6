import json
from dataclasses import replace

import pytest

from jextant_bytecode.names import Method
from jextant_profiler.contexts import best_split
from jextant_profiler.jxp import read_profiles, read_sum
from jextant_profiler.morphism import Morphism, morphism
from jextant_profiler.profile import Caller, CallingContext, MethodProfile, Profile, Run
from jextant_profiler.report import report_run
from tests.profiler.profiles import METHOD, OPTIONAL_TABLES, VERSION_1, site_profile, write_profile


def report_of(profile):
    return report_run(Run(1, "test", 0, 0, True, profile))


@pytest.mark.parametrize(
    ("site", "expected"),
    [
        (site_profile(5), Morphism.MONOMORPHIC),
        (site_profile(99, 1), Morphism.BIMORPHIC),
        (site_profile(90, 5, 5), Morphism.DOMINATED),
        (site_profile(89, 6, 5), Morphism.MEGAMORPHIC),
        (site_profile(5, overflow=5), Morphism.MEGAMORPHIC),
    ],
)
def test_morphism(site, expected):
    assert morphism(site) is expected


def test_json_has_the_hottest_first():
    report = json.loads(json.dumps(report_of(read_profiles([VERSION_1])).to_json()))

    assert report["methods"][0] == {
        "class": "Sample$Dog",
        "method": "legs",
        "descriptor": "()I",
        "calls": 70,
    }
    generated = {"Sample$$Lambda$main#7": 20, "$Proxy(Sample$Animal)": 10}
    assert report["sites"][0] == {
        "class": "Sample",
        "method": "zählen",
        "descriptor": "(LSample$Animal;I)I",
        "line": 23,
        "callee": "legs",
        "index": 0,
        "calls": 100,
        "morphism": "megamorphic",
        "receivers": {"Sample$Dog": 40, "Sample$Puppy": 30} | generated,
        "targets": {"Sample$Dog": 70} | generated,
        "callee_descriptor": None,
        "contexts": [],
    }
    (megamorphic,) = report["megamorphic"]
    assert (megamorphic["receiver_count"], megamorphic["target_count"]) == (4, 3)


def test_json_has_contexts_loops_classes_and_what_was_reached(tmp_path):
    run = read_sum([write_profile(tmp_path / "all.jxp", **OPTIONAL_TABLES)])

    report = json.loads(json.dumps(report_run(run).to_json()))

    method = METHOD.to_json()
    assert (report["runs"], report["modes"]) == (3, ["exact", "sampled"])
    assert (report["partial"], report["estimated"], report["against"]) == (True, True, None)
    assert report["sites"][0]["contexts"][0] == {
        "caller": method | {"line": 12, "index": 1},
        "this": "App",
        "receiver": "App",
        "calls": 9,
    }
    place = {"line": 14, "number": 1, "first_call": 2, "last_call": 3}
    assert report["loops"] == [method | place | {"entries": 5, "iterations": 60}]
    load = {"class": "App", "kind": "proxy", "loader": "label", "source": None}
    assert report["classes"] == [load | {"first_load": None, "last_load": 1700, "loads": 2}]
    origin = method | {"line": 15, "index": 6}
    assert report["reached"][0] == method | {"way": "call", "calls": 8, "origin": origin}


@pytest.mark.parametrize(
    ("contexts", "by_caller", "by_this", "share"),
    [
        (["A1x", "A2x", "B1y", "B2y"], False, True, 1),
        (["A1x", "B1x", "A2y", "B2y"], True, False, 1),
        (["A1x", "A2y", "B1y", "B2x"], True, True, 1),
        (["A1x", "A1y", "A1z", "A2x"], True, False, 0.25),
    ],
)
def test_the_contexts_that_make_a_site_monomorphic(contexts, by_caller, by_this, share):
    rows = [
        CallingContext(this, Caller(METHOD, 0, int(n)), receiver, 10)
        for this, n, receiver in contexts
    ]

    split = best_split(replace(site_profile(20, 20), contexts=tuple(rows)))

    assert (split.by_caller, split.by_this, split.share) == (by_caller, by_this, share)


def test_an_unknown_context_makes_nothing_monomorphic():
    rows = (
        CallingContext(None, None, "x", 9),
        CallingContext("A", None, "x", 1),
        CallingContext("A", None, "y", 1),
    )

    assert best_split(replace(site_profile(10, 1), contexts=rows)) is None


def test_shares_are_of_calls_and_incomplete_methods_are_named():
    sites = (site_profile(70), site_profile(10, 10, 10, index=1))
    huge = Method("App", "huge", "()V")

    report = report_of(Profile((), (MethodProfile(METHOD, 0, 1, sites, False),), (huge,)))

    assert report.virtual_calls == 100
    assert (report.shares[Morphism.MONOMORPHIC], report.shares[Morphism.MEGAMORPHIC]) == (0.7, 0.3)
    assert report.incomplete == (huge, METHOD)


def test_an_empty_profile_has_an_empty_report():
    report = report_of(Profile((), ()))

    assert (report.methods, report.sites, set(report.shares.values())) == ((), (), {0.0})
