"""Keeps the store up to date with the profiles that the dashboard follows."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import file_stamp
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.monitoring.follower import Follower
from jextant_profiler.store import open_store
from jextant_profiler.store.profiles import import_profiles

Warn = Callable[[Iterable[str]], None]

_PAUSE_SECONDS = 1.0
_LONGEST_PAUSE = 30.0
# Pausing so many times as long as a round took keeps a large profile from filling a core,
# here or in a JVM that is asked to save it.
_PAUSE_PER_WORK = 4


class DataSource:
    """The database and its follower. `followed` has run ids, and `problems` what was skipped."""

    def __init__(self, db: Path, follower: Follower | None = None):
        self.db, self.follower = db, follower
        self.followed: frozenset[int] = frozenset()
        self.problems: tuple[str, ...] = ()
        self.has_ended = False
        self._waiting: dict[Path, None] = {}

    def revision(self) -> str:
        """A text that changes whenever any page may have changed."""
        stamp = file_stamp(self.db)
        return f"{hash((stamp, self.followed, self.problems, self.has_ended)) % 2**64:x}"

    def refresh(self, progress: Progress = silent) -> None:
        """Imports the changed files. One that fails, as on a full disk, is tried again."""
        if self.follower is None:
            return
        # Asked first, so that a JVM's last save is read by the time that it is said to have ended.
        has_ended = self.follower.has_ended()
        self._waiting |= dict.fromkeys(self.follower.refresh())
        files, problems = list(self._waiting), list(self.follower.problems)
        for done, file in enumerate(files):
            progress("Reading profiles", done, len(files))
            try:
                if file.exists():
                    with open_store(self.db) as db:
                        import_profiles(db, [file])
                del self._waiting[file]
            except InputError as error:
                problems.append(str(error))
        self.followed = frozenset(run.id for run in self.follower.runs)
        self.problems = tuple(dict.fromkeys(problems))
        self.has_ended = has_ended


def migrate(db: Path) -> None:
    """Migrates an older database. One that is up to date is only read."""
    if db.exists() and (db.is_dir() or db.stat().st_size):
        with open_store(db, create=False):
            pass


@contextmanager
def refreshing(source: DataSource, warn: Warn) -> Iterator[None]:
    """Keeps the source up to date during the block, and reports each problem as it appears."""
    ending = threading.Event()

    def work() -> None:
        pause = _PAUSE_SECONDS
        while not ending.wait(pause):
            start, known = time.monotonic(), source.problems
            try:
                source.refresh()
            except Exception as error:
                # Pages that silently stopped changing would pass for a healthy service.
                source.problems = (f"the profiles cannot be followed: {error!r}",)
            warn(problem for problem in source.problems if problem not in known)
            pause = min(
                max(_PAUSE_SECONDS, _PAUSE_PER_WORK * (time.monotonic() - start)), _LONGEST_PAUSE
            )

    warn(source.problems)
    thread = threading.Thread(target=work, name="jextant-follower", daemon=True)
    thread.start()
    try:
        yield
    finally:
        ending.set()
        thread.join()
