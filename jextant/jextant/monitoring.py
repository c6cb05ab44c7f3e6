"""The `monitor` command as functions. They raise `InputError` where the CLI exits with 2."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager

from jextant import arguments
from jextant.arguments import PathLike, Paths
from jextant.database import DEFAULT_DB, Store
from jextant.running import DEFAULT_DURATION
from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.live.attaching import parse_duration
from jextant_profiler.monitoring import Monitoring
from jextant_profiler.monitoring.following import Follower, following
from jextant_profiler.store.profiles import import_profiles

DEFAULT_INTERVAL = "2s"


def monitor(
    source: Paths | int,
    *,
    duration: str | float = DEFAULT_DURATION,
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> Monitoring:
    """The hit rates of the guards in some profiles, or in the JVM with this process id.

    A JVM whose agent has no live control, or that has no agent, is watched for `duration`.
    """
    store, seconds = Store(db), parse_duration(duration)
    with follow(source) as follower:
        if follower.is_attached:
            follower.wait(seconds, progress)
        files = follower.refresh()
        if not files and follower.problems:
            raise InputError(follower.problems[0])
        store.save(import_profiles, files)
        return follower.assess()


def watch(source: Paths | int, interval: str | float = DEFAULT_INTERVAL) -> Iterator[Monitoring]:
    """As `monitor`, again and again. It ends when the process does, and stores nothing."""
    seconds = parse_duration(interval)
    with follow(source) as follower:
        while True:
            is_over = follower.has_ended()
            follower.refresh()
            yield follower.assess()
            if is_over:
                return
            time.sleep(seconds)


def follow(source: Paths | int) -> AbstractContextManager[Follower]:
    if isinstance(source, int):
        return following(pid=source)
    return following(arguments.paths(source, "profile"))
