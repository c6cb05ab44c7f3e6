"""A `java` command together with the way that it is run."""

import math
import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command import JavaCommand, argfile_text
from jextant_specializer.compare.runs import Runner

# Linux takes 128 KiB in one argument, and macOS 256 KiB in all.
_MAX_COMMAND_BYTES = 100_000


@dataclass(frozen=True)
class Subject:
    """`extra` are archives that are not on the class path. With `workload`, a shell command,
    `command` is a server and the workload is what is compared. `timeout` limits each run."""

    command: JavaCommand
    extra: Sequence[Path] = ()
    workload: str | None = None
    stdin: bytes | None = None
    timeout: float | None = None

    @contextmanager
    def runner(self) -> Iterator[Runner]:
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            problem = f"must be a positive number of seconds, not {self.timeout:g}"
            raise InputError(f"the timeout {problem}")
        if self.workload is not None and not self.workload.strip():
            raise InputError("the workload is empty; expected a shell command")
        with tempfile.TemporaryDirectory(prefix="jextant-") as scratch:
            Path(scratch, "stdin").write_bytes(self.stdin or b"")
            yield Runner(Path(scratch), self.workload, self.timeout)

    def on_copies(self, folder: Path, scratch: Path) -> list[str]:
        """With wildcards and argument files written out, a command may be too long to start."""
        redirected = self.command.redirected(folder, self.extra)
        if sum(len(os.fsencode(word)) for word in redirected) <= _MAX_COMMAND_BYTES:
            return redirected
        # Within a file `@` is an ordinary character, so the launcher's own words lose their escape.
        own = len(redirected) - len(self.command.program_arguments)
        words = [word[1:] if word.startswith("@@") else word for word in redirected[1:own]]
        argfile = scratch / "arguments"
        argfile.write_bytes(os.fsencode(argfile_text([*words, *redirected[own:]])))
        return [redirected[0], f"@{argfile}"]
