"""The recipes of docs/builds.md, from the page's own text."""

import shutil
from pathlib import Path

import pytest

from tests.support.docs import example, run_shell
from tests.support.programs import guards_in

pytestmark = pytest.mark.slow

LIBRARY = "commonmark-0.27.1.jar"


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(Path(__file__).with_name("built"), tmp_path / "my app")


def follow(heading, project, **variables):
    """The second command records the original, and the last one runs the copies."""
    lines = example("builds.md", heading, "sh").splitlines()
    _, original, _, specialized = (run_shell(line, project, **variables) for line in lines)
    assert specialized == original != ""


def test_the_maven_recipe(project):
    pom, recipe = project / "pom.xml", example("builds.md", "## Maven", "xml")
    pom.write_text(pom.read_text().replace("</project>", recipe + "</project>"))

    follow("## Maven", project, MAVEN_OPTS="-Xmx256m -XX:TieredStopAtLevel=1")

    assert guards_in(project / "target/specialized/lib" / LIBRARY)
    assert not guards_in(project / "target/lib" / LIBRARY)
