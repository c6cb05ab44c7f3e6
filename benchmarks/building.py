"""Compiles the drivers and fetches their libraries, with Maven."""

import fcntl
import hashlib
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from benchmarks.catalogue import Program
from benchmarks.processes import run
from jextant_bytecode.archives import open_archive, write_archive

SOURCES = Path(__file__).resolve().parent / "programs"
BUILD = SOURCES.parents[1] / "build" / "benchmarks"


@contextmanager
def taking_turns(task: str) -> Iterator[None]:
    """Tests run in several processes, and two builds or downloads of one file would collide."""
    BUILD.mkdir(parents=True, exist_ok=True)
    with (BUILD / f".{task}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def keep_current(recipe: Path, text: str, follow: Callable[[], object]) -> None:
    """Unless its folder was made from `text`: empties that, writes the recipe, calls `follow`."""
    done = recipe.with_suffix(".done")
    if not done.is_file() or done.read_text(encoding="utf-8") != text:
        shutil.rmtree(recipe.parent, ignore_errors=True)
        recipe.parent.mkdir(parents=True)
        recipe.write_text(text, encoding="utf-8")
        follow()
        recipe.replace(done)


@taking_turns("build")
def build(programs: Sequence[Program]) -> None:
    """Builds those of the programs whose sources have changed since their last build."""
    stale = [program for program in programs if not _is_current(program)]
    if not stale:
        return
    for program in stale:
        # Maven would leave the jar of an earlier version beside the new one.
        shutil.rmtree(_maven_folder(program), ignore_errors=True)
        shutil.rmtree(_unsigned_folder(program), ignore_errors=True)
    modules = ",".join(program.name for program in stale)
    maven(SOURCES / "pom.xml", "--projects", modules, "--also-make", "package")
    for program in stale:
        for published, unsigned in zip(
            published_jars(program), original_jars(program), strict=True
        ):
            with open_archive(published) as archive:
                write_archive(archive, unsigned, {}, {}, strip_signatures=True)
        _stamp(program).write_text(_source_digest(program))


@taking_turns("maven")
def maven(pom: Path, *arguments: str) -> None:
    run(["mvn", "--batch-mode", "--quiet", "--file", pom, *arguments])


def published_jars(program: Program) -> list[Path]:
    """The driver, then its libraries as Maven Central has them: some are signed."""
    folder = _maven_folder(program)
    return [folder / f"{program.name}-driver.jar", *sorted(folder.glob("dependency/*.jar"))]


def original_jars(program: Program) -> list[Path]:
    """The same jars unsigned, as the specialized ones are: checking signatures takes time."""
    return [_unsigned_folder(program) / jar.name for jar in published_jars(program)]


def _maven_folder(program: Program) -> Path:
    return BUILD / "maven" / program.name


def _unsigned_folder(program: Program) -> Path:
    return BUILD / "original" / program.name


def _stamp(program: Program) -> Path:
    return _unsigned_folder(program) / "sources.sha256"


def _is_current(program: Program) -> bool:
    files = [_stamp(program), *published_jars(program), *original_jars(program)]
    if not all(file.is_file() for file in files):
        return False
    return _stamp(program).read_text() == _source_digest(program)


def _source_digest(program: Program) -> str:
    digest = hashlib.sha256((SOURCES / "pom.xml").read_bytes())
    for module in ("runner", program.name):
        for file in sorted(filter(Path.is_file, (SOURCES / module).rglob("*"))):
            digest.update(bytes(file.relative_to(SOURCES)) + file.read_bytes())
    return digest.hexdigest()
