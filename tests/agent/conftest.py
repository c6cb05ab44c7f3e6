from functools import partial
from pathlib import Path

import pytest

from tests.agent.support import run_profiled
from tests.support.jvm import class_path, javac, run_java

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def programs(tmp_path_factory):
    """The classes of programs/."""
    return javac(HERE / "programs", tmp_path_factory.mktemp("programs"))


@pytest.fixture(scope="session")
def library_users(tmp_path_factory, libraries):
    """The classes of libraries/src/."""
    jars = class_path(*libraries.glob("*.jar"))
    output = tmp_path_factory.mktemp("library-users")
    return javac(HERE / "libraries" / "src", output, "-proc:none", "-cp", jars)


@pytest.fixture(scope="session")
def odd_classes(tmp_path_factory, programs, libraries, library_users):
    """A class path with `loaders.Definer`, and what `OddClasses` and `OddLoops` write."""
    folder = tmp_path_factory.mktemp("odd")
    for writer in ("OddClasses", "OddLoops"):
        run_java("-cp", class_path(library_users, libraries / "asm.jar"), writer, folder)
    return class_path(folder, programs)


@pytest.fixture
def profiled(tmp_path, jdk):
    """`run_profiled` on each JDK."""
    return partial(run_profiled, tmp_path, jdk)


@pytest.fixture
def unharmed(profiled, jdk, tmp_path):
    """`profiled`, for a program that must print just what it prints without the agent."""

    def run(*arguments, **options):
        plain = run_java(*arguments, jdk=jdk, cwd=tmp_path)
        outcome = profiled(*arguments, **options)
        assert (outcome.stdout, outcome.stderr) == (plain.stdout, plain.stderr)
        return outcome

    return run
