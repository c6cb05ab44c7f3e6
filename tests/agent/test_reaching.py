"""What a program reaches indirectly, and where its classes come from."""

import shutil
import time

import pytest

from jextant_profiler.profile import ClassKind, ReachKind
from tests.agent.support import method, site
from tests.support.jvm import class_path, make_jar

FOUND = "reaching.Indirect$Found"


@pytest.fixture(scope="module")
def jar(programs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reaching")
    shutil.copytree(programs / "reaching", folder / "classes/reaching")
    services = folder / "classes/META-INF/services"
    services.mkdir(parents=True)
    (services / "java.lang.Runnable").write_text("reaching.Indirect$Provider\n")
    return make_jar(folder / "classes", folder / "app.jar")


def described(reached):
    member = reached.method and reached.method.name + reached.method.descriptor
    return reached.origin and reached.origin.method.name, reached.way, reached.class_name, member


@pytest.mark.parametrize("mode", ["exact", "sampled"])
def test_each_way_is_recorded_with_its_origin_and_count(unharmed, jar, mode):
    profile = unharmed("-cp", jar, "reaching.Indirect", mode=mode).profile

    handler = method(profile, "reaching.Indirect.proxies")
    (body,) = [
        r.method for r in profile.reached if described(r)[:2] == ("proxies", ReachKind.LAMBDA)
    ]
    assert body.name.startswith("lambda$proxies$")
    assert {described(reached): reached.calls for reached in profile.reached} == {
        ("byName", ReachKind.CLASS, FOUND, None): 1,
        ("byName", ReachKind.CLASS, "java.util.BitSet", None): 1,
        ("instances", ReachKind.INSTANCE, FOUND, "<init>()V"): 1,
        ("instances", ReachKind.INSTANCE, FOUND, "<init>(I)V"): 1,
        ("calls", ReachKind.CALL, FOUND, "greet(Ljava/lang/String;)V"): 4000,
        ("calls", ReachKind.CALL, "java.lang.Object", "equals(Ljava/lang/Object;)Z"): 1000,
        ("handles", ReachKind.HANDLE, FOUND, "greet(Ljava/lang/String;)V"): 1,
        ("handles", ReachKind.HANDLE, FOUND, "<init>()V"): 1,
        (None, ReachKind.SERVICE, "reaching.Indirect$Provider", None): 2,
        ("services", ReachKind.LAMBDA, "java.lang.Runnable", "run()V"): 1,
        ("proxies", ReachKind.PROXY, "$Proxy(java.lang.Runnable)", None): 1,
        ("proxies", ReachKind.LAMBDA, "reaching.Indirect", body.name + body.descriptor): 1,
    }
    (proxy,) = [reached.origin for reached in profile.reached if reached.way is ReachKind.PROXY]
    assert (proxy.method, proxy.code_hash, proxy.index) == (handler.method, handler.code_hash, 2)
    invoke = site(profile, "reaching.Indirect.calls", "invoke").site
    origins = {(r.origin.index, r.origin.line) for r in profile.reached if r.way is ReachKind.CALL}
    assert origins == {(invoke.index, invoke.line)}


def test_each_class_has_its_kind_source_and_time(profiled, programs, jar):
    start = int(time.time() * 1000)
    profile = profiled("-cp", class_path(jar, programs), "reaching.Indirect").profile
    end = time.time() * 1000

    assert {load.name: (load.kind, load.source) for load in profile.loads} == {
        "reaching.Indirect": (ClassKind.ORDINARY, str(jar)),
        FOUND: (ClassKind.ORDINARY, str(jar)),
        "reaching.Indirect$Provider": (ClassKind.ORDINARY, str(jar)),
        "reaching.Indirect$$Lambda$services#1": (ClassKind.LAMBDA, str(jar)),
        "reaching.Indirect$$Lambda$proxies#1": (ClassKind.LAMBDA, str(jar)),
        "$Proxy(java.lang.Runnable)": (ClassKind.PROXY, None),
    }
    assert {(load.loader, load.count) for load in profile.loads} == {("app", 1)}
    times = {load.name: load.first for load in profile.loads}
    assert start <= times["reaching.Indirect"] <= times[FOUND] <= max(times.values()) <= end


def test_the_loads_of_a_redeployed_class_are_summed(profiled, programs):
    profile = profiled("-cp", programs, "loaders.Redeploy").profile

    (plugin,) = [load for load in profile.loads if load.name == "loaders.Plugin"]
    assert (plugin.loader, plugin.source) == ("loaders.Isolated", None)
    assert plugin.count == 3
    assert plugin.first < plugin.last
