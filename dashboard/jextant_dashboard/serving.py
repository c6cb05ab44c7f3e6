"""Starts the dashboard, or `/metrics` alone. Each yields its URL, and stops when the block ends."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from flask import Flask

from jextant_bytecode.progress import Progress
from jextant_dashboard.access import Access
from jextant_dashboard.app import create_app
from jextant_dashboard.metrics import add_metrics
from jextant_dashboard.server import Server, listen
from jextant_dashboard.source import Source, Warn, refreshing, upgrade
from jextant_profiler.monitoring.following import Follower, following


@contextmanager
def serving_dashboard(
    db: Path,
    profiles: Sequence[Path],
    pid: int | None,
    *,
    access: Access,
    port: int | None,
    progress: Progress,
    warn: Warn,
) -> Iterator[str]:
    """The profiles are in the store by the time that there is a URL."""
    with ExitStack() as stack:
        listener = stack.enter_context(listen(access.host, port))
        upgrade(db)
        is_following = profiles or pid is not None
        source = Source(db, stack.enter_context(following(profiles, pid)) if is_following else None)
        source.refresh(progress)
        stack.enter_context(refreshing(source, warn))
        yield stack.enter_context(closing(Server(create_app(source, access), listener))).url


@contextmanager
def serving_metrics(
    follower: Follower, *, port: int, host: str = Access.host, token: str | None = None
) -> Iterator[str]:
    """Serves `/metrics` and `/alerts.yml`. It is for the caller to refresh the follower."""
    app = Flask(__name__, static_folder=None)
    Access(host, token).protect(app)
    add_metrics(app, lambda: (follower.runs, len(follower.problems)))
    with listen(host, port) as listener, closing(Server(app, listener)) as server:
        yield server.url + "metrics"
