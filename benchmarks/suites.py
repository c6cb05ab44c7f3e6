"""Runs the test suites of other projects on their original and specialized jars.

Half of a suite trains the profile. The target is that no test ends differently.
"""

import re
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import chdir
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated

import jextant
from benchmarks.harness.jvms import PORTABLE, Jvm, choose_jvm, class_path
from benchmarks.harness.maven import BUILD, RESOURCES, fetch
from benchmarks.harness.options import Jdk, Modes, Output, names
from benchmarks.harness.processes import run
from benchmarks.harness.results import Results, say
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.names import binary_name

# Before a difference counts, each side gets these further chances to end otherwise.
_REPEATS = 2
_TIME_LIMIT = 1800
_OPENED = ("lang", "lang.reflect", "util", "time", "time.chrono")
_FLAGS = (
    "-Xmx1g",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    *(f"--add-opens=java.base/java.{each}=ALL-UNNAMED" for each in _OPENED),
)
JUNIT = (
    "org.junit.platform:junit-platform-launcher:1.11.4",
    "org.junit.jupiter:junit-jupiter-engine:5.11.4",
    "org.junit.jupiter:junit-jupiter-params:5.11.4",
    "org.junit.vintage:junit-vintage-engine:5.11.4",
)


@dataclass(frozen=True)
class Suite:
    """`library` has a jar of tests beside it, which `needs` further ones.

    `left_out` matches test classes that are slow, measure time or name a host.
    """

    library: str
    package: str
    needs: tuple[str, ...] = ()
    left_out: str = "(?!)"

    @property
    def name(self) -> str:
        return self.library.split(":")[1]

    @property
    def coordinates(self) -> list[str]:
        return [self.library, f"{self.library}:tests", *JUNIT, *self.needs]


_LANG = "org.apache.commons:commons-lang3:3.17.0"
_EASY_MOCK = "org.easymock:easymock:5.4.0"

SUITES = {
    each.name: each
    for each in (
        Suite(
            "org.apache.commons:commons-collections4:4.4",
            "org.apache.commons.collections4",
            (_LANG, _EASY_MOCK),
        ),
        Suite(
            _LANG,
            "org.apache.commons.lang3",
            (
                _EASY_MOCK,
                "org.apache.commons:commons-text:1.12.0",
                "org.junit-pioneer:junit-pioneer:1.9.1",
                "org.hamcrest:hamcrest:3.0",
            ),
            left_out="jmh_generated|HashSetvBitSet|ClassLoaderUtils|Concurrency|LockingVisitors"
            "|StopWatch|DurationFormatUtils|ExtendedMessageFormat|FastDateParser",
        ),
        Suite(
            "commons-codec:commons-codec:1.17.1",
            "org.apache.commons.codec",
            (_LANG, "commons-io:commons-io:2.16.1", "org.hamcrest:hamcrest:3.0"),
            left_out="Perf|MessageDigestAlgorithms|XXHash32Test",
        ),
    )
}


@dataclass(frozen=True, kw_only=True)
class Options:
    suites: Annotated[list[str], names("SUITE", SUITES)]
    jdk: Jdk = None
    mode: Modes
    output: Output = BUILD / "suites"


@dataclass(frozen=True)
class Ending:
    """`status` names the class of the exception, if there is one."""

    status: str
    message: str


# How each test of one run ended.
Endings = dict[str, Ending]
_NOT_RUN = Ending("NOT RUN", "")


@dataclass(frozen=True)
class Differences:
    """A description for each test. An `unsteady` one is flaky: the sides agree in some runs."""

    different: Mapping[str, str]
    unsteady: Mapping[str, str]


def measure(options: Options, results: Results) -> None:
    jvm = choose_jvm(options.jdk)
    header = ["Suite", "Setting", "Tests", "Passed by the original", "Rewritten sites", "Executed"]
    rows = results.add_table("Test suites", [*header, "Different"])
    for suite in (SUITES[name] for name in options.suites or SUITES):
        results.begin(f"{suite.name}: training, and running the original")
        runner = Runner(suite, jvm, options.output / suite.name)
        profile = runner.record("training", runner.library, runner.classes[::2], "sampled")
        originals = [runner.run("original", runner.library, runner.classes)]
        passed = sum(each.status == "SUCCESSFUL" for each in originals[0].values())
        for mode, stress in product(options.mode, (False, True)):
            setting = mode + "-stress" * stress
            results.begin(f"{suite.name}: {setting}")
            output = runner.folder / setting
            result = jextant.specialize(
                runner.library, profile, output, classpath=runner.others, stress=stress, **mode.api
            )
            found = runner.compare(setting, result.files[0], originals)
            executed = runner.executed_guards(result.files[0]) if result.rewrites else 0
            counts = (len(originals[0]), passed, len(result.rewrites), executed)
            rows.append([suite.library, setting, *counts, len(found.different)])
            results.add_misses(f"{setting}: {test}: {why}" for test, why in found.different.items())
            for kind, tests in vars(found).items():
                for test, why in tests.items():
                    say(f"{kind}, {setting}: {test}: {why}")


class Runner:
    """Runs one suite's test classes on any copy of its library.

    `others` are the jars beside the `library`: its tests, and what those need.
    """

    def __init__(self, suite: Suite, jvm: Jvm, folder: Path):
        self._suite, self._jvm, self.folder = suite, jvm, folder.resolve()
        jars = fetch(suite.coordinates, self.folder / "jars", transitive=True)
        self.library, tests = jars.pop(suite.name), jars[f"{suite.name}-tests"]
        self.others = list(jars.values())
        self._tool = self.folder / "tool"
        choose_jvm().compile([RESOURCES / "Suite.java"], self._tool, PORTABLE, against=self.others)
        with open_class_path([tests]) as classes:
            found = (binary_name(info.name) for info in classes.input_classes if info.is_concrete)
            self.classes = sorted(
                name
                for name in found
                if re.fullmatch(r"[^$]*Test", name)
                if not re.search(suite.left_out, name)
            )
        # Some tests read their data from the project's source tree.
        with zipfile.ZipFile(tests) as archive:
            data = [name for name in archive.namelist() if not name.endswith(".class")]
            archive.extractall(self.folder / "src" / "test" / "resources", data)

    def run(self, name: str, library: Path, classes: Sequence[str], *flags: str) -> Endings:
        """The results are also left in a file of that `name`."""
        listing, results = self.folder / "classes.txt", self.folder / f"{name}.tsv"
        listing.write_text("".join(f"{each}\n" for each in classes))
        jars = class_path([self._tool, library, *self.others])
        with chdir(self.folder):
            run(
                [self._jvm.java, *_FLAGS, *flags, "-cp", jars, "Suite", listing, results],
                _TIME_LIMIT,
            )
        rows = (line.split("\t") for line in results.read_text().splitlines())
        return {test: Ending(status, message) for test, status, message in rows}

    def record(self, name: str, library: Path, classes: Sequence[str], mode: str) -> Path:
        """Runs the classes under the agent, and returns the profile."""
        profile = self.folder / f"{name}.jxp"
        profile.unlink(missing_ok=True)
        options = f"destfile={profile},mode={mode},includes={self._suite.package}.*"
        self.run(name, library, classes, f"-javaagent:{jextant.agent_path()}={options}")
        return profile

    def compare(self, name: str, copy: Path, originals: list[Endings]) -> Differences:
        """Runs the whole suite on the copy. Any further run of the original joins `originals`."""
        runs = []
        for attempt in range(1 + _REPEATS):
            if attempt == len(originals):
                originals.append(self.run("original", self.library, self.classes))
            runs.append(self.run(name, copy, self.classes))
            if not (found := judge(originals, runs)).different:
                break
        return found

    def executed_guards(self, copy: Path) -> int:
        """Counts the guards that sent a call to new code. Each has one rewritten site or more.

        This takes a run of its own, so that the one that is compared has no agent.
        """
        profile = self.record("guards", copy, self.classes, "guards")
        return sum(guard.hits > 0 for guard in jextant.monitor(profile, db=None).guards)


def judge(originals: Sequence[Endings], specialized: Sequence[Endings]) -> Differences:
    different, unsteady = {}, {}
    for test in sorted(set().union(*originals, *specialized)):
        before, after = (
            {(ending := run.get(test, _NOT_RUN)).status: ending.message for run in side}
            for side in (originals, specialized)
        )
        if after.keys() == before.keys() and len(before) == 1:
            continue
        endings = f"{_words(before)} became {_words(after)}"
        if before.keys() & after.keys():
            unsteady[test] = endings
        else:
            different[test] = endings
    return Differences(different, unsteady)


def _words(endings: Mapping[str, str]) -> str:
    return " or ".join(f"{status} {message}".strip() for status, message in endings.items())
