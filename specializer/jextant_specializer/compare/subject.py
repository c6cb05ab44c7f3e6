"""A command together with the way that it is run, for work that runs it on several plans."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import JavaCommand
from jextant_specializer.compare.paired_runs import compare, fitted
from jextant_specializer.compare.result import Comparison
from jextant_specializer.compare.runs import open_runner


@dataclass(frozen=True)
class Subject:
    """The fields are the arguments of `compare`."""

    command: JavaCommand
    extra: Sequence[Path] = ()
    workload: str | None = None
    stdin: bytes | None = None
    timeout: float | None = None

    def compare(self, folder: Path, runs: int, progress: Progress = silent) -> Comparison:
        return compare(
            self.command,
            folder,
            runs=runs,
            workload=self.workload,
            extra=self.extra,
            stdin=self.stdin,
            timeout=self.timeout,
            progress=progress,
        )

    @contextmanager
    def timer(self) -> Iterator[Callable[[Path | None], float]]:
        """Yields what gives the seconds of one run, on the copies in a folder or the originals."""
        with open_runner(self.workload, self.stdin, self.timeout) as runner:

            def seconds(folder: Path | None) -> float:
                if folder is None:
                    return runner.require(self.command.arguments).seconds
                redirected = self.command.redirected(folder, self.extra)
                return runner.observe(fitted(redirected, self.command, runner.scratch)).seconds

            yield seconds
