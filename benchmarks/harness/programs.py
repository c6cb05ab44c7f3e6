"""The benchmark programs, and their jars. Each is a Maven module of its name under programs/."""

import hashlib
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from benchmarks.harness.maven import BUILD, ROOT, locked, maven
from jextant_bytecode.archives import open_archive, write_archive

SOURCES = ROOT / "programs"
MAIN = "benchmarks.runner.Main"
TRAINING_SEED = 1
MEASURING_SEED = 2


class Group(StrEnum):
    KERNELS = "kernels"
    REAL = "real programs"


@dataclass(frozen=True)
class Program:
    """`iterations` make a plain run last a few seconds.

    `warm_up_limit` is in seconds, for three JVMs that take turns on two cores. A loop kernel
    makes its hot calls on objects that stay the same throughout a loop.
    """

    name: str
    group: Group
    iterations: int
    warm_up_limit: float
    is_loop_kernel: bool = False


PROGRAMS = {
    program.name: program
    for program in (
        Program("strategies", Group.KERNELS, iterations=120, warm_up_limit=8, is_loop_kernel=True),
        Program("interpreter", Group.KERNELS, iterations=120, warm_up_limit=8),
        Program("template", Group.KERNELS, iterations=120, warm_up_limit=8, is_loop_kernel=True),
        Program("h2", Group.REAL, iterations=120, warm_up_limit=50),
        Program("saxon", Group.REAL, iterations=80, warm_up_limit=45),
        Program("jackson", Group.REAL, iterations=150, warm_up_limit=20),
        Program("rhino", Group.REAL, iterations=100, warm_up_limit=40),
        Program("ecj", Group.REAL, iterations=40, warm_up_limit=100),
        Program("antlr", Group.REAL, iterations=250, warm_up_limit=15),
        Program("commonmark", Group.REAL, iterations=100, warm_up_limit=25),
        Program("scala", Group.REAL, iterations=250, warm_up_limit=12),
    )
}
REAL_PROGRAMS = [name for name, program in PROGRAMS.items() if program.group is Group.REAL]
_GROUPS = {"kernels": Group.KERNELS, "real": Group.REAL}
PROGRAM_NAMES = [*PROGRAMS, *_GROUPS]


def chosen_programs(names: Sequence[str]) -> list[Program]:
    """Each name is that of a program or of a group. With none: all programs."""
    groups = [_GROUPS.get(name) for name in names] or list(Group)
    return [p for p in PROGRAMS.values() if p.name in names or p.group in groups]


def build_real(names: Sequence[str]) -> list[Program]:
    """Builds and returns those that are named, or else all real programs."""
    programs = chosen_programs(names or REAL_PROGRAMS)
    build(programs)
    return programs


@locked("build")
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
