"""A JVM to attach to and to control, and the command that does it."""

import subprocess
import sys
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from jextant import live
from jextant_bytecode.errors import InputError
from jextant_profiler.jxp import read_profiles
from tests.agent.support import counts, site, started, wait_until
from tests.support.jvm import TIMEOUT

TOTAL = str(sum((7, cents * 20 // 100, 0, cents // 2)[cents % 4] for cents in range(4000)))
# Without it, JDK 21 and later print a warning of their own at each attach.
QUIETLY = "-XX:+EnableDynamicAgentLoading"


@dataclass(frozen=True)
class Shop:
    """A running `shop.Main`."""

    process: subprocess.Popen

    @property
    def pid(self):
        return self.process.pid

    def ask(self, line):
        print(line, file=self.process.stdin, flush=True)
        return self.process.stdout.readline().strip()

    def work(self):
        assert self.ask("work") == TOTAL

    def agent_threads(self):
        return [name for name in self.ask("threads")[1:-1].split(", ") if "jextant" in name]

    def token_files(self):
        return list(Path("/tmp").glob(f"jextant-control-{self.pid}-*/token"))

    def stop(self):
        """Lets `main` return, and checks that the JVM ends with nothing more to say."""
        said = self.process.communicate(timeout=TIMEOUT)
        assert said == ("", ""), said
        assert self.process.returncode == 0


def command(*words):
    return [sys.executable, "-m", "jextant", *map(str, words)]


def cli(*words, code=0):
    done = subprocess.run(command(*words), capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == code, done.stdout + done.stderr
    return done


@contextmanager
def attached(shop, output, *options, duration="1h"):
    """A `jextant attach` that has its probes in place, and the status of its session."""
    sessions = []

    def is_recording():
        assert process.poll() is None, process.stderr.read()
        with suppress(InputError):
            sessions.extend(each for each in live(shop.pid).sessions if each.attached)
        return sessions and sessions[-1].destfile.with_name("started").exists()

    words = command("attach", shop.pid, "-o", output, "--duration", duration, *options)
    with started(words) as process:
        wait_until(is_recording)
        yield process, sessions[-1]


def taxes(file):
    """The calls on each receiver class at the shop's one polymorphic site."""
    return counts(site(read_profiles([file]), "shop.Till.tax", "on"))
