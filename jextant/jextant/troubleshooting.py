"""The functions for a specialized program that has gone wrong."""

import io
from collections.abc import Iterable
from typing import Unpack

from jextant import arguments
from jextant.arguments import Options, PathLike, Paths, paths
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import parse_java_command
from jextant_specializer.bisect import Bisection, find_culprit
from jextant_specializer.compare import Subject
from jextant_specializer.retrace import Retraced, Retracer, read_mapping


def bisect(
    command: Iterable[PathLike],
    profiles: Paths = (),
    *,
    inputs: Paths = (),
    workload: str | None = None,
    stdin: bytes | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
    **options: Unpack[Options],
) -> Bisection:
    """Finds the rewrite of a `java` command's class path that changes its output or exit code.

    The options are those of `optimize`. Without `profiles`, the command is recorded first.
    """
    parsed = parse_java_command(arguments.words(command))
    return find_culprit(
        Subject(parsed, paths(inputs), workload, stdin, timeout),
        arguments.profiles(profiles),
        settings=arguments.settings(options),
        progress=progress,
    )


def retrace(outputs: Paths, text: str) -> Retraced:
    """The text with its stack traces as the original program would have printed them.

    `outputs` are specialized archives, or folders that hold some.
    """
    retracer = retracer_for(outputs)
    retraced = "".join(map(retracer.line, io.StringIO(text, newline="")))
    return Retraced(retraced, retracer.removed, tuple(retracer.notices))


def retracer_for(outputs: Paths) -> Retracer:
    return Retracer(read_mapping(paths(outputs, "specialized jar")))
