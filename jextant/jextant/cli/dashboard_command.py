"""The `dashboard` command, and the options that `monitor` shares with it."""

import os
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import jextant
from jextant.cli import options
from jextant.cli.terminal import showing_progress, warn
from jextant.database import DEFAULT_DB
from jextant.monitoring import LOOPBACK

Host = Annotated[
    str,
    Option("--host", metavar="ADDRESS", help="Where to listen. All but loopback need a token."),
]
TokenFile = Annotated[
    Path | None,
    Option(
        "--token-file",
        metavar="FILE",
        readable=False,
        help="Holds the token that every request must carry. JEXTANT_TOKEN may hold it instead.",
    ),
]
_LONGEST_TOKEN = 4096


def read_token(file: Path | None) -> str | None:
    """The token from a file or the environment, since other users can read a command line."""
    if file is None:
        return os.environ.get("JEXTANT_TOKEN") or None
    with file.open("rb") as opened:
        return opened.read(_LONGEST_TOKEN).decode("utf-8-sig", "replace").strip()


def dashboard(
    profiles: Annotated[
        list[Path] | None,
        Argument(metavar="[PROFILE|FOLDER]...", readable=False, help="Followed as they change."),
    ] = None,
    pid: Annotated[
        int | None, Option("--pid", metavar="PID", help="Follow a JVM that is running.")
    ] = None,
    port: Annotated[
        int | None,
        Option("--port", metavar="N", help="0 picks a free one. By default 8642, if that is free."),
    ] = None,
    host: Host = LOOPBACK,
    token_file: TokenFile = None,
    db: options.Db = DEFAULT_DB,
) -> None:
    """Serve the dashboard and /metrics, and print the URL. Ctrl-C stops it."""
    with ExitStack() as stack:
        with showing_progress() as progress:
            served = jextant.dashboard(
                profiles or (),
                pid=pid,
                port=port,
                host=host,
                token=read_token(token_file),
                db=db,
                progress=progress,
                warn=warn,
            )
            stack.enter_context(served)
        with suppress(KeyboardInterrupt):
            print(served.url, flush=True)
            if sys.stderr.isatty():
                print("Ctrl-C stops the dashboard.", file=sys.stderr)
            while True:
                time.sleep(3600)
