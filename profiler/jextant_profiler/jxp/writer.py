"""Writes profiles, whole or not at all, and never over a file that is something else."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from jextant_bytecode.errors import InputError, naming_os_errors
from jextant_bytecode.paths import real, replace_file
from jextant_profiler.jxp.codec import encode_run
from jextant_profiler.jxp.envelope import MAGIC, enclose
from jextant_profiler.jxp.from_objects import flatten, header_of
from jextant_profiler.jxp.table_sum import summed
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.profile import Run

_UNWRITABLE = "cannot write the profile"


def write_runs(output: Path, runs: Iterable[Run]) -> None:
    write_tables(output, ((header_of(run), summed([flatten(run.profile)])) for run in runs))


def write_tables(output: Path, runs: Iterable[tuple[Header, Tables]]) -> None:
    try:
        content = enclose(encode_run(header, tables) for header, tables in runs)
    except ValueError as error:
        raise InputError(f"{output}: {_UNWRITABLE}: {error}") from error
    put_in_place(content, output)


def put_in_place(content: bytes, output: Path) -> None:
    # Something else may have taken the name since the work began.
    check_output(output)
    with naming_os_errors(output, _UNWRITABLE):
        replace_file(real(output), content)


def check_output(output: Path) -> None:
    """Refuses an output that cannot be written, so that the user learns it before the work."""
    with naming_os_errors(output, _UNWRITABLE):
        if output.exists() and not _is_replaceable(output):
            raise InputError(f"{output}: exists and is not a jextant profile; choose another name")
        folder = next(parent for parent in real(output).parents if parent.exists())
        tempfile.TemporaryFile(dir=folder).close()


def _is_replaceable(output: Path) -> bool:
    if not output.is_file():
        return False
    with output.open("rb") as file:
        return file.read(len(MAGIC)) in (MAGIC, b"")
