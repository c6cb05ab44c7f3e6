"""Runs the program in app/ beside a tool, as it is and specialized. Each run is made only once."""

import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

import jextant
from jextant import record
from tests.support.jvm import DEFAULT_JDK, TIMEOUT, class_path, java_command

QUICK = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")

# The methods of the round that have a hot call, and those that have a slow type test.
CALLING = {"single", "batch", "quote", "total", "rounded", "refund", "writeOff", "declare", "bill"}
TESTING = {"tracks", "sorts"}


@dataclass(frozen=True)
class Launch:
    """A command line without the program's jar, which goes between `front` and `behind`."""

    main: str = "post.Round"
    arguments: tuple = ()
    options: tuple = ()
    front: tuple = ()
    behind: tuple = ()
    jdk: Path = DEFAULT_JDK

    def command(self, jar):
        path = class_path(*self.front, jar, *self.behind)
        words = (*QUICK, *self.options, "-cp", path, self.main, *self.arguments)
        return java_command(*words, jdk=self.jdk)

    def but(self, **changes):
        return replace(self, **changes)


@dataclass(frozen=True)
class Plan:
    """How the copy is made. If `seen`, the tool under test ran while the profile was recorded."""

    seen: bool
    target: str

    def __str__(self):
        return f"{'seen' if self.seen else 'unseen'}-{self.target}"


def plans(*slow, without=None):
    """Runs a test for each plan. Those that `slow` names, as in `seen-c1`, are marked so."""
    every = (Plan(seen, target) for seen in (False, True) for target in ("c2", "c1"))
    cases = [
        pytest.param(plan, id=str(plan), marks=[pytest.mark.slow] if str(plan) in slow else [])
        for plan in every
        if str(plan) != without
    ]
    return pytest.mark.parametrize("plan", cases)


def for_pointcuts_that_see_clones(plan):
    """A documented difference: such a weaver must be in the profile, or `--no-clones` given."""
    return {} if plan.seen else {"clones": False}


def rewritten(result):
    """The names of the methods in which a call was rewritten, or a type test got a fast path."""
    calls = {each.site.method.name for each in result.rewrites}
    return calls | {each.method.name for each in result.shortcuts}


def about(report, topic):
    """The lines of a report whose label begins with the word `topic`, by the rest of the label."""
    labels = {label: label.partition(" ") for label in report}
    return {rest: report[label] for label, (word, _, rest) in labels.items() if word == topic}


def counts(report, topic):
    """How often the events of a topic came, as tools/Tally.java prints them."""
    return {event: int(value.split()[0]) for event, value in about(report, topic).items()}


class Stage:
    """`app` is the program's jar, `tools` that of tools/, and `lib` the folder of the libraries."""

    def __init__(self, app, tools, lib, folder):
        self.app, self.tools, self.lib, self.folder = app, tools, lib, folder
        self._reports, self._profiles, self._copies = {}, {}, {}

    def jars(self, *patterns):
        """The tools' jar, and the libraries whose names match."""
        found = (jar for pattern in patterns for jar in sorted(self.lib.glob(f"{pattern}.jar")))
        return (self.tools, *found)

    def agent(self, name):
        return f"-javaagent:{self.lib / name}.jar"

    def run(self, launch, jar=None):
        """The report of a run: its lines of the form `label: value`."""
        command = tuple(launch.command(jar or self.app))
        if command not in self._reports:
            options = {"capture_output": True, "text": True, "timeout": TIMEOUT}
            self._reports[command] = subprocess.run(command, cwd=self.folder, **options)
        done = self._reports[command]
        assert done.returncode == 0, done.stdout + done.stderr
        return dict(line.split(": ", 1) for line in done.stdout.splitlines())

    def profile(self, launch):
        if launch not in self._profiles:
            file = self.folder / f"{len(self._profiles)}.jxp"
            done = record(launch.command(self.app), file, exact=True)
            assert done.exit_code == 0
            self._profiles[launch] = file
        return self._profiles[launch]

    def specialize(self, recorded, *more_inputs, **options):
        """Specializes the program for the profile of the launch `recorded`."""
        key = (recorded, more_inputs, *sorted(options.items()))
        if key not in self._copies:
            inputs, output = [self.app, *more_inputs], self.folder / f"out{len(self._copies)}"
            result = jextant.specialize(inputs, self.profile(recorded), output, db=None, **options)
            assert not result.faulty
            self._copies[key] = result
        return self._copies[key]

    def copy(self, launch, plan, **options):
        """The jar that default settings give, with all hot methods rewritten."""
        result = self.specialize(launch if plan.seen else Launch(), target=plan.target, **options)
        assert rewritten(result) >= CALLING | TESTING
        return result.files[0]

    def compare(self, launch, plan, **options):
        """The reports of the original and of the copy."""
        return self.run(launch), self.run(launch, self.copy(launch, plan, **options))
