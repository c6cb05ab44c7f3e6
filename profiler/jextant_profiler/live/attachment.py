"""Profiles a JVM that is already running, and then removes the probes."""

import math
import re
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.jxp import read_runs
from jextant_profiler.jxp.writer import check_output, put_in_place
from jextant_profiler.live.window import AttachWindow, open_window
from jextant_profiler.recording import NoProfileError

_UNITS = {"ms": 0.001, "s": 1, "": 1, "m": 60, "h": 3600}
LONGEST_SECONDS = 365 * 24 * 3600


@dataclass(frozen=True)
class Attachment:
    """The result of `attach`. If the `jvm_exited`, `seconds` is less than was asked for."""

    pid: int
    profile: Path
    mode: str
    seconds: float
    jvm_exited: bool
    notices: tuple[str, ...]

    def to_json(self) -> dict[str, object]:
        return asdict(self) | {"profile": str(self.profile), "notices": list(self.notices)}


def attach(
    pid: int,
    output: Path,
    duration: str | float,
    *,
    exact: bool = False,
    includes: str = "",
    excludes: str = "",
    progress: Progress = silent,
) -> Attachment:
    """The profile replaces `output` at the end. If this raises, `output` is untouched."""
    seconds = parse_duration(duration)
    mode = "exact" if exact else "sampled"
    filters = list(_filters(includes, excludes))
    check_output(output)
    progress("Attaching")

    def waited(elapsed: float) -> None:
        if elapsed < seconds:
            progress("Recording", int(elapsed), math.ceil(seconds))
        else:
            progress("Removing the probes")

    with open_window(pid, seconds, mode, filters) as window:
        start = time.monotonic()
        exited = not window.wait(seconds, waited)
        if exited:
            seconds = round(min(seconds, time.monotonic() - start), 3)
        _check_recorded(window, output)
        put_in_place(window.profile.read_bytes(), output)
    notices = list(_notices(window, mode, filtered=bool(includes or excludes)))
    if exited:
        notices.append(f"process {pid} exited after {seconds:.1f}s; its last save is kept")
    return Attachment(pid, output, window.started["mode"], seconds, exited, tuple(notices))


def parse_duration(duration: str | float) -> float:
    """Seconds, from a number of them or from text such as `500ms`, `30s`, `5m` or `1.5h`."""
    if isinstance(duration, str):
        match = re.fullmatch(r"(\d+(?:\.\d+)?)(ms|s|m|h|)", duration)
        seconds = float(match[1]) * _UNITS[match[2]] if match else math.nan
    else:
        seconds = duration
    if not 0 < seconds <= LONGEST_SECONDS:
        raise InputError(
            f"{duration}: not a duration; give one such as 500ms, 30s, 5m or 1h, up to a year"
        )
    return seconds


def _filters(includes: str, excludes: str) -> Iterator[str]:
    for name, patterns in (("includes", includes), ("excludes", excludes)):
        if re.search(r"[,=\s]", patterns):
            raise InputError(f"{patterns}: --{name} takes class name patterns joined by `:`")
        if patterns:
            yield f"{name}={patterns}"


def _check_recorded(window: AttachWindow, output: Path) -> None:
    if not window.profile.exists():
        raise NoProfileError(
            f"{output}: not written: process {window.jvm.pid} was halted or killed before the "
            "agent saved a profile"
        )
    if not any(run.profile.classes for run in read_runs(window.profile)):
        raise NoProfileError(
            f"{output}: not written: no class of process {window.jvm.pid} got probes; check "
            "--includes and --excludes"
        )


def _notices(window: AttachWindow, mode: str, filtered: bool) -> Iterator[str]:
    started, subject = window.started, f"process {window.jvm.pid}"
    if started["mode"] != mode:
        yield f"{subject} was being profiled already, so its mode={started['mode']} applies"
    if filtered and started["shared"]:
        yield f"{subject} was being profiled already, so its own includes and excludes apply"
    if "no_control" in started:
        yield f"{subject}: live control could not open: {started['no_control']}"
