"""The same jars and profile give the same bytes, whatever the process that specializes them."""

import os
import shutil
import subprocess
import sys

import pytest

from benchmarks.harness.jvms import choose_jvms
from benchmarks.harness.programs import PROGRAMS, build, published_jars
from benchmarks.harness.workspace import Workspace
from tests.support.jvm import JDKS, javac
from tests.support.programs import CASES, COMMON, guards_in, pack, train
from tests.support.zips import read_tree, write_zip

SURROUNDINGS = [
    {"PYTHONHASHSEED": "1", "TZ": "Pacific/Kiritimati", "LC_ALL": "C"},
    {"PYTHONHASHSEED": "2", "TZ": "America/Adak", "LC_ALL": "C.UTF-8", "PYTHONMALLOC": "malloc"},
]


def specialize_twice(inputs, profile, folder, *options):
    """The second run has its own copies of the files, other paths to them, and the newest JDK.

    Its allocator also differs, since objects that compare by identity are hashed by address.
    """
    elsewhere = folder / "else where"
    elsewhere.mkdir()
    moved = [shutil.copy(file, elsewhere / file.name).name for file in (*inputs, profile)]
    runs = [(folder, [*inputs, profile], "a"), (elsewhere, moved, folder / "b/c")]
    homes = [JDKS[min(JDKS)], JDKS[max(JDKS)]]
    for (cwd, (*jars, jxp), output), variables, home in zip(runs, SURROUNDINGS, homes, strict=True):
        line = ["specialize", *jars, "--profile", jxp, "-o", output, *options]
        environment = os.environ | variables | {"JAVA_HOME": str(home)}
        subprocess.run(
            [sys.executable, "-m", "jextant", *line],
            cwd=cwd,
            env=environment,
            check=True,
            timeout=600,
        )
    assert read_tree(folder / "a") == read_tree(folder / "b/c")
    return folder / "a"


def test_a_war_with_clones_across_its_jars(tmp_path):
    sources = [CASES / "Chains.java", CASES / "Chains/lib/Folds.java", *COMMON]
    classes = javac(sources, tmp_path / "classes")
    jars = pack(
        classes, lambda name: "lib" if name.startswith("lib/") else "app", tmp_path
    ).values()
    profile = train("Chains", jars, tmp_path).profile
    libraries = {f"WEB-INF/lib/{jar.name}": jar.read_bytes() for jar in jars}

    output = specialize_twice([write_zip(tmp_path / "app.war", libraries)], profile, tmp_path)

    assert len({guard["class"] for guard in guards_in(output / "app.war")}) > 2


@pytest.mark.slow
def test_a_real_program(tmp_path):
    program, workspace = PROGRAMS["h2"], Workspace(tmp_path)
    build([program])
    workspace.profile(program).parent.mkdir()
    workspace.train(program, choose_jvms([])[0])

    output = specialize_twice(published_jars(program), workspace.profile(program), tmp_path)

    assert sum(len(guards_in(jar)) for jar in output.glob("*.jar")) > 10
