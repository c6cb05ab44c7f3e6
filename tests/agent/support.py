"""Runs programs with the agent, and looks things up in their profiles."""

import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass

import pytest

from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.names import internal_name
from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import Profile
from jextant_profiler.recording import agent_path
from tests.support.jvm import TIMEOUT, run_java

EITHER_ORDER = pytest.mark.parametrize("first", [True, False], ids=["before", "after"])


@dataclass(frozen=True)
class Outcome:
    stdout: str
    stderr: str
    profile: Profile


def agent(**options):
    text = ",".join(f"{key}={value}" for key, value in options.items())
    return f"-javaagent:{agent_path()}={text}"


def run_profiled(folder, jdk, *arguments, before=(), **options):
    """Runs `java` with exact counts. `before` comes before the agent on the command line."""
    file = folder / "run.jxp"
    options = {"destfile": file, "append": "false", "mode": "exact"} | options
    done = run_java(*before, agent(**options), *arguments, jdk=jdk, cwd=folder)
    return Outcome(done.stdout, done.stderr, read_profiles([file]))


def beside(profiled, other, first, *arguments):
    """`profiled`, with another agent that is `first` on the command line, or else second."""
    return profiled(*arguments, before=[other]) if first else profiled(other, *arguments)


def method(profile, name):
    """The one method called `pkg.Class.name`."""
    (found,) = [entry for entry in profile.methods if str(entry.method) == name]
    return found


def site(profile, name, callee):
    (found,) = [entry for entry in method(profile, name).sites if entry.site.callee == callee]
    return found


def counts(site):
    return {receiver.name: receiver.calls for receiver in site.receivers}


def class_names(profile):
    return {loaded.name for loaded in profile.classes}


def transformed(profile):
    return {loaded.name for loaded in profile.classes if loaded.transformed}


def changed_methods(profile, archive):
    """The profiled methods of the archive's classes whose code there is not the code that ran."""
    with open_class_path([archive]) as classes:
        on_disk = {
            declared.id: declared.code_hash
            for info in classes.input_classes
            for declared in info.methods.values()
        }
        own = [m for m in profile.methods if classes.is_input(internal_name(m.method.class_name))]
    assert own
    return [str(m.method) for m in own if on_disk.get(m.method) != m.code_hash]


def wait_until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def started(command):
    """A process with pipes for its streams, which does not outlive the block."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def tell(service, line):
    """Has a running `lifetime.Service` obey a line."""
    service.stdin.write(line + "\n")
    service.stdin.flush()
    assert service.stdout.readline() == line + "\n"
