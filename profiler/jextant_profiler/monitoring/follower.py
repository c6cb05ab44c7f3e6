"""Follows profiles as their JVMs save them: files, folders and globs, or a live process."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import file_stamp
from jextant_bytecode.progress import Progress
from jextant_profiler.jxp import find_profiles
from jextant_profiler.jxp.discovery import names_one_file
from jextant_profiler.jxp.envelope import ProfileError
from jextant_profiler.jxp.reader import read_tables
from jextant_profiler.jxp.table_sum import summed
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.jxp.to_objects import build_guards, build_loads, build_watched, run_of
from jextant_profiler.live.attachment import LONGEST_SECONDS
from jextant_profiler.live.control import Action, control
from jextant_profiler.live.process import Jvm, find_jvm
from jextant_profiler.live.token_file import has_control
from jextant_profiler.live.window import open_window
from jextant_profiler.monitoring.assessment import assess, monitored
from jextant_profiler.monitoring.result import Monitoring
from jextant_profiler.profile import Mode, Profile, Run

_POLL_SECONDS = 0.1

# Receives each run whole as it is read, with the path of its file.
RunListener = Callable[[Path, Header, Tables], object]


@dataclass(frozen=True)
class _File:
    """A followed file. `runs` are those of the last save that could be read."""

    stamp: object
    runs: tuple[Run, ...] = ()
    problem: str | None = None


@dataclass(frozen=True)
class _Process:
    """A JVM that saves to `profile`. With `has_control`, it does so when asked."""

    jvm: Jvm
    profile: Path
    has_control: bool


class Follower:
    """Reads profiles again when they change. One thread may `refresh`, while others read.

    `runs` has the latest save of each run, cut down to its guards, its watched sites and their
    classes' loads. `problems` names what cannot be read just now. A follower that `is_attached`
    has loaded the agent itself, so the counts began with it.
    """

    def __init__(self, given: Sequence[Path], listener: RunListener | None = None):
        self._given = given
        self._listener = listener
        self.process: _Process | None = None
        self.is_attached = False
        self._files: dict[Path, _File] = {}
        self._checked = {path: self._read(path, None) for path in filter(names_one_file, given)}
        if problem := next(filter(None, (f.problem for f in self._checked.values())), None):
            raise InputError(problem)
        self.runs: tuple[Run, ...] = ()
        self.problems: tuple[str, ...] = ()

    def has_ended(self) -> bool:
        return self.process is not None and not self.process.jvm.is_alive()

    def wait(self, seconds: float, progress: Progress) -> None:
        """Returns early if the process ends."""
        start = time.monotonic()
        while (elapsed := time.monotonic() - start) < seconds and not self.has_ended():
            progress("Counting", int(elapsed), math.ceil(seconds))
            time.sleep(min(_POLL_SECONDS, seconds - elapsed))

    def refresh(self) -> list[Path]:
        """Reads the files that are new or have changed, and returns those of them that are good."""
        problems: list[str] = []
        before, known = self._files, self._checked | self._files
        self._files = {path: self._read(path, known.get(path)) for path in self._find(problems)}
        self._checked = {}
        runs = (run for file in self._files.values() for run in file.runs)
        self.runs = tuple({r.id: r for r in sorted(runs, key=lambda run: run.saved)}.values())
        self.problems = (*problems, *(f.problem for f in self._files.values() if f.problem))
        return [p for p, f in self._files.items() if f is not before.get(p) and not f.problem]

    def assess(self) -> Monitoring:
        return assess(self.runs, self.problems)

    def _find(self, problems: list[str]) -> list[Path]:
        found: list[Path] = []
        for path in self._given:
            try:
                found += find_profiles([path])
            except InputError as error:
                problems.append(str(error))
        if process := self.process:
            found.append(process.profile)
            try:
                if process.has_control and process.jvm.is_alive():
                    control(process.jvm.pid, Action.DUMP)
            except InputError as error:
                problems.append(str(error))
        return found

    def _read(self, path: Path, known: _File | None) -> _File:
        stamp = file_stamp(path)
        if known and stamp and known.stamp == stamp:
            return known
        try:
            return _File(stamp, tuple(self._runs_in(path)))
        except ProfileError as error:
            return replace(known or _File(stamp), stamp=stamp, problem=str(error))

    def _runs_in(self, path: Path) -> Iterator[Run]:
        for header, tables in read_tables(path):
            if self._listener:
                self._listener(path, header, tables)
            yield run_of(header, _monitored(summed([tables])))


@contextmanager
def following(
    given: Sequence[Path] = (), pid: int | None = None, listener: RunListener | None = None
) -> Iterator[Follower]:
    """Yields a follower. A named file must be readable at once, but a folder may fill later.

    A process whose agent has live control is asked to save at each refresh. Any other gets the
    agent, in guards mode, until the block ends.
    """
    follower = Follower(given, listener)
    with ExitStack() as stack:
        if pid is not None and has_control(jvm := find_jvm(pid)):
            # Its recordings share their probes, so the oldest has all the counts.
            profile = control(pid, Action.STATUS).sessions[0].destfile
            follower.process = _Process(jvm, profile, has_control=True)
        elif pid is not None:
            window = stack.enter_context(open_window(pid, LONGEST_SECONDS, Mode.GUARDS))
            is_open = "no_control" not in window.started
            follower.process = _Process(jvm, window.profile, is_open)
            follower.is_attached = True
        yield follower


def _monitored(tables: Tables) -> Profile:
    loads = defaultdict(list)
    for load in build_loads(tables):
        loads[load.name].append(load)
    return monitored(build_guards(tables), build_watched(tables), loads.__getitem__)
