"""A repackaged Spring Boot jar, whose classes and libraries are nested in it."""

import json

import pytest

from jextant_profiler.jxp import read_profiles
from tests.agent.support import agent, changed_methods, counts, site
from tests.support.jvm import DEFAULT_JDK, java_command
from tests.support.web import serving

ITEMS = range(10)


@pytest.fixture
def jar(boot_jar):
    return boot_jar


def check_service(jar, folder, *options, jdk=DEFAULT_JDK):
    """The answers are right, and the service prints its port and nothing else."""
    with serving(java_command(*options, "-jar", jar, jdk=jdk), folder) as server:
        for item in ITEMS:
            for discount, cents in [("half", 50 * item), ("voucher", 100 * item - 5)]:
                status, body = server.get(f"/price/{discount}/{100 * item}")
                assert (status, json.loads(body)) == (200, {"discount": discount, "cents": cents})
        assert server.get("/price/half/nothing")[0] == 400
        assert server.get("/missing")[0] == 404
        assert server.stop() == ""
    assert server.log.read_text() == ""


def check_profile(profile, jar):
    assert counts(site(profile, "shop.Prices.price", "applyAsInt")) == {
        "shop.Shop$$Lambda$half#0": len(ITEMS),
        "shop.Shop$Voucher": len(ITEMS),
    }
    assert {str(entry.method) for entry in profile.methods} >= {
        "org.springframework.web.servlet.DispatcherServlet.doDispatch",
        "org.apache.catalina.connector.CoyoteAdapter.service",
        "com.fasterxml.jackson.databind.ser.BeanSerializer.serialize",
    }
    assert changed_methods(profile, jar) == []


def test_with_its_defaults_the_agent_profiles_the_nested_classes(jar, tmp_path):
    check_service(jar, tmp_path, agent(destfile=tmp_path / "run.jxp"))

    check_profile(read_profiles([tmp_path / "run.jxp"]), jar)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["sampled", "exact"])
def test_each_mode_profiles_the_nested_classes(jar, tmp_path, jdk, mode):
    option = agent(destfile=tmp_path / "run.jxp", mode=mode, interval="2s")

    check_service(jar, tmp_path, "-Xverify:all", option, jdk=jdk)

    check_profile(read_profiles([tmp_path / "run.jxp"]), jar)


@pytest.mark.slow
@pytest.mark.parametrize("order", [1, -1], ids=["before", "after"])
def test_beside_jacoco_the_profile_matches_the_nested_classes(jar, tmp_path, libraries, order):
    # Tomcat defines this one from bytes, and such a class is taken for what the program gave.
    options = f"destfile={tmp_path / 'jacoco.exec'},excludes=*.JdbcLeakPrevention"
    jacoco = f"-javaagent:{libraries / 'org.jacoco.agent.jar'}={options}"

    check_service(jar, tmp_path, *[jacoco, agent(destfile=tmp_path / "run.jxp")][::order])

    check_profile(read_profiles([tmp_path / "run.jxp"]), jar)
    assert b"shop/Prices" in (tmp_path / "jacoco.exec").read_bytes()


@pytest.mark.slow
def test_without_the_agent_the_answers_are_the_same(jar, tmp_path, jdk):
    check_service(jar, tmp_path, jdk=jdk)
