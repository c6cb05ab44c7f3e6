"""The commands that write specialized copies, run them, and trace a fault to its rewrite."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import jextant
from jextant.arguments import DEFAULT_TUNE_TIME, Options
from jextant.cli import optimizer_summaries, options
from jextant.cli.settings import with_settings
from jextant.cli.terminal import CHECK_FAILED, piped_input, show, showing_progress, warn
from jextant.database import DEFAULT_DB
from jextant.optimizer import DEFAULT_RUNS, retracer_for
from jextant_profiler.java_command import parse_java_command


@with_settings
def specialize(
    inputs: options.Inputs,
    output: options.Folder,
    profiles: options.Profiles = None,
    classpath: options.Libraries = None,
    *,
    settings: Options,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Write a specialized copy of each input to DIR, under its own name."""
    with showing_progress() as progress:
        result = jextant.specialize(
            inputs,
            profiles or (),
            output,
            classpath=classpath or (),
            db=db,
            progress=progress,
            **settings,
        )
    warn(result.notices)
    show(result, as_json, lambda: optimizer_summaries.of_specialization(result, top))


def explain(
    place: Annotated[str, Argument(metavar="pkg.Class.method[:LINE]")],
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show what the last plan did in a method, and why."""
    result = jextant.explain(place, db=db)
    show(result, as_json, lambda: optimizer_summaries.of_explanation(result))


def compare(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder of specialized copies.")],
    command: options.Command,
    inputs: options.Extra = None,
    workload: options.Workload = None,
    runs: options.Runs = DEFAULT_RUNS,
    timeout: options.Timeout = None,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Run a program on its own jars and on those in DIR: same output, and how much faster?"""
    with showing_progress() as progress:
        result = jextant.compare(
            folder,
            command,
            inputs=inputs or (),
            workload=workload,
            runs=runs,
            stdin=piped_input(),
            timeout=timeout,
            db=db,
            progress=progress,
        )
    warn(_caveats(result, command, inputs or ()))
    show(result, as_json, lambda: optimizer_summaries.of_comparison(result))
    raise Exit(0 if result.same_output else CHECK_FAILED)


@with_settings
def optimize(
    command: options.Command,
    output: options.Folder,
    inputs: options.Extra = None,
    *,
    settings: Options,
    tune: Annotated[
        bool, Option("--tune", help="Try several plans, and keep one only if it is faster.")
    ] = False,
    tune_time: Annotated[
        str | None,
        Option(metavar="TIME", help=f"Tune for this long at most; {DEFAULT_TUNE_TIME} by default."),
    ] = None,
    workload: options.Workload = None,
    runs: options.Runs = DEFAULT_RUNS,
    timeout: options.Timeout = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Record, specialize and compare in one step, on the command's own class path."""
    with showing_progress() as progress:
        result = jextant.optimize(
            command,
            output,
            inputs=inputs or (),
            tune=tune,
            tune_time=tune_time,
            workload=workload,
            runs=runs,
            stdin=piped_input(),
            timeout=timeout,
            db=db,
            progress=progress,
            **settings,
        )
    warn([*result.specialization.notices, *_caveats(result.comparison, command, inputs or ())])
    show(result, as_json, lambda: optimizer_summaries.of_optimization(result, top))
    raise Exit(0 if result.passed else CHECK_FAILED)


@with_settings
def bisect(
    command: options.Command,
    profiles: options.Profiles = None,
    inputs: options.Extra = None,
    *,
    settings: Options,
    workload: options.Workload = None,
    timeout: options.Timeout = None,
    as_json: options.Json = False,
) -> None:
    """Find the rewrite that changes a command's output or exit code."""
    with showing_progress() as progress:
        result = jextant.bisect(
            command,
            profiles or (),
            inputs=inputs or (),
            workload=workload,
            stdin=piped_input(),
            timeout=timeout,
            progress=progress,
            **settings,
        )
    warn(result.notices)
    show(result, as_json, lambda: optimizer_summaries.of_bisection(result))
    raise Exit(0 if result.keep is None else CHECK_FAILED)


def retrace(
    outputs: Annotated[
        list[Path],
        Argument(metavar="JAR|DIR...", readable=False, help="The specialized copies that ran."),
    ],
    trace: Annotated[
        Path | None,
        Option("--trace", metavar="FILE", readable=False, help="The log; stdin by default."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Copy a log to stdout, with its stack traces as the original program would print them."""
    with trace.open("rb") if trace else nullcontext(sys.stdin.buffer) as source:
        # Bytes that are no UTF-8 pass as they came.
        lines = (line.decode(errors="surrogateescape") for line in source)
        if as_json:
            show(jextant.retrace(outputs, "".join(lines)), as_json, list)
            return
        retracer = retracer_for(outputs)
        for line in lines:
            warned = len(retracer.notices)
            sys.stdout.buffer.write(retracer.line(line).encode(errors="surrogateescape"))
            sys.stdout.buffer.flush()
            if len(retracer.notices) > warned:
                warn(list(retracer.notices)[warned:])


def _caveats(
    result: jextant.Comparison, words: Sequence[str], inputs: Sequence[Path]
) -> Iterator[str]:
    """Warnings about the limits of a comparison."""
    command = parse_java_command(words)
    yield from (f"{path}: is on the class path, but does not exist" for path in command.missing)
    for path in command.unnamed(inputs):
        yield f"{path}: the command does not name it, so both sides ran the original"
    if result.exit_code:
        yield f"the original exits with code {result.exit_code}\n{result.stderr_tail}".rstrip()
    if not result.same_stderr:
        yield "stderr is not the same in all runs; only stdout and the exit code are compared"
