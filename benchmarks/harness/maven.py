"""Runs Maven, fetches jars by their coordinates, and keeps what is built from them up to date."""

import fcntl
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from benchmarks.harness.processes import run

ROOT = Path(__file__).resolve().parents[1]
RESOURCES = ROOT / "resources"
BUILD = ROOT.parent / "build" / "benchmarks"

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


@contextmanager
def locked(task: str) -> Iterator[None]:
    """Tests run in several processes, and two builds or downloads of one file would collide."""
    BUILD.mkdir(parents=True, exist_ok=True)
    with (BUILD / f".{task}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def keep_current(recipe: Path, text: str, build: Callable[[], object]) -> None:
    """Rebuilds the folder of `recipe`, a file that holds `text`, if that text has changed."""
    done = recipe.with_suffix(".done")
    if not done.is_file() or done.read_text(encoding="utf-8") != text:
        shutil.rmtree(recipe.parent, ignore_errors=True)
        recipe.parent.mkdir(parents=True)
        recipe.write_text(text, encoding="utf-8")
        build()
        recipe.replace(done)


@locked("maven")
def maven(pom: Path, *arguments: str) -> None:
    run(["mvn", "--batch-mode", "--quiet", "--file", pom, *arguments])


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
