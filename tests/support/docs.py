"""Takes the examples out of the manual, so that tests run what users will copy."""

import os
import re
import subprocess
import sysconfig
from pathlib import Path

from tests.support.jvm import DEFAULT_JDK

DOCS = Path(__file__).parents[2] / "docs"


def example(page, after, language):
    """The first block of code in that language which follows the text `after`."""
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.search(f"{re.escape(after)}.*?```{language}\n(.*?)```", text, re.DOTALL)[1]


def run_shell(line, folder, jdk=DEFAULT_JDK, **variables):
    """Runs a line with jextant and that JDK on `PATH`, and returns what it printed."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), str(jdk / "bin"), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "JAVA_HOME": str(jdk)} | variables
    done = subprocess.run(
        line, shell=True, cwd=folder, env=environment, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
