"""The error that every layer raises for a problem that the user can fix."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(Exception):
    """Bad usage or input. The message names the file and the cause; the CLI exits with 2."""


@contextmanager
def naming_os_errors(subject: object, problem: str) -> Iterator[None]:
    """Turns an `OSError` into the `InputError` "subject: problem: cause"."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{subject}: {problem}: {error.strerror or error}") from error
