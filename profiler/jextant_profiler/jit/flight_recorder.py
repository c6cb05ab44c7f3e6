"""Runs a Java command with the JDK Flight Recorder, and keeps what it saw as a profile."""

import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from jextant_bytecode.bridge import BridgeError
from jextant_bytecode.bridge.flights import read_flight
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.errors import InputError
from jextant_profiler.java_command import parse_java_command
from jextant_profiler.jit.summary import summarize
from jextant_profiler.jxp import write_runs
from jextant_profiler.jxp.writer import check_output
from jextant_profiler.profile import Mode, Profile, Run
from jextant_profiler.recording import NoProfileError, check_command, plain_folder

_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<configuration version="2.0">
  <event name="jdk.Compilation"><setting name="enabled">true</setting></event>
  <event name="jdk.CompilerInlining"><setting name="enabled">true</setting></event>
  <event name="jdk.ExecutionSample">
    <setting name="enabled">true</setting><setting name="period">2 ms</setting>
  </event>
</configuration>
"""
_OPTIONS = (
    # Otherwise a sample in compiled code is put down to the nearest safepoint.
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:+DebugNonSafepoints",
    # The recorder would announce itself on the program's stdout.
    "-Xlog:jfr+startup=error",
)


@contextmanager
def recording_jit(command: Sequence[str], output: Path) -> Iterator[list[str]]:
    """Yields `command` with the flight recorder added, and writes a profile when the block ends."""
    check_command(command)
    check_output(output)
    inputs = [each.source for each in parse_java_command(command).placements()]
    started = _now()
    with plain_folder() as folder:
        settings, file = folder / "jit.jfc", folder / "jit.jfr"
        settings.write_text(_SETTINGS)
        start = f"-XX:StartFlightRecording=settings={settings},filename={file},dumponexit=true"
        yield [command[0], *_OPTIONS, start, *command[1:]]
        try:
            flight = read_flight(file)
        except BridgeError:
            raise NoProfileError(
                f"{output}: not written: the JVM did not start, is older than 17, or was halted or"
                " killed before the flight recorder saved"
            ) from None
    if not inputs:
        raise InputError(f"{output}: not written: the command names no classes")
    with open_class_path(inputs, exclude=[output]) as classes:
        timed = summarize(classes, flight)
    if not timed:
        raise NoProfileError(
            f"{output}: not written: no code of the class path was sampled or compiled; give the"
            " program more work"
        )
    run, profile = secrets.randbits(63), Profile((), (), timed=timed)
    modes = frozenset([Mode.JIT])
    # The run counts no call, so a sum of it and exact runs is still exact.
    write_runs(output, [Run(run, "jit", started, _now(), True, profile, modes=modes)])


def _now() -> int:
    return time.time_ns() // 1_000_000
