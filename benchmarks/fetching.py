"""Fetches jars by their coordinates, with Maven, and compiles a Java tool against them."""

from collections.abc import Sequence
from pathlib import Path

from benchmarks.building import keep_current, maven
from benchmarks.jvms import choose_jvms
from benchmarks.processes import run

_POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>jextant.benchmarks</groupId><artifactId>jars</artifactId><version>1</version>
  <packaging>pom</packaging>
  <dependencies>{}</dependencies>
</project>
"""
_PARTS = ("groupId", "artifactId", "version", "classifier")
_ALONE = (
    "<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>"
)
_COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"


def fetch(coordinates: Sequence[str], folder: Path, *, transitive: bool) -> dict[str, Path]:
    """Each is `group:artifact:version[:classifier]`. Returns the jars by artifact[-classifier]."""
    dependencies = (
        "".join(
            f"<{tag}>{text}</{tag}>" for tag, text in zip(_PARTS, each.split(":"), strict=False)
        )
        + ("" if transitive else _ALONE)
        for each in coordinates
    )
    text = _POM.format("".join(f"<dependency>{each}</dependency>" for each in dependencies))
    pom = folder / "pom.xml"
    options = (f"-DoutputDirectory={folder.resolve()}", "-Dmdep.stripVersion=true")
    keep_current(pom, text, lambda: maven(pom, _COPY, *options))
    return {jar.stem: jar for jar in sorted(folder.glob("*.jar"))}


def compiled(source: Path, folder: Path, class_path: str = "") -> Path:
    javac = choose_jvms([])[0].home / "bin" / "javac"
    run([javac, "--release", "17", "-proc:none", "-cp", class_path, "-d", folder, source])
    return folder
