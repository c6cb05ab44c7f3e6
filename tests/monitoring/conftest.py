from pathlib import Path
from types import SimpleNamespace

import pytest

import jextant
from jextant import record
from tests.agent.support import agent
from tests.support.jvm import DEFAULT_JDK, java_command, javac, make_jar, run_java

PROGRAMS = Path(__file__).parent / "programs"


@pytest.fixture(scope="session")
def till(tmp_path_factory):
    """A service with one guard and one hot call that has none, and a plug-in for both."""
    folder = tmp_path_factory.mktemp("till")
    host = make_jar(javac(PROGRAMS / "host", folder / "host"), folder / "host.jar")
    classes = javac(PROGRAMS / "plugin", folder / "plugin", "-cp", host)
    command = java_command("-cp", host, "till.Service", "work", "staff")
    record(command, folder / "training.jxp", exact=True)
    jextant.specialize(host, folder / "training.jxp", folder / "out", db=None)
    return SimpleNamespace(
        original=host,
        jar=folder / "out" / "host.jar",
        plugin=make_jar(classes, folder / "plugin.jar"),
        training=folder / "training.jxp",
    )


@pytest.fixture
def run(till, tmp_path):
    """Has the specialized service obey some lines, and returns its profile's path."""

    def obey(*lines, jar=till.jar, mode="guards", jdk=DEFAULT_JDK, name="run.jxp", before=()):
        options = agent(destfile=tmp_path / name, mode=mode, append="false")
        done = run_java(*before, options, "-cp", jar, "till.Service", *lines, jdk=jdk, input="")
        assert done.stderr == ""
        return tmp_path / name

    return obey
