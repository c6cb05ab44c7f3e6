"""A run that cannot finish its output leaves that of the previous run as it was."""

import os
import signal
from pathlib import Path

import pytest

import jextant
from jextant_bytecode.archives import is_staged
from tests.support.jvm import java_command, run_python
from tests.support.zips import read_tree, write_zip

# `jextant`, in which something happens at one point of its progress.
COMMAND = """
import os, resource, signal
from jextant.cli import main, terminal

def progress(self, step, done=0, total=0):
    if (step, done) == %r:
        %s

signal.signal(signal.SIGINT, signal.default_int_handler)
terminal._Log.__call__ = progress
main()
"""


@pytest.mark.parametrize(
    ("event", "code", "message"),
    [
        ("os.kill(os.getpid(), signal.SIGINT)", 128 + signal.SIGINT, ""),
        ("os.kill(os.getpid(), signal.SIGTERM)", 128 + signal.SIGTERM, ""),
        (
            "resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))",
            2,
            f"jextant: {Path('out/big.jar')}: cannot be written: File too large",
        ),
    ],
    ids=["ctrl-c", "sigterm", "no room"],
)
def test_the_previous_output_stays(home, event, code, message):
    inputs = [home / "app.jar", write_zip(home / "big.jar", {"data": os.urandom(2 << 20)})]
    # Without a budget nothing is rewritten, so the next run's first jar differs from this one's.
    earlier = jextant.specialize(inputs, home / "app.jxp", home / "out", budget=0, db=None)
    assert not earlier.rewrites
    before = read_tree(home)
    line = ("specialize", "app.jar", "big.jar", "--profile", "app.jxp", "-o", "out")

    done = run_python(COMMAND % (("Writing", 1), event), *line, cwd=home, check=False)

    assert (done.returncode, done.stderr.strip()) == (code, message)
    assert read_tree(home) == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=str)
def test_it_stays_while_optimize_compares(home, number):
    jextant.specialize(home / "app.jar", home / "app.jxp", home / "out", budget=0, db=None)
    before = read_tree(home)
    line = ("optimize", "-o", "out", "--stress", "--", *java_command("-cp", "app.jar", "Main"))
    script = COMMAND % (("Comparing", 1), f"os.kill(os.getpid(), {int(number)})")
    environment = os.environ | {"TMPDIR": str(home.parent)}

    done = run_python(script, *line, cwd=home, env=environment, input="", check=False)

    after = read_tree(home)
    if number == signal.SIGKILL:
        after = {name: each for name, each in after.items() if not is_staged(home / name, home)}
    assert done.returncode == (-number if number == signal.SIGKILL else 128 + number)
    assert after == before
