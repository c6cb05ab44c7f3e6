"""The functions `monitor` and `watch`, which measure the hit rates of guards."""

import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, ExitStack

from jextant import arguments
from jextant.arguments import PathLike, Paths
from jextant.dashboard_server import LOOPBACK
from jextant.database import DEFAULT_DB, Store
from jextant.live_jvm import DEFAULT_DURATION
from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.live.attachment import parse_duration
from jextant_profiler.monitoring import Monitoring
from jextant_profiler.monitoring.follower import Follower, RunListener, following
from jextant_profiler.store.profiles import import_run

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
    with store.transaction(import_run) as save, _follow(source, save) as follower:
        if follower.is_attached:
            follower.wait(seconds, progress)
        if not follower.refresh() and follower.problems:
            raise InputError(follower.problems[0])
        return follower.assess()


def watch(
    source: Paths | int,
    interval: str | float = DEFAULT_INTERVAL,
    *,
    port: int | None = None,
    host: str = LOOPBACK,
    token: str | None = None,
    announce: Callable[[str], object] = lambda _: None,
) -> Generator[Monitoring, None, None]:
    """As `monitor`, at once and after each change. It ends if the process does, and stores nothing.

    With `port`, it serves `/metrics` meanwhile, as `dashboard` does, and gives `announce` the URL.
    """
    seconds, last = parse_duration(interval), None
    with ExitStack() as stack:
        follower = stack.enter_context(_follow(source))
        follower.refresh()
        if port is not None:
            # Flask takes a while to load, which no other command should pay.
            from jextant_dashboard.server import serving_metrics

            server = serving_metrics(follower, port=port, host=host, token=token)
            announce(stack.enter_context(server))
        is_over = False
        while True:
            if (now := (follower.runs, follower.problems)) != last:
                last = now
                yield follower.assess()
            if is_over:
                return
            time.sleep(seconds)
            is_over = follower.has_ended()
            follower.refresh()


def _follow(
    source: Paths | int, listener: RunListener | None = None
) -> AbstractContextManager[Follower]:
    if isinstance(source, int):
        return following((), source, listener)
    return following(arguments.paths(source, "profile"), None, listener)
