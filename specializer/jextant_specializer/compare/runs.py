"""One run of a program, or of a workload against a server, with its output kept on disk."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_specializer.compare.processes import Child, started

READY_SECONDS = 60.0
STOP_SECONDS = 30.0
_RETRY_SECONDS = 0.2
_SETTLE_SECONDS = 1.0
_TAIL_BYTES = 2000
# Not executable, and not found: waiting for the server would cure neither.
_SHELL_CANNOT_RUN = (126, 127)


@dataclass(frozen=True)
class Observation:
    """With a workload, the exit code and the time are its own, and the stderr is the server's.

    Equal outputs share one file. `failure` says why the run came to no proper end.
    """

    exit_code: int
    seconds: float
    stderr_tail: str
    stdout: Path
    stderr_digest: str
    failure: str | None

    @property
    def ending(self) -> str:
        return self.failure or _describe_exit(self.exit_code)


@dataclass(frozen=True)
class Runner:
    """Runs commands under equal conditions. Their outputs last as long as `scratch`."""

    scratch: Path
    workload: str | None
    timeout: float | None

    def observe(self, arguments: Sequence[str]) -> Observation:
        if self.workload is None:
            return self._run(arguments)
        log = self.scratch / "server-stderr"
        with started(arguments, None, Path(os.devnull), log) as server:
            observation = self._drive(server, self.workload)
            server.stop(STOP_SECONDS)
        tail = _tail(log)
        if observation.failure:
            tail = "\n".join(filter(None, [tail, observation.stderr_tail]))
        return replace(observation, stderr_tail=tail)

    def require(self, arguments: Sequence[str]) -> Observation:
        """For the user's own command, whose failure leaves nothing to record or compare."""
        observation = self.observe(arguments)
        if observation.failure:
            tail = f"; stderr ends with:\n{observation.stderr_tail}"
            detail = tail if observation.stderr_tail else ""
            raise InputError(f"{arguments[0]}: {observation.failure}{detail}")
        return observation

    def _run(self, arguments: Sequence[str], what: str = "the program") -> Observation:
        stdout, stderr = self.scratch / "stdout", self.scratch / "stderr"
        with started(arguments, self.scratch / "stdin", stdout, stderr) as child:
            in_time = child.finish(self.timeout)
            seconds = child.age
        failure = None if in_time else f"{what} did not end within {self.timeout:g} s"
        kept = stdout.replace(self.scratch / _digest(stdout))
        code = child.exit_code or 0
        return Observation(code, seconds, _tail(stderr), kept, _digest(stderr), failure)

    def _drive(self, server: Child, workload: str) -> Observation:
        """Only the workload knows what ready means, so it is tried until it succeeds."""
        limit = self.timeout or READY_SECONDS
        command = ["/bin/sh", "-c", workload]
        while True:
            # An attempt that began in time may have failed only because it began too early.
            is_last = server.age >= limit
            attempt = self._run(command, "the workload")
            if attempt.failure:
                return attempt
            if attempt.exit_code == 0:
                break
            if attempt.exit_code in _SHELL_CANNOT_RUN:
                return replace(attempt, failure="the workload cannot be run")
            server.pause(_RETRY_SECONDS)
            if server.exit_code is not None:
                ending = _describe_exit(server.exit_code)
                return replace(attempt, failure=f"the server {ending} before the workload passed")
            if is_last:
                return replace(attempt, failure=f"the workload still failed after {limit:g} s")
        # If an old server holds the port, the workload passes at once and ours fails soon after.
        server.pause(_SETTLE_SECONDS - server.age)
        if server.exit_code:
            return replace(attempt, failure=f"the server {_describe_exit(server.exit_code)}")
        return attempt


def _describe_exit(code: int) -> str:
    return f"exited with code {code}" if code >= 0 else f"was killed by signal {-code}"


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _tail(path: Path) -> str:
    with path.open("rb") as file:
        start = file.seek(max(0, path.stat().st_size - _TAIL_BYTES))
        text = file.read(_TAIL_BYTES).decode("utf-8", errors="replace").rstrip()
    return (text.partition("\n")[2] or text) if start else text
