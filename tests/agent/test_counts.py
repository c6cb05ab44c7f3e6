"""What the agent records."""

import pytest

from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind
from tests.agent.support import changed_methods, class_names, counts, method, site


@pytest.mark.parametrize("mode", ["exact", "sampled"])
def test_methods_classes_and_receivers(unharmed, programs, mode):
    profile = unharmed("-cp", programs, "counting.Shapes", mode=mode).profile

    assert method(profile, "counting.Shapes$Triangle.sides").calls == 301
    assert "neverCalled" not in {entry.method.name for entry in profile.methods}
    assert class_names(profile) == {
        "counting.Shapes" + nested for nested in ("", "$Shape", "$Triangle", "$Square", "$Tile")
    }
    hot = site(profile, "counting.Shapes.total", "sides")
    assert (str(hot.site), hot.calls) == ("counting.Shapes.total(Shapes.java:31)", 600)
    assert [(r.name, r.calls, r.target, r.kind, r.visible) for r in hot.receivers] == [
        ("counting.Shapes$Triangle", 300, "counting.Shapes$Triangle", ClassKind.ORDINARY, True),
        ("counting.Shapes$Tile", 200, "counting.Shapes$Square", ClassKind.ORDINARY, True),
        ("counting.Shapes$Square", 100, "counting.Shapes$Square", ClassKind.ORDINARY, True),
    ]


def test_an_index_counts_all_five_invoke_opcodes(profiled, programs):
    profile = profiled("-cp", programs, "counting.Shapes").profile

    sites = method(profile, "counting.Shapes.everyOpcode").sites
    assert {entry.site.index: counts(entry) for entry in sites} == {
        3: {"counting.Shapes$Square": 1},
        4: {"counting.Shapes$Triangle": 1},
        5: {"counting.Shapes$$Lambda$everyOpcode#2": 1},
    }


def test_hashes_are_those_of_the_bytecode_layer(profiled, programs):
    profile = profiled("-cp", programs, "counting.Shapes").profile

    assert changed_methods(profile, programs) == []
    with open_class_path([programs]) as classes:
        for loaded in profile.classes:
            assert loaded.content_hash == classes[internal_name(loaded.name)].content_hash
            assert loaded.source == str(programs)


def test_exact_mode_loses_no_count_to_races_or_shutdown_hooks(profiled, programs):
    profile = profiled("-cp", programs, "counting.Threads", interval="20ms").profile

    assert method(profile, "counting.Threads.leaf").calls == 5_000_000
    receivers = counts(site(profile, "counting.Threads.leaf", "hashCode"))
    assert list(receivers.values()) == [1_250_000] * 4


@pytest.mark.parametrize(
    ("waves", "threads", "calls"),
    [(1, 100, 8000), pytest.param(40, 10, 2000, marks=pytest.mark.slow)],
    ids=["more-than-stripes", "short-lived"],
)
def test_exact_mode_loses_no_count_among_many_threads(profiled, programs, waves, threads, calls):
    profile = profiled("-cp", programs, "counting.Swarm", waves, threads, calls).profile

    total = waves * threads * calls
    mixed, uniform = (
        site(profile, f"counting.Swarm.{n}", "hashCode") for n in ("mixed", "uniform")
    )
    assert method(profile, "counting.Swarm.mixed").calls == total
    assert list(counts(mixed).values()) == [total // 4] * 4
    assert counts(uniform) == {"java.lang.Class": total}
    (loop,) = method(profile, "counting.Swarm.work").loops
    assert (loop.entries, loop.iterations) == (waves * threads, total + waves * threads)


def test_calls_past_the_limit_of_receivers_count_for_the_site(profiled, programs):
    profile = profiled("-cp", programs, "counting.Crowd").profile

    crowded = site(profile, "counting.Crowd.visit", "hashCode")
    assert (crowded.calls, len(crowded.receivers)) == (300, 256)


def test_the_target_is_the_method_that_the_jvm_ran(profiled, programs):
    outcome = profiled("-cp", programs, "targets.Targets")

    ran = dict(line.split() for line in outcome.stdout.splitlines())
    recorded = {
        rule: method(outcome.profile, f"targets.Targets.{rule}").sites[0].receivers[0].target
        for rule in ran
    }
    assert len(ran) == 7
    assert recorded == ran


@pytest.mark.parametrize("arguments", [[], ["shifted"]], ids=["plain", "shifted"])
def test_generated_classes_have_stable_names(profiled, programs, arguments):
    profile = profiled("-cp", programs, "names.Generated", *arguments).profile

    receivers = site(profile, "names.Generated.visit", "hashCode").receivers
    own = {r.name: (r.kind, r.calls, r.visible) for r in receivers if not r.name.startswith("java")}
    assert own == {
        "names.Generated$$Lambda$make#0": (ClassKind.LAMBDA, 1, True),
        "names.Generated$$Lambda$make~2#1": (ClassKind.LAMBDA, 2, True),
        "$Proxy(java.lang.Runnable,java.util.function.Supplier)": (ClassKind.PROXY, 1, True),
        "names.Template": (ClassKind.HIDDEN, 1, True),
        "[[Ljava.lang.String;": (ClassKind.ARRAY, 1, True),
    }
    comparing, then_comparing, identity = sorted(r.name for r in receivers if r.name not in own)
    assert comparing.startswith("java.util.Comparator$$Lambda(lambda$comparing$")
    assert then_comparing.startswith("java.util.Comparator$$Lambda(lambda$thenComparing$")
    assert identity.startswith("java.util.function.Function$$Lambda(lambda$identity$")
    assert "names.Template$Unused" not in class_names(profile)


@pytest.mark.parametrize("kind", ["hidden", pytest.param("in-own-loader", marks=pytest.mark.slow)])
def test_memory_stops_growing_however_many_classes_come(profiled, programs, kind):
    batch = 6000
    command = ["-Xmx20m", "-XX:+UseSerialGC", "-cp", programs, "counting.Multitude", batch, kind]

    outcome = profiled(*command, mode="sampled")

    first, _, last = map(int, outcome.stdout.split())
    assert last - first < 2 * batch * 20
    assert outcome.stderr.count("jextant: the program has more classes") == 1
    crowded = site(outcome.profile, "counting.Multitude.visit", "hashCode")
    assert crowded.calls == pytest.approx(3 * batch * 100, rel=0.01)
    assert len(crowded.receivers) <= 256
