"""Class loaders and modules."""

import pytest

from tests.agent.support import counts, method, site
from tests.support.jvm import javac

MODULE = {
    "module-info.java": "module app {}",
    "app/Main.java": """
        package app;

        public class Main {
          public static void main(String[] arguments) {
            Module base = Object.class.getModule();
            Module own = Main.class.getModule();
            Module classPath = ClassLoader.getSystemClassLoader().getUnnamedModule();
            for (Module other : new Module[] {own, classPath}) {
              System.out.println(base.getPackages().stream().sorted()
                  .filter(name -> base.isExported(name, other))
                  .map(name -> name + (base.isOpen(name, other) ? " open" : ""))
                  .toList());
            }
            System.out.println(own.isExported("app", classPath));
            System.out.println(ModuleLayer.boot().modules().stream().filter(own::canRead)
                .map(Module::getName).sorted().toList());
          }
        }
    """,
}

READER = {
    "module-info.java": "module app {}",
    "app/Main.java": """
        package app;

        public class Main {
          public static void main(String[] arguments) {
            Module own = Main.class.getModule();
            System.out.println(own.canRead(ClassLoader.getSystemClassLoader().getUnnamedModule()));
            System.out.println(own.canRead(new ClassLoader() {}.getUnnamedModule()));
          }
        }
    """,
}


def test_probes_link_in_an_isolating_loader_and_ask_it_for_nothing(unharmed, programs):
    outcome = unharmed("-cp", programs, "loaders.Isolated")

    assert outcome.stdout == "plugin\n[loaders.Plugin]\n"
    assert counts(site(outcome.profile, "loaders.Plugin.get", "get")) == {
        "loaders.Plugin$$Lambda$get#0": 1
    }
    (plugin,) = site(outcome.profile, "loaders.Isolated.main", "get").receivers
    assert (plugin.name, plugin.target, plugin.visible) == ("loaders.Plugin",) * 2 + (False,)


def test_a_parents_class_is_not_visible_behind_one_of_the_same_name(profiled, programs):
    profile = profiled("-cp", programs, "loaders.Shadowing").profile

    receivers = site(profile, "loaders.Plugin.accept", "hashCode").receivers
    assert {receiver.name: receiver.visible for receiver in receivers} == {
        "loaders.Plugin": False,
        "loaders.Shadowing": True,
        "java.lang.String": True,
    }


@pytest.mark.parametrize(
    "collector",
    [["-XX:+UseSerialGC"], ["-XX:+UseG1GC", "-XX:+ExplicitGCInvokesConcurrent"]],
    ids=["full", "concurrent"],
)
def test_an_undeployed_loader_is_collected_and_its_counts_kept(profiled, programs, collector):
    outcome = profiled(*collector, "-cp", programs, "loaders.Redeploy", interval="20ms")

    assert outcome.stdout == "collected\n" * 3
    assert method(outcome.profile, "loaders.Plugin.get").calls == 3
    assert site(outcome.profile, "loaders.Plugin.get", "get").calls == 3
    assert counts(site(outcome.profile, "loaders.Redeploy.call", "get"))["loaders.Plugin"] == 3


def test_a_named_module_is_profiled_and_gains_no_access(unharmed, tmp_path):
    module = javac(MODULE, tmp_path / "app")

    outcome = unharmed("--module-path", module, "--module", "app/app.Main")

    assert "java.lang," in outcome.stdout
    assert "java.lang open" not in outcome.stdout
    assert counts(site(outcome.profile, "app.Main.main", "getPackages")) == {"java.lang.Module": 2}


@pytest.mark.parametrize(
    ("excludes", "reads"), [("", "true"), pytest.param("app.*", "false", marks=pytest.mark.slow)]
)
def test_only_a_module_with_probes_comes_to_read_the_class_path(
    profiled, tmp_path, excludes, reads
):
    """The JVM adds that edge to any module that an agent changes. Reflection never needed it."""
    module = javac(READER, tmp_path / "app")

    outcome = profiled("--module-path", module, "--module", "app/app.Main", excludes=excludes)

    assert outcome.stdout.split() == [reads, "false"]
