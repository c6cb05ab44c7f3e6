"""Drives jextant through its command line, as a user would."""

import json
import shutil
import sysconfig
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.processes import BenchmarkError, Command, run

JEXTANT = Path(sysconfig.get_path("scripts")) / "jextant"


@dataclass(frozen=True)
class Specialization:
    """What `jextant specialize` did, and what that cost."""

    input_bytes: int
    hot_megamorphic_sites: int
    rewrites: int
    profile_match: float
    seconds: float
    peak_bytes: int
    loads: int = 0
    shortcuts: int = 0


def record(command: Command, profile: Path, *, exact: bool) -> str:
    """Returns what the command printed."""
    mode = ["--exact"] if exact else []
    return run([JEXTANT, "record", "-o", profile, *mode, "--", *command]).output


def specialize(
    jars: Sequence[Path],
    profiles: Sequence[Path],
    folder: Path,
    flags: Sequence[str],
    executable: Path = JEXTANT,
) -> Specialization:
    """Replaces `folder`. The plan goes to the database beside it, for `jextant explain`."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.parent.mkdir(parents=True, exist_ok=True)
    database = folder.with_suffix(".db")
    database.unlink(missing_ok=True)
    command: list[str | Path] = [executable, "specialize", *jars, "-o", folder, "--db", database]
    for profile in profiles:
        command += ["--profile", profile]
    start = time.monotonic()
    finished = run([*command, "--strip-signatures", "--json", *flags])
    fields = ("hot_megamorphic_sites", "rewrites", "profile_match", "loads", "type_tests")
    answer = _parse(finished.output, *fields)
    return Specialization(
        input_bytes=sum(jar.stat().st_size for jar in jars),
        hot_megamorphic_sites=answer["hot_megamorphic_sites"],
        rewrites=len(answer["rewrites"]),
        profile_match=answer["profile_match"],
        seconds=time.monotonic() - start,
        peak_bytes=finished.peak_bytes,
        loads=len(answer["loads"]),
        shortcuts=sum(bool(each["known"]) for each in answer["type_tests"]),
    )


def _parse(output: str, *fields: str) -> dict[str, Any]:
    try:
        answer = json.loads(output)
    except ValueError:
        answer = None
    if not isinstance(answer, dict) or not all(field in answer for field in fields):
        raise BenchmarkError(f"jextant printed no JSON with {', '.join(fields)}\n{output[:500]}")
    return answer
