"""The commands for a specialized program that has gone wrong."""

import shlex
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import jextant
from jextant.arguments import Options
from jextant.cli import options
from jextant.cli.settings import with_settings
from jextant.cli.terminal import piped_input, show, showing_progress, warn
from jextant.cli.wording import count
from jextant.optimizer import retracer_for


@with_settings
def bisect(
    command: options.Command,
    profiles: Annotated[list[Path] | None, options.PROFILE] = None,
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
    show(result, as_json, lambda: _summary(result))
    raise Exit(0 if result.keep is None else 1)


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


def _summary(result: jextant.Bisection) -> Iterator[str]:
    planned = count(result.planned, "rewrite")
    found = len({each.scope for each in result.remarks})
    if result.keep is None:
        yield f"The plan has {planned}, and leaves the output and the exit code as they were."
        return
    subject = "this one changes" if found == 1 else f"these {found} together change"
    yield f"Of {planned}, {subject} the result ({count(result.trials, 'plan')} tried):"
    for each in result.rewrites:
        yield f"  {each.kind}  {each.site} calls {each.site.callee}"
        yield from (f"    in {place.method}: {place.how}" for place in each.places)
        yield from (f"    {note}" for note in each.notes)
    yield from (f"  {each.verdict}  {each}: {each.reason}" for each in result.others)
    yield from ("", result.difference or "", "")
    yield f"To keep it out, add: --keep {shlex.quote(result.keep)}"
    if result.is_enough:
        yield "With that, the result is the original's."
    else:
        yield "Other rewrites still change the result then. Bisect again with it to find the next."
