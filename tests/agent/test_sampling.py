"""The estimates of sampled mode, beside what the program really did."""

import json

import pytest

from tests.agent.support import counts, method, site

# The agent decides on off periods by how fast a program goes.
pytestmark = pytest.mark.alone

STEPS = 10_000


def share(entry, name):
    return counts(entry).get(name, 0) / entry.calls


def run_steady(profiled, programs, *then):
    """The profile, and the rounds before and after the change in the middle of an off period."""
    outcome = profiled("-cp", programs, "sampling.Steady", *then, mode="sampled")
    assert outcome.stderr == ""
    return outcome.profile, *map(int, outcome.stdout.split())


def test_samples_do_not_lock_on_to_a_period(profiled, programs):
    outcome = profiled("-cp", programs, "sampling.Periodic", mode="sampled")

    for period, rare in zip((2, 3, 8, 512, 1024), json.loads(outcome.stdout), strict=True):
        entry = site(outcome.profile, f"sampling.Periodic.by{period}", "getAsInt")
        assert entry.calls == pytest.approx(6_000_000, rel=0.01)
        assert share(entry, "sampling.Periodic$Rare") == pytest.approx(rare / 6_000_000, abs=0.025)


@pytest.mark.parametrize("classes", [1, 3, 300], ids=["monomorphic", "polymorphic", "full"])
def test_a_late_receiver_gets_its_share(profiled, programs, classes):
    profile = profiled("-cp", programs, "sampling.Late", classes, mode="sampled").profile

    entry = site(profile, "sampling.Late.visit", "hashCode")
    assert entry.calls == pytest.approx(12_000_000, rel=0.05)
    assert share(entry, "sampling.Late$Newcomer") == pytest.approx(1 / 6, abs=0.025)


@pytest.mark.parametrize("then", ["ends", pytest.param("wakes", marks=pytest.mark.slow)])
def test_a_rest_keeps_counts_near_and_the_executed_methods_exact(profiled, programs, then):
    profile, before, after = run_steady(profiled, programs, then)

    rounds = before + after
    calls = {m.method.name: m.calls for m in profile.methods if "Steady" in m.method.class_name}
    assert " ".join(sorted(calls)) == "<clinit> <init> cool hot main next once round runFor"
    assert calls["once"] == 1
    (loop,) = method(profile, "sampling.Steady.round").loops
    receivers = counts(site(profile, "sampling.Steady.hot", "next"))
    steps = [calls["hot"], calls["cool"] * 10, loop.iterations, receivers["sampling.Steady$Step"]]
    assert steps == pytest.approx([rounds * STEPS] * 4, rel=0.05)
    assert calls["round"] == pytest.approx(rounds, rel=0.05)


# The JIT does not tell an heir from its parent, so the agent has to notice that one was loaded.
@pytest.mark.parametrize(
    ("late", "then"), [("Overrider", "ends"), pytest.param("Heir", "lasts", marks=pytest.mark.slow)]
)
def test_a_late_receiver_at_a_switched_off_site_gets_its_share(profiled, programs, late, then):
    profile, before, after = run_steady(profiled, programs, late, then)

    entry = site(profile, "sampling.Steady.hot", "next")
    assert entry.calls == pytest.approx((before + after) * STEPS, rel=0.05)
    truth = after / 2 / (before + after)
    assert share(entry, f"sampling.Steady${late}") == pytest.approx(truth, abs=0.05)


@pytest.mark.slow
def test_a_late_receiver_that_inherits_the_target_is_seen_after_the_rest(profiled, programs):
    profile, before, after = run_steady(profiled, programs, "Heir", "wakes")

    entry = site(profile, "sampling.Steady.hot", "next")
    assert entry.calls == pytest.approx((before + after) * STEPS, rel=0.05)
    assert counts(entry)["sampling.Steady$Heir"] > 0.9 * (before // 2) * STEPS / 2
    assert {receiver.target for receiver in entry.receivers} == {"sampling.Steady$Step"}


@pytest.mark.parametrize("then", ["ends", "Newcomer"])
def test_a_polymorphic_site_keeps_its_shares_through_a_deep_rest(profiled, programs, then):
    outcome = profiled("-cp", programs, "sampling.Wide", then, mode="sampled")

    sampling, *calls = outcome.stdout.split()
    assert sampling == "false"
    truth = dict(zip(("Common", "Rare", "Newcomer"), map(int, calls), strict=True))
    entry = site(outcome.profile, "sampling.Wide.hot", "next")
    assert entry.calls == pytest.approx(sum(truth.values()), rel=0.05)
    assert entry.calls == sum(counts(entry).values())
    for name, own in truth.items():
        expected = pytest.approx(own / sum(truth.values()), abs=0.05)
        assert share(entry, f"sampling.Wide${name}") == expected


@pytest.mark.parametrize(
    "sign", ["starts", *(pytest.param(s, marks=pytest.mark.slow) for s in ("stops", "speeds-up"))]
)
def test_a_small_change_in_a_deep_rest_moves_the_shares(profiled, programs, sign):
    outcome = profiled("-cp", programs, "sampling.Tuning", sign, mode="sampled")

    sampling, common, rare = outcome.stdout.split()
    assert sampling == "false"
    calls = int(common) + int(rare)
    entry = site(outcome.profile, "sampling.Tuning.minor", "next")
    assert entry.calls == pytest.approx(calls, rel=0.05)
    assert share(entry, "sampling.Wide$Rare") == pytest.approx(int(rare) / calls, abs=0.05)
