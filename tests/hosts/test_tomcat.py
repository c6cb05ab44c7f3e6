"""A web application in embedded Tomcat, redeployed while it serves requests."""

import re

import pytest

from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import ClassKind
from tests.agent.support import agent, changed_methods, method, site, wait_until
from tests.support.jvm import DEFAULT_JDK
from tests.support.tomcat import shoppers

REDEPLOYS = 3


def redeploy_under_load(tomcat, folder, *options, jdk=DEFAULT_JDK):
    """Returns the number of requests, all of which had the right answer."""
    with tomcat.serving(folder, *options, jdk=jdk) as server:
        with shoppers(server) as load:
            load.wait()
            for _ in range(REDEPLOYS):
                assert server.ask("deploy") == 2
                # Every request that went to the old version has ended after this.
                load.wait()
                assert server.ask("undeploy") == 1
            load.wait()
            wait_until(lambda: server.ask("leaks") == 0)
        assert server.stop() == ""
    assert re.findall(r"^(?:WARNING|SEVERE|jextant):.*", server.log.read_text(), re.M) == []
    return load.requests


def check_profile(profile, tomcat, requests, tolerance):
    assert method(profile, "shop.PriceServlet.init").calls == 1 + REDEPLOYS
    prices = site(profile, "shop.PriceServlet.price", "apply")
    assert prices.calls == pytest.approx(requests, rel=tolerance)
    # The four loaders' classes of one name are counted together.
    assert sorted(receiver.kind for receiver in prices.receivers) == [
        *(ClassKind.LAMBDA, ClassKind.ORDINARY, ClassKind.ORDINARY, ClassKind.PROXY)
    ]
    assert changed_methods(profile, tomcat.war) == []
    assert changed_methods(profile, tomcat.core) == []


def test_with_its_defaults_the_agent_keeps_the_counts_and_no_loader(tomcat, tmp_path):
    file = tmp_path / "run.jxp"

    requests = redeploy_under_load(tomcat, tmp_path, agent(destfile=file))

    check_profile(read_profiles([file]), tomcat, requests, tolerance=0.5)


@pytest.mark.slow
@pytest.mark.parametrize("interval", ["60s", "200ms"])
@pytest.mark.parametrize(("mode", "tolerance"), [("sampled", 0.5), ("exact", 0)])
def test_each_mode_keeps_the_counts_and_no_loader(tomcat, tmp_path, jdk, mode, tolerance, interval):
    file = tmp_path / "run.jxp"
    option = agent(destfile=file, mode=mode, interval=interval)

    requests = redeploy_under_load(tomcat, tmp_path, "-Xverify:all", option, jdk=jdk)

    check_profile(read_profiles([file]), tomcat, requests, tolerance)


@pytest.mark.slow
def test_without_the_agent_the_answers_are_the_same(tomcat, tmp_path, jdk):
    assert redeploy_under_load(tomcat, tmp_path, jdk=jdk) > 0


@pytest.mark.slow
def test_tomcat_does_report_a_loader_that_is_not_collected(tomcat, tmp_path):
    no_collector = ["-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC", "-Xlog:disable"]
    with tomcat.serving(tmp_path, *no_collector) as server:
        assert [server.ask(line) for line in ("deploy", "undeploy", "leaks")] == [2, 1, 1]
