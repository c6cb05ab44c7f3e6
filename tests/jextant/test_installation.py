"""Installs the committed tree as a user would, away from the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support.programs import guards_in

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.slow


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment, input="", capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    run("git", "clone", "--quiet", ROOT, "clone", cwd=folder)
    run(sys.executable, "-m", "build", "--outdir", "dist", "clone", cwd=folder)
    (built,) = (folder / "dist").glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        names = {Path(name).name for name in archive.namelist()}
    assert {"jextant-agent.jar", "jextant-bridge.jar", "LICENSE", "NOTICE"} <= names
    assert {"uPlot.iife.min.js", "alerts.yml"} <= names
    return built


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_new_environment_runs_optimize(source, home, tmp_path):
    run(sys.executable, "-m", "venv", "environment", cwd=tmp_path)
    tools = tmp_path / "environment" / "bin"
    run(tools / "pip", "install", "--quiet", source(tmp_path), cwd=tmp_path)
    java = ["java", "-Xmx64m", "-cp", "app.jar", "Main"]
    assert "Speedup" in run(tools / "jextant", "optimize", "-o", "out", "--", *java, cwd=home)
    assert guards_in(home / "out" / "app.jar")
