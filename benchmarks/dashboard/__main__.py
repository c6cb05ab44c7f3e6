"""`python -m benchmarks.dashboard`. The exit code is 1 if a page's cost grows with the store.

Two dashboards run side by side, and are asked for each page in turn, over HTTP.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.dashboard.stores import make_store, requests
from benchmarks.processes import BenchmarkError
from jextant.dashboard_server import dashboard

_GROWTH = 10
_MOST_RATIO = 1.25
_WARM_UP = 3


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.dashboard", description=__doc__)
    add = parser.add_argument
    add("--sites", type=int, default=10_000, help="in the smaller store's runs (default: 10000)")
    add("--repeats", type=int, default=41, help="timed requests of each page (default: 41)")
    options = parser.parse_args()
    if options.sites < 1000 or options.repeats < 1:
        parser.error("--sites must be at least 1000, and --repeats at least 1")
    sizes = (options.sites, options.sites * _GROWTH)
    with ExitStack() as stack:
        urls = []
        for sites in sizes:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="jextant-")))
            urls.append(stack.enter_context(dashboard(db=make_store(folder, sites), port=0)).url)
        worst = _measure(urls, sizes, options.repeats)
    print(f"\nThe worst ratio: {worst:.2f}× (at most {_MOST_RATIO:g}×)")
    return 0 if worst <= _MOST_RATIO else 1


def _measure(urls: Sequence[str], sizes: Sequence[int], repeats: int) -> float:
    print(f"| Page | {sizes[0]:,} sites, ms | {sizes[1]:,} sites, ms | Ratio |\n|---|--:|--:|--:|")
    ratios = []
    for name in requests(sizes[0]):
        sides = [(url, requests(sites)[name]) for url, sites in zip(urls, sizes, strict=True)]
        pairs = [[_time(*side) for side in sides] for _ in range(_WARM_UP + repeats)][_WARM_UP:]
        few, many = (1e3 * statistics.median(times) for times in zip(*pairs, strict=True))
        ratios.append(statistics.median(large / small for small, large in pairs))
        print(f"| {name} | {few:.1f} | {many:.1f} | {ratios[-1]:.2f} |", flush=True)
    return max(ratios)


def _time(url: str, path: str) -> float:
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=60)) as connection:
        start = time.perf_counter()
        connection.request("GET", path)
        answer = connection.getresponse()
        answer.read()
        if answer.status != 200:
            raise BenchmarkError(f"{path}: the dashboard answers {answer.status}")
        return time.perf_counter() - start


if __name__ == "__main__":
    sys.exit(main())
