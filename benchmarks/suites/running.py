"""Runs one suite's test classes on any copy of its library."""

import os
import re
import zipfile
from collections.abc import Sequence
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

from benchmarks.fetching import compiled, fetch
from benchmarks.jvms import Jvm
from benchmarks.processes import run
from benchmarks.suites.catalogue import Suite
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.names import binary_name

_TIME_LIMIT = 1800
_FLAGS = (
    "-Xmx1g",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    *(
        f"--add-opens=java.base/java.{each}=ALL-UNNAMED"
        for each in ("lang", "lang.reflect", "util")
    ),
    "--add-opens=java.base/java.time=ALL-UNNAMED",
    "--add-opens=java.base/java.time.chrono=ALL-UNNAMED",
)


@dataclass(frozen=True)
class Ending:
    """`status` names the class of the exception, if there is one."""

    status: str
    message: str


Results = dict[str, Ending]


class Runner:
    """`others` are the jars beside the `library`: its tests, and what those need."""

    def __init__(self, suite: Suite, jvm: Jvm, folder: Path):
        self._jvm, self.folder = jvm, folder.resolve()
        jars = fetch(suite.coordinates, self.folder / "jars", transitive=True)
        self.library, tests = jars.pop(suite.name), jars[f"{suite.name}-tests"]
        self.others = list(jars.values())
        source = Path(__file__).with_name("Suite.java")
        self._tool = compiled(source, self.folder / "tool", _joined(self.others))
        with open_class_path([tests]) as classes:
            names = (binary_name(info.name) for info in classes.input_classes if info.is_concrete)
            self.classes = sorted(
                name
                for name in names
                if re.fullmatch(r"[^$]*Test", name)
                if not re.search(suite.left_out, name)
            )
        # Some tests read their data from the project's source tree.
        with zipfile.ZipFile(tests) as archive:
            data = [name for name in archive.namelist() if not name.endswith(".class")]
            archive.extractall(self.folder / "src" / "test" / "resources", data)

    def run(self, name: str, library: Path, classes: Sequence[str], *flags: str) -> Results:
        """The results are also left in a file of that `name`."""
        listing, results = self.folder / "classes.txt", self.folder / f"{name}.tsv"
        listing.write_text("".join(f"{each}\n" for each in classes))
        class_path = _joined([self._tool, library, *self.others])
        java = (str(self._jvm.home / "bin" / "java"), *_FLAGS, *flags, "-cp", class_path)
        with chdir(self.folder):
            run([*java, "Suite", listing, results], _TIME_LIMIT)
        rows = (line.split("\t") for line in results.read_text().splitlines())
        return {test: Ending(status, message) for test, status, message in rows}


def _joined(paths: Sequence[Path]) -> str:
    return os.pathsep.join(map(str, paths))
