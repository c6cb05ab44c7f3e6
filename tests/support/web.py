"""Starts web servers on loopback, and sends them requests."""

import shlex
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

from tests.support.jvm import TIMEOUT


@dataclass(frozen=True)
class Server:
    """A JVM that prints its port, and stops when its input ends. `log` is its standard error."""

    process: subprocess.Popen
    port: int
    log: Path

    def get(self, path):
        """The status and the body."""
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=TIMEOUT)) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.status, response.read().decode()

    def ask(self, line):
        print(line, file=self.process.stdin, flush=True)
        return _read_number(self.process, self.log)

    def stop(self):
        """Ends it in good order, and returns what else it had printed."""
        self.process.stdin.close()
        output = self.process.stdout.read()
        assert self.process.wait(TIMEOUT) == 0, self.log.read_text()
        return output


@contextmanager
def serving(command, folder):
    """A `Server` that is ready for requests, and does not outlive the block."""
    log = folder / "stderr.log"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        log.open("w") as errors,
        subprocess.Popen(command, stderr=errors, cwd=folder, **pipes) as process,
    ):
        # Reading a pipe has no time limit of its own.
        watchdog = threading.Timer(5 * TIMEOUT, process.kill)
        watchdog.start()
        try:
            yield Server(process, _read_number(process, log), log)
        finally:
            watchdog.cancel()
            process.kill()


def workload(port_file, *paths, rounds=1):
    """A shell command for `--workload`, which prints the answers to these requests."""
    client = Path(__file__).with_name("client.py")
    return shlex.join(map(str, [sys.executable, client, port_file, rounds, *paths]))


def _read_number(process, log):
    line = process.stdout.readline()
    assert line.strip().isdecimal(), line + log.read_text()
    return int(line)


class Load:
    """Clients that each call `request` with 0, 1, 2... for as long as the block lasts.

    What a request raises is raised by `wait`, or at the end of the block.
    """

    def __init__(self, request, clients=2):
        self._request = request
        self._done = [0] * clients
        self._ending = threading.Event()
        self._pool = ThreadPoolExecutor(clients)

    @property
    def requests(self):
        """How many have been answered."""
        return sum(self._done)

    def wait(self, more=20):
        """Returns when each client has had `more` further answers."""
        for client, goal in enumerate([done + more for done in self._done]):
            while self._done[client] < goal:
                if self._clients[client].done():
                    self._clients[client].result()
                time.sleep(0.01)

    def __enter__(self):
        self._clients = [self._pool.submit(self._run, n) for n in range(len(self._done))]
        return self

    def __exit__(self, *exception):
        self._ending.set()
        self._pool.shutdown()
        for client in self._clients:
            client.result()

    def _run(self, client):
        # The pause leaves a small machine some time for whatever happens under this load.
        while not self._ending.wait(0.002):
            self._request(self._done[client])
            self._done[client] += 1
