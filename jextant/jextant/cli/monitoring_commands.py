"""The commands `monitor` and `dashboard`."""

import os
import sys
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from typing import Annotated

from rich.console import Console
from typer import Argument, Exit, Option

import jextant
from jextant.cli import options
from jextant.cli.monitoring_summaries import of_monitoring
from jextant.cli.terminal import CHECK_FAILED, show, showing_progress, warn
from jextant.database import DEFAULT_DB
from jextant.monitoring import DEFAULT_INTERVAL, LOOPBACK
from jextant.profiles import DEFAULT_DURATION

_Host = Annotated[
    str,
    Option("--host", metavar="ADDRESS", help="Where to listen. All but loopback need a token."),
]
_TokenFile = Annotated[
    Path | None,
    Option(
        "--token-file",
        metavar="FILE",
        readable=False,
        help="Holds the token that every request must carry. JEXTANT_TOKEN may hold it instead.",
    ),
]
_LONGEST_TOKEN = 4096


def monitor(
    sources: Annotated[
        list[str],
        Argument(metavar="PROFILE...|PID", help="Files, folders or globs, or a JVM's process id."),
    ],
    fail_under: Annotated[
        float | None,
        Option(metavar="PERCENT", help="Exit with 1 if the hit rate is lower, or no guard ran."),
    ] = None,
    watch: Annotated[bool, Option("--watch", help="Go on, and show each change.")] = False,
    interval: Annotated[
        str, Option(metavar="TIME", help="With --watch or --port, how often to look.")
    ] = DEFAULT_INTERVAL,
    duration: Annotated[
        str, Option(metavar="TIME", help="How long to count in a JVM that has no live control.")
    ] = DEFAULT_DURATION,
    port: Annotated[
        int | None, Option(metavar="N", help="Go on, and serve /metrics. 0 picks a free port.")
    ] = None,
    host: _Host = LOOPBACK,
    token_file: _TokenFile = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show how often the guards hit, the classes that miss them, and what to do."""
    if fail_under is not None and not 0 <= fail_under <= 100:
        raise jextant.InputError(f"--fail-under {fail_under:g}: expected a number from 0 to 100")
    source = _source(sources)
    if watch or port is not None:
        token, announce = _read_token(token_file), partial(print, flush=True)
        results = jextant.watch(
            source, interval, port=port, host=host, token=token, announce=announce
        )
        final = _follow(results, partial(_redraw, top, as_json) if watch else None)
        if fail_under is not None and not final:
            raise KeyboardInterrupt  # It came before any result, so the check has not passed.
    else:
        with showing_progress() as progress:
            result = jextant.monitor(source, duration=duration, db=db, progress=progress)
        warn(result.notices)
        show(result, as_json, partial(of_monitoring, result, top))
        final = [result]
    for each in final:
        if fail_under is not None and not each.reaches(fail_under):
            rate = "no guard ran" if each.hit_rate is None else f"{each.hit_rate:.2%} hit"
            print(f"jextant: {rate}, and --fail-under asks for {fail_under:g}%", file=sys.stderr)
            raise Exit(CHECK_FAILED)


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
    host: _Host = LOOPBACK,
    token_file: _TokenFile = None,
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
                token=_read_token(token_file),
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


def _read_token(file: Path | None) -> str | None:
    """The token from a file or the environment, since other users can read a command line."""
    if file is None:
        return os.environ.get("JEXTANT_TOKEN") or None
    with file.open("rb") as opened:
        return opened.read(_LONGEST_TOKEN).decode("utf-8-sig", "replace").strip()


def _source(words: list[str]) -> list[str] | int:
    """A number is a process id, unless a file has that name."""
    numbers = [w for w in words if w.isascii() and w.isdigit() and not Path(w).exists()]
    if numbers and len(words) > 1:
        raise jextant.InputError(f"{numbers[0]}: give one process id, or profiles, but not both")
    return int(numbers[0]) if numbers else words


def _follow(
    results: Generator[jextant.Monitoring, None, None],
    draw: Callable[[jextant.Monitoring], None] | None,
) -> list[jextant.Monitoring]:
    """Goes on until Ctrl-C, or until the process ends, and returns the last result.

    After Ctrl-C during a redraw it also returns the one before, which may still be on the screen.
    """
    final: list[jextant.Monitoring] = []
    with suppress(KeyboardInterrupt), closing(results):
        for result in results:
            last = final[0] if final else None
            final = [result, *final]
            if draw and result != last:
                draw(result)
            elif not draw:
                warn(each for each in result.notices if not last or each not in last.notices)
            final = [result]
    return final


def _redraw(top: int, as_json: bool, result: jextant.Monitoring) -> None:
    """A terminal is cleared first. A pipe gets one summary, or one line of JSON, after another."""
    if not as_json:
        Console().clear()
    warn(result.notices)
    show(result, as_json, partial(of_monitoring, result, top))
    sys.stdout.flush()
