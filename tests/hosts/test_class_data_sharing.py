"""The output works with the JVM's archives of classes, made as docs/builds.md says."""

import re
import shutil

import pytest

import jextant
from jextant import record
from tests.hosts.support import QUICK, REWRITTEN, rewritten
from tests.support.docs import example, run_shell
from tests.support.jvm import JDKS, class_path, java_command
from tests.support.programs import entries
from tests.support.zips import write_zip

pytestmark = pytest.mark.slow

CLASSES = {method.rpartition(".")[0] for method in REWRITTEN}
KINDS = {"A dynamic archive": 17, "A static archive": 17, "An AOT cache": 25}
CASES = [(kind, release) for kind, since in KINDS.items() for release in JDKS if release >= since]


@pytest.fixture(scope="module")
def specialized(packaged, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shared")
    app, lib = packaged / "app.jar", packaged / "lib"
    command = java_command(*QUICK, "-cp", class_path(app, lib / "*"), "app.Main")
    profile = record(command, folder / "app.jxp", exact=True).profile
    result = jextant.specialize([app, lib], profile, folder / "out", db=None)
    assert rewritten(result) == REWRITTEN
    return result.output


def commands(kind):
    lines = example("builds.md", kind, "sh").replace("com.example.Main", "app.Main")
    return lines.replace("java ", f"java -Xmx256m {' '.join(QUICK)} ").splitlines()


def run_logged(line, folder, jdk):
    """What the program printed, and which of the rewritten classes came from an archive."""
    logged = line.replace("java ", "java -Xlog:disable -Xlog:class+load:file=loads.log ")
    output = run_shell(logged, folder, jdk)
    shared = re.findall(r"(\S+) source: shared objects file", (folder / "loads.log").read_text())
    return output, CLASSES.intersection(shared)


def plain_output(folder, jdk):
    return run_shell("java -Xmx256m -cp 'app.jar:lib/*' app.Main", folder, jdk)


@pytest.mark.parametrize(("kind", "release"), CASES)
def test_rewritten_classes_load_from_the_archive(packaged, specialized, tmp_path, kind, release):
    folder, jdk = shutil.copytree(specialized, tmp_path / "deployed"), JDKS[release]
    *preparing, start = commands(kind)
    for line in preparing:
        run_shell(line, folder, jdk)

    assert run_logged(start, folder, jdk) == (plain_output(packaged, jdk), CLASSES)


def test_a_cds_archive_of_the_originals_is_not_used(installed, specialized, jdk):
    preparing, start = commands("A dynamic archive")
    run_shell(preparing, installed, jdk)
    expected = plain_output(installed, jdk)
    shutil.copytree(specialized, installed, dirs_exist_ok=True)

    assert run_logged(start, installed, jdk) == (expected, set())


@pytest.mark.skipif(max(JDKS) < 25, reason="the AOT cache needs JDK 25")
def test_an_aot_cache_of_the_originals_hides_no_difference(installed):
    jdk = JDKS[max(JDKS)]
    run_shell(commands("An AOT cache")[0], installed, jdk)
    main = entries("app.jar")["app/Main.class"].replace(b"sealed", b"broken")
    write_zip(installed / "out/app.jar", entries("app.jar") | {"app/Main.class": main})
    start = (*QUICK, "-XX:AOTCache=app.aot", "-cp", class_path("app.jar", "lib/*"), "app.Main")

    result = jextant.compare("out", java_command(*start, jdk=jdk), runs=1, db=None)

    assert result.outcome == "different"
