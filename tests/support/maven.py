"""Runs Maven, which fetches every third-party jar that the tests use."""

import subprocess

from benchmarks.harness.maven import locked


@locked("maven")
def maven(pom, **properties):
    """Runs the default goal of a pom."""
    command = ["mvn", "--batch-mode", "--quiet", "--file", pom]
    command += [f"-D{key}={value}" for key, value in properties.items()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
