"""The JDKs under test, and the commands that compile and run Java on one."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from benchmarks.harness.processes import BenchmarkError, run
from benchmarks.harness.programs import MAIN, MEASURING_SEED, TRAINING_SEED, Program, original_jars
from jextant_bytecode.jdk import OLDEST_RELEASE, find_jdk

_INSTALLED = (
    (Path("/usr/lib/jvm"), "*/release"),
    (Path("/Library/Java/JavaVirtualMachines"), "*/Contents/Home/release"),
)
# The serial collector does nothing while its JVM waits for a turn. The JIT keeps its defaults.
_FLAGS = ("-Xms256m", "-Xmx256m", "-XX:+UseSerialGC")
_C1_ONLY = ("-XX:TieredStopAtLevel=1",)
_JAVAC_FLAGS = ("-J-Xmx512m", "-J-XX:TieredStopAtLevel=1", "-proc:none")
# For javac, where any of the JDKs may run the classes.
PORTABLE = f"--release={OLDEST_RELEASE}"

Iterations = int | Literal["turns"]


@dataclass(frozen=True)
class Jvm:
    home: Path
    release: int
    version: str
    is_c1_only: bool = False

    def __str__(self) -> str:
        return f"JDK {self.release}"

    @property
    def java(self) -> str:
        return str(self.home / "bin" / "java")

    def command(
        self,
        program: Program,
        jars: Sequence[Path],
        seed: int,
        iterations: Iterations,
        flags: Sequence[str] = (),
    ) -> list[str]:
        java = [self.java, *_FLAGS, *_C1_ONLY * self.is_c1_only, *flags]
        return [*java, "-cp", class_path(jars), MAIN, program.name, str(seed), str(iterations)]

    def original(self, program: Program, iterations: int, seed: int = MEASURING_SEED) -> list[str]:
        return self.command(program, original_jars(program), seed, iterations)

    def training_command(self, program: Program) -> list[str]:
        return self.original(program, program.iterations, TRAINING_SEED)

    def compile(
        self, sources: Iterable[Path], folder: Path, *options: str, against: Iterable[Path] = ()
    ) -> Path:
        """Returns the `folder`, which then has the classes."""
        javac = [str(self.home / "bin" / "javac"), *_JAVAC_FLAGS, *options]
        run([*javac, "-cp", class_path(against), "-d", folder, *sources])
        return folder


def class_path(entries: Iterable[Path]) -> str:
    return os.pathsep.join(map(str, entries))


def choose_jvm(choice: str | None = None) -> Jvm:
    """The choice is a release number or a home. With none: the default JDK."""
    choice = choice or str(find_jdk().home)
    if choice.isdecimal():
        jvm = next((jvm for jvm in _installed() if jvm.release == int(choice)), None)
    else:
        jvm = _jvm_at(Path(choice))
    if jvm is None or jvm.release < OLDEST_RELEASE:
        raise BenchmarkError(f"{choice}: found no such JDK of release {OLDEST_RELEASE} or newer")
    return jvm


def choose_jvms(choices: Sequence[str]) -> list[Jvm]:
    """Each choice is a release number or a home. With none: the default JDK, and the newest."""
    if choices:
        chosen = [choose_jvm(choice) for choice in choices]
    else:
        installed = _installed()
        chosen = [installed[0], max(installed, key=lambda jvm: jvm.release)]
    jvms = list(dict.fromkeys(chosen))
    if len({jvm.release for jvm in jvms}) < len(jvms):
        raise BenchmarkError("results are kept by release, so choose one JDK of each")
    return jvms


def _installed() -> list[Jvm]:
    """The default JDK comes first."""
    homes = [file.parent for folder, pattern in _INSTALLED for file in sorted(folder.glob(pattern))]
    return [choose_jvm(), *filter(None, map(_jvm_at, homes))]


def _jvm_at(home: Path) -> Jvm | None:
    if not (home / "release").is_file() or not (home / "bin" / "java").is_file():
        return None
    text = (home / "release").read_text(encoding="utf-8", errors="replace")
    match = re.search(r'^JAVA_VERSION="((?:1\.)?(\d+)[^"]*)', text, re.MULTILINE)
    return Jvm(home.resolve(), int(match[2]), match[1]) if match else None
