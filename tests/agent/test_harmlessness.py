"""The program cannot tell that the agent is there."""

import pytest

from jextant_profiler.recording import agent_path
from tests.agent.support import agent, class_names, counts, method, site
from tests.support.jvm import JDKS, make_jar, run_java

OPEN_THREAD = "--add-opens=java.base/java.lang=ALL-UNNAMED"


def on_jdks(releases):
    homes = [
        pytest.param(JDKS[release], id=f"jdk{release}") for release in JDKS if release in releases
    ]
    return pytest.mark.parametrize("jdk", homes)


WITH_SECURITY_MANAGER = on_jdks(range(18))
WITH_VIRTUAL_THREADS = on_jdks(range(21, 100))


def test_arguments_exceptions_reflection_and_collection_are_unchanged(unharmed, programs):
    outcome = unharmed("-cp", programs, "harmless.Observer")

    assert "argument collected: true\nno finalizer: true\nthreads: 1\n" in outcome.stdout
    assert counts(site(outcome.profile, "harmless.Observer.main", "mix")) == {
        "harmless.Observer": 1
    }
    null_receiver = method(outcome.profile, "harmless.Observer.nullReceiver")
    assert "mix" not in {entry.site.callee for entry in null_receiver.sites}


def test_a_full_stack_does_not_break_the_probes(unharmed, programs):
    profile = unharmed("-Xss256k", "-cp", programs, "harmless.DeepStack").profile

    assert len(site(profile, "harmless.DeepStack.visit", "hashCode").receivers) == 3


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["sampled", "exact"])
def test_nor_do_contexts_and_reflection_on_a_full_stack_break_anything(unharmed, programs, mode):
    outcome = unharmed("-Xss256k", "-cp", programs, "harmless.Overflows", mode=mode)

    assert outcome.stdout == "8\n1\n"
    assert len(site(outcome.profile, "harmless.Overflows.isNull", "hashCode").receivers) == 3
    assert "harmless.Overflows" in {reached.class_name for reached in outcome.profile.reached}


def test_a_full_heap_neither_ends_the_agents_threads_nor_alarms_the_program(profiled, programs):
    command = ["-Xmx24m", "-XX:+UseSerialGC", "-cp", programs, "harmless.FullHeap"]

    outcome = profiled(*command, mode="sampled", interval="50ms")

    assert outcome.stdout == "uncaught: 0\nthreads lost: 0\n"
    assert all(line.startswith("jextant: ") for line in outcome.stderr.splitlines())
    assert method(outcome.profile, "harmless.FullHeap.afterwards").calls == 1


def test_the_program_can_still_choose_its_log_manager_and_time_zone(unharmed, programs):
    outcome = unharmed("-cp", programs, "harmless.LateSettings")

    assert outcome.stdout == "OwnLogManager\nPacific/Chatham\n"


def test_logging_jmx_and_security_providers_are_never_loaded(unharmed, programs, tmp_path):
    unharmed("-Xlog:class+load:file=loaded.txt:none", "-cp", programs, "counting.Shapes")

    loaded = [line.split()[0] for line in (tmp_path / "loaded.txt").read_text().splitlines()]
    assert "jextant.agent.profile.WriteLock" in loaded
    unwanted = (
        "java.util.logging.",
        "java.lang.management.",
        "javax.management.",
        "java.security.Provider",
        "sun.security.jca.",
        "java.net.InetAddress",
    )
    assert [name for name in loaded if name.startswith(unwanted)] == []


def test_probes_in_the_jdk_do_not_recurse(unharmed, programs):
    profile = unharmed("-cp", programs, "reentry.Busy", includes="*", interval="50ms").profile

    assert method(profile, "reentry.Busy.work").calls == 50
    assert method(profile, "java.util.BitSet.flip").calls == 1234
    assert method(profile, "java.util.HashMap.computeIfAbsent").calls >= 5000
    # The agent compresses each save, and the program compresses nothing.
    assert not [m for m in profile.methods if m.method.class_name == "java.util.zip.Deflater"]
    assert not [name for name in class_names(profile) if name.startswith("jextant.")]


@WITH_SECURITY_MANAGER
def test_a_security_manager_that_trusts_the_agent(profiled, programs, tmp_path):
    grant = "permission java.security.AllPermission;"
    (tmp_path / "policy").write_text(f'grant codeBase "{agent_path().as_uri()}" {{ {grant} }};')

    outcome = profiled("-Djava.security.policy=policy", "-cp", programs, "harmless.Sandboxed")

    (text,) = site(outcome.profile, "harmless.Sandboxed.main", "get").receivers
    assert text.name == text.target == "harmless.Sandboxed$$Lambda$main#2"
    assert "jextant" not in outcome.stderr


@WITH_SECURITY_MANAGER
def test_a_security_manager_that_does_not_gets_a_warning(programs, tmp_path, jdk):
    done = run_java(
        agent(append="true"), "-cp", programs, "harmless.Sandboxed", jdk=jdk, cwd=tmp_path
    )

    assert done.stdout == "sandboxed\n"
    assert done.stderr.count("jextant: cannot write the profile") == 1


@WITH_SECURITY_MANAGER
def test_probes_in_the_programs_own_security_manager_do_not_recurse(profiled, programs):
    outcome = profiled("-cp", programs, "harmless.OwnSecurityManager")

    assert int(outcome.stdout) < 10
    checks = site(outcome.profile, "harmless.OwnSecurityManager.checkPermission", "allows")
    assert list(counts(checks)) == ["harmless.OwnSecurityManager$Rules"]


@WITH_SECURITY_MANAGER
def test_a_class_that_loads_while_files_are_forbidden_is_profiled(profiled, programs, tmp_path):
    outcome = profiled("-cp", make_jar(programs, tmp_path / "app.jar"), "harmless.NoFiles")

    assert method(outcome.profile, "harmless.NoFiles$Late.run").calls == 1
    assert "jextant" not in outcome.stderr


@pytest.mark.parametrize("includes", ["", "*"], ids=["program", "jdk-too"])
@WITH_VIRTUAL_THREADS
def test_virtual_threads_neither_pin_nor_lose_counts(profiled, programs, includes):
    carriers = "-Djdk.virtualThreadScheduler.maxPoolSize=2"
    outcome = profiled(OPEN_THREAD, carriers, "-cp", programs, "threads.Virtual", includes=includes)

    receivers = counts(site(outcome.profile, "threads.Virtual$Late.visit", "hashCode"))
    assert list(receivers.values()) == [5000] * 4
    assert outcome.stderr == ""
    threads_with_locals = int(outcome.stdout)
    # The JDK's own class loading may give a thread some.
    assert includes or threads_with_locals < 100
