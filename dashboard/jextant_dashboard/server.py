"""Runs the dashboard, or `/metrics` alone, under waitress in threads of this process."""

import errno
import logging
import socket
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.server import create_server

from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress
from jextant_dashboard.access import AccessPolicy
from jextant_dashboard.app import create_app
from jextant_dashboard.metrics import add_metrics
from jextant_dashboard.source import DataSource, Warn, migrate, refreshing
from jextant_profiler.monitoring.follower import Follower, following

USUAL_PORT = 8642
_MOST_PORT = 65535


@contextmanager
def serving_dashboard(
    db: Path,
    profiles: Sequence[Path],
    pid: int | None,
    *,
    access: AccessPolicy,
    port: int | None,
    progress: Progress,
    warn: Warn,
) -> Iterator[str]:
    """Imports the profiles, yields the URL, and serves until the block ends."""
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(access.host, port))
        migrate(db)
        is_following = profiles or pid is not None
        source = DataSource(
            db, stack.enter_context(following(profiles, pid)) if is_following else None
        )
        source.refresh(progress)
        stack.enter_context(refreshing(source, warn))
        yield stack.enter_context(closing(_Server(create_app(source, access), listener))).url


@contextmanager
def serving_metrics(
    follower: Follower, *, port: int, host: str = AccessPolicy.host, token: str | None = None
) -> Iterator[str]:
    """Yields the URL of `/metrics`, and serves `/alerts.yml` too. The caller refreshes."""
    app = Flask(__name__, static_folder=None)
    AccessPolicy(host, token).protect(app)
    add_metrics(app, lambda: (follower.runs, len(follower.problems)))
    with _listen(host, port) as listener, closing(_Server(app, listener)) as server:
        yield server.url + "metrics"


def _listen(host: str, port: int | None) -> socket.socket:
    """Opens the socket. Port 0 is any free one. None is the usual one, or any if that is taken."""
    if port is not None and not 0 <= port <= _MOST_PORT:
        raise InputError(f"--port {port}: expected a number from 0 to {_MOST_PORT}")
    # What the name leads to is up to the resolver, and `localhost` goes without a token.
    address = "127.0.0.1" if host.lower() == "localhost" else host
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        return socket.create_server((address, USUAL_PORT if port is None else port), family=family)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE and port is None:
            return _listen(host, 0)
        if code == errno.EADDRINUSE:
            raise InputError(f"--port {port}: is in use; --port 0 picks a free one") from error
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port or 'any'}: {cause}") from error


class _Server:
    """Serves from the moment that it is made until `close`, which also closes the socket."""

    def __init__(self, app: Flask, listener: socket.socket):
        self.url = _url(*listener.getsockname()[:2])
        self._channels: dict[int, Any] = {}
        # It warns whenever a browser asks for more files at once than there are threads.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(
            app,
            self._channels,
            sockets=[listener],
            ident="jextant",
            max_request_body_size=1024,
            asyncore_use_poll=True,
        )
        self._thread = threading.Thread(target=self._server.run, name="jextant-http", daemon=True)
        self._thread.start()

    def close(self) -> None:
        if self._thread.is_alive():
            self._server.task_dispatcher.shutdown()
            # The loop ends when it has no channels, and only its own thread may close them.
            with suppress(OSError):
                self._server.trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))
            self._thread.join()


def _url(address: str, port: int) -> str:
    if address in ("0.0.0.0", "::"):
        return f"http://{socket.gethostname()}:{port}/"
    return f"http://[{address}]:{port}/" if ":" in address else f"http://{address}:{port}/"
