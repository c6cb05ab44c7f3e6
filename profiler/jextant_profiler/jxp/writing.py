"""Writes profiles, whole or not at all, and never over a file that is something else."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real
from jextant_profiler.jxp.coding import encode_run
from jextant_profiler.jxp.envelope import MAGIC, enclose
from jextant_profiler.jxp.flattening import flatten, header_of
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.jxp.tally import summed
from jextant_profiler.profile import Run


def write_runs(output: Path, runs: Iterable[Run]) -> None:
    write_tables(output, ((header_of(run), summed([flatten(run.profile)])) for run in runs))


def write_tables(output: Path, runs: Iterable[tuple[Header, Tables]]) -> None:
    try:
        content = enclose(encode_run(header, tables) for header, tables in runs)
    except ValueError as error:
        raise InputError(f"{output}: cannot write the profile: {error}") from error
    put_in_place(content, output)


def put_in_place(content: bytes, output: Path) -> None:
    # Something else may have taken the name since the work began.
    check_output(output)
    target = real(output)
    with _writing(output):
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".jextant-", dir=target.parent) as beside:
            fresh = Path(beside, "part")
            with fresh.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            fresh.replace(target)


def check_output(output: Path) -> None:
    """Refuses before the work what could not be written after it."""
    with _writing(output):
        if output.exists() and not _is_replaceable(output):
            raise InputError(f"{output}: exists and is not a jextant profile; choose another name")
        folder = next(parent for parent in real(output).parents if parent.exists())
        tempfile.TemporaryFile(dir=folder).close()


def _is_replaceable(output: Path) -> bool:
    if not output.is_file():
        return False
    with output.open("rb") as file:
        return file.read(len(MAGIC)) in (MAGIC, b"")


@contextmanager
def _writing(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{output}: cannot write the profile: {error.strerror}") from error
