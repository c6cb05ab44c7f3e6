"""The example's compositor as a service that is specialized, and then meets a plug-in."""

import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import jextant
from tests.dashboard.support import running
from tests.support.jvm import TIMEOUT, class_path, java_command, javac, make_jar, run_java

EXAMPLE = Path(__file__).parents[2] / "examples" / "plugins"
USUAL = "multiply,screen,average,difference"
WITH_PLUGIN = "multiply,overlay,screen,overlay,average,overlay,difference,overlay"
_QUICK = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")


@dataclass(frozen=True)
class Service:
    process: subprocess.Popen

    def render(self, scene):
        print(scene, file=self.process.stdin, flush=True)
        while not (line := self.process.stdout.readline()).startswith("checksum"):
            assert line, "the service has ended"
        return line

    def stop(self):
        self.process.communicate(timeout=TIMEOUT)
        assert self.process.returncode == 0


@dataclass(frozen=True)
class Compositor:
    """`folder` has the original jars in lib, their specialized copies in out, and jextant.db."""

    folder: Path

    @property
    def jars(self):
        return [self.folder / "lib" / name for name in ("host.jar", "standard.jar")]

    @property
    def plugin(self):
        return self.folder / "plugins" / "overlay.jar"

    def arguments(self, copies, agent=None):
        agents = [f"-javaagent:{jextant.agent_path()}={agent}"] if agent else []
        jars = class_path(*(copies / jar.name for jar in self.jars))
        return [*_QUICK, *agents, "-cp", jars, "compositor.Service", self.plugin.parent]

    @contextmanager
    def serving(self, agent=None, copies=None):
        command = java_command(*self.arguments(copies or self.folder / "out", agent))
        with running(command, stdin=subprocess.PIPE) as process:
            yield Service(process)


def build_compositor(folder):
    built = Compositor(folder)
    sources = [*EXAMPLE.rglob("*.java"), Path(__file__).with_name("Service.java")]
    classes = javac(sources, folder / "classes")
    parts = {"host": "compositor", "standard": "standard", "late": "late"}
    for (part, package), jar in zip(parts.items(), [*built.jars, built.plugin], strict=True):
        shutil.copytree(classes / package, folder / part / package)
        if (EXAMPLE / part / "META-INF").exists():
            shutil.copytree(EXAMPLE / part / "META-INF", folder / part / "META-INF")
        jar.parent.mkdir(exist_ok=True)
        make_jar(folder / part, jar)
    profile = folder / "training.jxp"
    agent = f"destfile={profile},mode=exact,sessionid=training"
    run_java(*built.arguments(folder / "lib", agent), input=f"{USUAL}\n" * 5)
    jextant.specialize(built.jars, profile, folder / "out", db=folder / "jextant.db")
    return built
