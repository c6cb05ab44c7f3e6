"""The functions that measure the hit rates of guards, and serve the dashboard."""

import time
from collections.abc import Callable, Generator, Iterable
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from jextant import arguments
from jextant.arguments import PathLike, Paths, paths
from jextant.database import DEFAULT_DB, Store
from jextant.profiles import DEFAULT_DURATION
from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.live.attachment import parse_duration
from jextant_profiler.monitoring import Monitoring
from jextant_profiler.monitoring.follower import Follower, RunListener, following
from jextant_profiler.store.profiles import import_run

DEFAULT_INTERVAL = "2s"
LOOPBACK = "127.0.0.1"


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


@dataclass(frozen=True)
class Dashboard(AbstractContextManager["Dashboard"]):
    """Serves at `url`, from threads of its own, until it is closed or its `with` block ends."""

    url: str
    _open: ExitStack = field(repr=False, compare=False)

    def close(self) -> None:
        self._open.close()

    def __exit__(self, *_: object) -> None:
        self.close()


def dashboard(
    profiles: Paths = (),
    *,
    pid: int | None = None,
    port: int | None = None,
    host: str = LOOPBACK,
    token: str | None = None,
    db: PathLike = DEFAULT_DB,
    progress: Progress = silent,
    warn: Callable[[Iterable[str]], None] = lambda _: None,
) -> Dashboard:
    """Serves what `db` holds, and stores there each new save of the profiles and of process `pid`.

    `port` 0 is any free one. A `host` other than loopback needs a `token`. `warn` is told of the
    files that are skipped.
    """
    # Flask takes a while to load, which no other command should pay.
    from jextant_dashboard.access import AccessPolicy
    from jextant_dashboard.server import serving_dashboard

    access, followed = AccessPolicy(host, token), paths(profiles)
    if followed or pid is not None or not Path(db).parent.is_dir():
        Store(db)
    serving = serving_dashboard(
        Path(db), followed, pid, access=access, port=port, progress=progress, warn=warn
    )
    stack = ExitStack()
    return Dashboard(stack.enter_context(serving), stack)


def _follow(
    source: Paths | int, listener: RunListener | None = None
) -> AbstractContextManager[Follower]:
    if isinstance(source, int):
        return following((), source, listener)
    return following(arguments.paths(source, "profile"), None, listener)
