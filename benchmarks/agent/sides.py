"""The ways to run a program that are compared. Each tool has its defaults, but for its file."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness.maven import BUILD, fetch
from benchmarks.harness.processes import BenchmarkError
from jextant_profiler.jxp import read_profiles
from jextant_profiler.recording import agent_path

JACOCO_VERSION = "0.8.14"
_JACOCO = f"org.jacoco:org.jacoco.agent:{JACOCO_VERSION}:runtime"


class Side(StrEnum):
    """`CONTROL` runs the same command as the side that the others are compared with."""

    PLAIN = "plain"
    CONTROL = "control"
    SAMPLED = "sampled"
    EXACT = "exact"
    GUARDS = "guards"
    JACOCO = "JaCoCo"
    JFR = "JFR"


TOOLS = (Side.SAMPLED, Side.EXACT, Side.JACOCO, Side.JFR)
Flags = dict[Side, list[str]]


def jacoco_jar() -> Path:
    return fetch([_JACOCO], BUILD / "agents", transitive=False)["org.jacoco.agent-runtime"]


@contextmanager
def tool_flags() -> Iterator[Flags]:
    """The JVM flags of each tool, for one run each. Every tool must have saved when the block ends.

    A tool that gave up would look fast, and one that appended to an earlier run's file slow.
    """
    with TemporaryDirectory(prefix="jextant-benchmark-") as name:
        files = {side: Path(name, f"{side}.out") for side in TOOLS}
        ours = f"-javaagent:{agent_path()}=destfile="
        yield {
            Side.SAMPLED: [f"{ours}{files[Side.SAMPLED]}"],
            Side.EXACT: [f"{ours}{files[Side.EXACT]},mode=exact"],
            Side.JACOCO: [f"-javaagent:{jacoco_jar()}=destfile={files[Side.JACOCO]}"],
            Side.JFR: [
                f"-XX:StartFlightRecording=settings=profile,filename={files[Side.JFR]}",
                f"-XX:FlightRecorderOptions=repository={name}",
                "-Xlog:jfr+startup=off",
            ],
        }
        for side, file in files.items():
            if not file.is_file() or not file.stat().st_size:
                raise BenchmarkError(f"the side `{side}` recorded nothing")


@contextmanager
def guard_flags() -> Iterator[Flags]:
    """As `tool_flags`, for specialized jars. An agent that counted no guard would look fast."""
    with TemporaryDirectory(prefix="jextant-benchmark-") as name:
        file = Path(name, "guards.jxp")
        agent = f"-javaagent:{agent_path()}=destfile={file},mode=guards"
        yield {Side.GUARDS: [agent]}
        if not file.is_file() or not any(guard.hits for guard in read_profiles([file]).guards):
            raise BenchmarkError(f"the side `{Side.GUARDS}` counted no hit")
