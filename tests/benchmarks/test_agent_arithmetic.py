"""The figures of the agent's benchmark."""

from collections import Counter
from itertools import pairwise, permutations

import pytest

from benchmarks.agent import same_content
from benchmarks.agent.accuracy import compare_profiles
from benchmarks.agent.rounds import added_ratio, next_to_warm, total_paces
from benchmarks.agent.sides import Side, tool_flags
from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.turns import QUIET_CYCLES, Round, Turn, balanced_orders, ratio
from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import ClassKind, MethodProfile, Profile, Receiver, SiteProfile
from tests.support.zips import write_zip


def turn(milliseconds=50, iterations=1, compiled=0):
    return Turn(iterations, milliseconds * 10**6, compiled, "same")


def times(plain, sampled, jacoco=1):
    return Round({Side.PLAIN: plain, Side.SAMPLED: sampled, Side.JACOCO: jacoco})


def profile(**methods):
    """Each method has one site, with the given calls of each receiver."""
    entries = []
    for name, calls in methods.items():
        method = Method("Main", name, "()V")
        receivers = tuple(Receiver(k, ClassKind.ORDINARY, n, k, True) for k, n in calls.items())
        site = SiteProfile(Site(method, 0, "run", 7, "Main.java"), sum(calls.values()), receivers)
        entries.append(MethodProfile(method, 0, 1, (site,) if calls else ()))
    return Profile((), tuple(entries))


@pytest.mark.parametrize("sides", range(2, 8))
def test_orders_balance_places_and_neighbours(sides):
    orders = balanced_orders(sides)
    repeats = 1 + sides % 2
    assert all(sorted(order) == list(range(sides)) for order in orders)
    places = Counter(pair for order in orders for pair in enumerate(order))
    assert list(places.values()) == [repeats] * sides**2
    neighbours = Counter(pair for order in orders for pair in pairwise(order))
    assert neighbours == dict.fromkeys(permutations(range(sides), 2), repeats)


def test_one_slow_turn_shows_in_a_round():
    measured = [(turn(), turn())] * 9 + [(turn(), turn(milliseconds=550))]
    assert total_paces(measured) == [50, 100]


def test_warm_up_goes_to_the_busy_jvm_with_the_fewest_iterations():
    quiet = [turn(compiled=5000)] * QUIET_CYCLES
    slow, fast = ([turn(iterations=i, compiled=20 * n) for n in range(30)] for i in (2, 5))
    assert next_to_warm({0: quiet, 1: fast, 2: slow}) == 2
    assert next_to_warm({0: quiet[1:], 1: fast}) == 0
    assert next_to_warm({0: slow + quiet}) is None


def test_the_mean_over_programs_is_taken_round_by_round():
    programs = [[times(10, 20), times(5, 40)], [times(1, 8), times(2, 4)]]
    mean = ratio(programs, Side.SAMPLED, Side.PLAIN)
    assert (mean.low, mean.mean, mean.high) == pytest.approx((4, 4, 4))


def test_added_times_are_summed_over_the_programs():
    programs = [[times(100, 190, 120)] * 2 + [times(100, 900, 120)], [times(500, 490, 520)]]
    assert added_ratio(programs, Side.SAMPLED, Side.JACOCO) == 2
    assert added_ratio([[times(100, 150, 90)]], Side.SAMPLED, Side.JACOCO) is None


def test_shares_are_judged_at_the_hot_sites_and_counts_at_all():
    exact = profile(hot={"A": 400, "B": 400}, warm={"A": 150}, cold={"A": 50}, idle={})
    sampled = profile(hot={"A": 550, "B": 450}, warm={"A": 92, "C": 8}, cold={"B": 50}, new={})

    found = compare_profiles(sampled, exact)

    assert (found.hot_sites, found.worst_points) == (2, 8)
    assert found.worst_site == "Main.warm(Main.java:7) run"
    assert (found.total_ratio, found.unshared_methods) == (1.15, 2)


def test_a_hot_site_that_sampling_missed_is_wholly_wrong():
    found = compare_profiles(profile(hot={}), profile(hot={"A": 1, "B": 1}))
    assert (found.worst_points, found.total_ratio) == (100, 0)


def test_jars_are_the_same_if_only_their_notes_differ(tmp_path):
    first, noted, rewritten = (
        [write_zip(tmp_path / f"{n}.jar", {"A.class": code, "META-INF/jextant/guards.json": note})]
        for n, (code, note) in enumerate([("a", "1"), ("a", "2"), ("b", "1")])
    )
    assert same_content(first, noted)
    assert not same_content(first, rewritten)


def test_a_tool_that_saves_nothing_fails_the_round():
    with pytest.raises(BenchmarkError, match="`sampled` recorded nothing"), tool_flags():
        pass
