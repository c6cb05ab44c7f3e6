"""What the agent says of guards, of the classes that miss them, and of calls without one."""

import itertools
import json
import re
import shutil
import time
from pathlib import Path

import pytest

import jextant
from jextant import Standing
from jextant_profiler.profile import Span
from jextant_specializer.cost_model import PROBE_BYTES
from jextant_specializer.metadata import RESOURCE
from tests.agent.support import agent, started, tell
from tests.live.support import QUIETLY
from tests.support.jvm import TIMEOUT, class_path, java_command, javac, run_java
from tests.support.programs import entries
from tests.support.zips import write_zip


def monitor(source, **options):
    return jextant.monitor(source, db=None, **options)


def the_guard(result):
    (guard,) = result.guards
    assert str(guard.site) == "till.Till.price(Till.java:5)"
    return guard.hits, {miss.name: (miss.count, miss.standing) for miss in guard.missed}


def unprofiled(result):
    return {
        (each.site.callee, receiver.name): (receiver.calls, receiver.overrides)
        for each in result.drift
        for receiver in each.strangers
    }


def test_the_profiled_work_needs_nothing_done(run):
    result = monitor(run("work", "staff", "null"))

    assert the_guard(result) == (12_000, {"till.Rule$Staff": (1, Standing.RARE)})
    assert result.drift == ()
    assert [line.split(":")[0] for line in result.advice] == ["Nothing to do"]


def test_a_plugin_is_named_with_its_loader_jar_and_time(run, till, jdk):
    start = time.time() * 1000

    result = monitor(run("work", f"load {till.plugin}", "work", jdk=jdk))

    assert the_guard(result) == (21_000, {"extra.Coupon": (3000, Standing.OUTSIDE)})
    coupon, luxury = result.classes
    assert (coupon.name, coupon.load.source) == ("extra.Coupon", str(till.plugin))
    assert "plugins" in coupon.load.loader
    assert start < coupon.load.first < time.time() * 1000
    # Not the heir, the class of another family, or the one that the profile saw loaded.
    assert unprofiled(result) == {("on", "extra.Luxury"): (0, True)}
    assert (luxury.name, luxury.sites) == ("extra.Luxury", 1)
    missing, overriding = result.advice
    assert all(words in missing for words in ("extra.Coupon", "mode=sampled", "plugin.jar"))
    assert "overridden by extra.Luxury" in overriding


def test_sampling_counts_unprofiled_receivers_and_feeds_the_next_run(run, till, tmp_path):
    lines = ("work", f"load {till.plugin}", "work")
    profile = run(*lines, mode="sampled")
    result = monitor(profile)
    assert unprofiled(result) == {("on", "extra.Luxury"): (pytest.approx(12_000, rel=0.1), True)}
    assert result.hit_rate == 21 / 24

    again = jextant.specialize([till.original, till.plugin], profile, tmp_path / "again", db=None)

    assert again.profile_match == 1
    lines = ("work", f"load {again.files[1]}", "work")
    assert monitor(run(*lines, jar=again.files[0], name="again.jxp")).hit_rate > 0.999


def test_a_known_class_that_has_become_frequent_is_no_stranger(run):
    result = monitor(run("hire", "work"))

    assert the_guard(result) == (9000, {"till.Rule$Staff": (3000, Standing.RARE)})
    (advice,) = result.advice
    assert "too rare in the profile" in advice


def test_misses_that_the_profile_foresaw_need_nothing_done(run, till, tmp_path):
    lines = ["work", *["staff"] * 60]
    profile = run(*lines, jar=till.original, mode="exact", name="mixed.jxp")
    again = jextant.specialize(till.original, profile, tmp_path / "out", db=None)

    result = monitor(run(*lines, jar=again.files[0]))

    assert result.expected_hit_rate == pytest.approx(result.hit_rate, abs=0.001)
    assert result.hit_rate == 12_000 / (12_000 + len(lines) - 1)
    assert [line.split(":")[0] for line in result.advice] == ["Nothing to do"]


def test_another_loaders_class_of_a_tested_name_misses(run):
    result = monitor(run("work", "twin", "work"))

    assert the_guard(result) == (21_000, {"till.Rule$Half": (3000, Standing.NAMESAKE)})
    assert "twins" in result.classes[0].load.loader


def test_the_probes_of_a_chain_fit_the_room_that_the_planner_leaves(till, tmp_path):
    def compiled_size(*options):
        log = ("-Xbatch", "-XX:+PrintCompilation")
        printed = run_java(*options, *log, "-cp", till.jar, "till.Service", "work", input="").stdout
        return int(re.search(r"till\.Till::price \((\d+) bytes", printed)[1])

    monitored = compiled_size(agent(destfile=tmp_path / "run.jxp", mode="guards"))

    assert 0 < monitored - compiled_size() <= PROBE_BYTES


def test_no_count_is_lost_under_threads(run, till, jdk):
    """One thread makes the tests live first: another that raced it would take the fallback."""
    result = monitor(run(f"load {till.plugin}", "work", "threads", jdk=jdk))

    assert the_guard(result) == (9_009_000, {"extra.Coupon": (3_003_000, Standing.OUTSIDE)})
    assert sum(span.misses for span in result.timeline) == 3_003_000


def test_a_plugin_that_has_been_unloaded_is_still_named(run, till):
    result = monitor(run(f"visit {till.plugin}", "work"))

    assert the_guard(result) == (21_000, {"extra.Coupon": (3000, Standing.OUTSIDE)})
    assert unprofiled(result) == {("on", "extra.Luxury"): (0, True)}


def test_guards_are_counted_behind_a_coverage_agent(run, till, libraries, tmp_path):
    jacoco = f"-javaagent:{libraries / 'org.jacoco.agent.jar'}=destfile={tmp_path / 'jacoco.exec'}"

    result = monitor(run(f"load {till.plugin}", "work", mode="exact", before=[jacoco]))

    assert the_guard(result) == (9000, {"extra.Coupon": (3000, Standing.OUTSIDE)})


def test_a_live_agent_keeps_the_counts_over_time(till, tmp_path):
    options = agent(destfile=tmp_path / "live.jxp", mode="guards", control="true")
    with started(java_command(options, "-cp", till.jar, "till.Service")) as service:
        tell(service, "work")
        assert monitor(service.pid).hit_rate == 1
        time.sleep(0.3)
        tell(service, f"load {till.plugin}")
        tell(service, "work")

        result = monitor(service.pid)

        loaded = result.classes[0].load.first
        assert (result.timeline[0].misses, result.misses) == (0, 3000)
        assert all(span.start + span.length > loaded for span in result.timeline if span.misses)
        jextant.live(service.pid, "reset")
        jextant.live(service.pid, "pause")
        tell(service, "threads")
        jextant.live(service.pid, "resume")
        tell(service, "work")
        result = monitor(service.pid)
        assert (result.hits, result.misses) == (9000, 3000)
        assert sum(span.hits for span in result.timeline) == 9000
        assert sum(span.misses for span in result.timeline) == 3000
        service.stdin.close()
        service.wait()


def test_a_jvm_without_the_agent_is_watched_until_it_ends(till, jdk):
    command = java_command(QUIETLY, "-cp", till.jar, "till.Service", jdk=jdk)
    with started(command) as service:
        tell(service, f"load {till.plugin}")
        tell(service, "work")
        results = jextant.watch(service.pid, "50ms")
        assert next(results).guards == ()

        tell(service, "work")
        service.stdin.close()
        *_, last = results

        assert service.stderr.read() == ""
    assert the_guard(last) == (9000, {"extra.Coupon": (3000, Standing.OUTSIDE)})
    assert (last.classes[0].load.source, last.classes[0].load.first) == (str(till.plugin), None)
    assert unprofiled(last) == {("on", "extra.Luxury"): (0, True)}


def test_a_jar_that_is_replaced_on_disk_keeps_its_guards(till, tmp_path):
    jar = Path(shutil.copy(till.jar, tmp_path))
    options = agent(destfile=tmp_path / "run.jxp", mode="guards")
    with started(java_command(options, "-cp", jar, "till.Service")) as service:
        tell(service, "hire")
        Path(shutil.copy(till.original, tmp_path / "next.jar")).replace(jar)
        assert service.communicate("work\n", TIMEOUT) == ("work\n", "")

    assert monitor(tmp_path / "run.jxp").hits == 9000


def test_redeploying_a_large_program_takes_no_more_memory(till, tmp_path):
    files = entries(till.jar)
    listing = json.loads(files[RESOURCE])
    listing["world"] += [f"org.example.framework.support.Thing{n}" for n in range(10_000)]
    jar = write_zip(tmp_path / "large.jar", files | {RESOURCE: json.dumps(listing)})
    classes = javac([Path(__file__).parent / "programs" / "Redeploy.java"], tmp_path / "classes")
    options = agent(destfile=tmp_path / "run.jxp", mode="guards")

    assert run_java("-Xmx32m", options, "-cp", classes, "Redeploy", jar).stderr == ""


def test_a_months_history_is_small_and_loses_nothing(till, tmp_path):
    source = Path(__file__).parent / "programs" / "Month.java"
    classes = javac([source], tmp_path / "classes", "-cp", jextant.agent_path())
    jars = class_path(classes, jextant.agent_path(), till.jar)

    lines = run_java("-cp", jars, "jextant.agent.profile.Month").stdout.splitlines()

    spans = [Span(*map(int, line.split())) for line in lines]
    assert 100 < len(spans) < 450
    assert all(span.start % span.length == 0 for span in spans)
    assert all(a.start + a.length <= b.start for a, b in itertools.pairwise(spans))
    assert (spans[-1].length, sum(span.hits for span in spans)) == (250, 30 * 86_400 * 4 + 1)
