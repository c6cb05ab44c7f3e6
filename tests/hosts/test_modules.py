"""An application of three modules, one of which only provides a service."""

from pathlib import Path

import pytest

from tests.agent.support import changed_methods, counts, run_profiled, site
from tests.support.jvm import class_path, javac, make_jar, run_java

SOURCES = Path(__file__).with_name("modules")


@pytest.fixture(scope="module")
def jars(tmp_path_factory):
    folder = tmp_path_factory.mktemp("modules")
    classes = javac(SOURCES, folder / "classes", "--module-source-path", SOURCES)
    return [make_jar(classes / f"shop.{n}", folder / f"{n}.jar") for n in ("api", "app", "sale")]


@pytest.mark.parametrize("mode", ["sampled", "exact"])
@pytest.mark.parametrize("layer", ["boot", "own"])
def test_providers_are_profiled_and_stay_encapsulated(jars, tmp_path, jdk, mode, layer):
    on_path, loaded_later = (jars, []) if layer == "boot" else (jars[:2], jars[2:])
    command = ["--module-path", class_path(*on_path), "-m", "shop.app/shop.app.Main", *loaded_later]
    plain = run_java(*command, jdk=jdk)

    outcome = run_profiled(tmp_path, jdk, *command, mode=mode)

    assert (outcome.stdout, outcome.stderr) == (plain.stdout, "")
    assert plain.stdout == "90\n25\nencapsulated\n"
    discounts = site(outcome.profile, "shop.app.Main.main", "applyTwice")
    assert counts(discounts) == {"shop.sale.Voucher": 1, "shop.sale.Half$$Lambda$provider#0": 1}
    assert {receiver.target for receiver in discounts.receivers} == {"shop.api.Discount"}
    assert [changed_methods(outcome.profile, jar) for jar in jars] == [[], [], []]
