"""Compiles with one javac for the life of the process, since a cold one takes far longer."""

import atexit
import subprocess
from functools import cache
from pathlib import Path

from tests.support.jvm import java_command

QUICK = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xms128m")
# These make it go on after an error, so that one call finds every program that has one.
_OPTIONS = ("-Xmaxerrs", "100000", "--should-stop=ifError=FLOW", "-XDcompilePolicy=simple")


@cache
def _server():
    command = java_command(*QUICK, Path(__file__).with_name("Compiler.java"))
    server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    atexit.register(server.communicate)
    return server


def write_sources(texts, folder):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return [folder / name for name in texts]


def compile_errors(files, output):
    """Empty if the classes were written."""
    arguments = ["-proc:none", "-nowarn", "-XDstringConcat=inline", *_OPTIONS, "-d", output, *files]
    request, server = output.with_suffix(".arguments"), _server()
    request.write_text("".join(f'"{Path(each).as_posix()}"\n' for each in arguments))
    print(request, file=server.stdin, flush=True)
    lines = []
    for line in server.stdout:
        if line.startswith("status "):
            return "" if line.strip() == "status 0" else "".join([*lines, line])
        lines.append(line)
    raise AssertionError(f"javac has ended: {''.join(lines)}")
