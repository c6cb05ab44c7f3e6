"""Times the dashboard's pages on a store, and on one with ten times the sites.

Two dashboards run side by side, and are asked for each page in turn, over HTTP. The target is that
no page's cost grows with the store.
"""

import statistics
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

from typer import Option

from benchmarks.dashboard.stores import make_store, requests
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output
from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.results import Results, at_most
from jextant import dashboard

_GROWTH = 10
_MOST_RATIO = 1.25
_WARM_UP = 3


@dataclass(frozen=True, kw_only=True)
class Options:
    sites: Annotated[int, Option(min=1000, help="In the smaller store's runs.")] = 10_000
    repeats: Annotated[int, Option(min=1, help="Timed requests of each page.")] = 41
    output: Output = BUILD / "dashboard"


def measure(options: Options, results: Results) -> None:
    sizes = (options.sites, options.sites * _GROWTH)
    rows = results.add_table("Pages", ["Page", *(f"{n:,} sites, ms" for n in sizes), "Ratio"])
    with ExitStack() as stack:
        urls, ratios = {}, []
        for sites in sizes:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="jextant-")))
            urls[sites] = stack.enter_context(dashboard(db=make_store(folder, sites), port=0)).url
        for page in requests(options.sites):
            results.begin(page)
            sides = [(url, requests(sites)[page]) for sites, url in urls.items()]
            timed = [[_time(*side) for side in sides] for _ in range(_WARM_UP + options.repeats)]
            pairs = timed[_WARM_UP:]
            few, many = (1e3 * statistics.median(times) for times in zip(*pairs, strict=True))
            ratios.append(statistics.median(large / small for small, large in pairs))
            rows.append([page, f"{few:.1f}", f"{many:.1f}", f"{ratios[-1]:.2f}"])
    results.findings.append(at_most("the worst ratio is", max(ratios), _MOST_RATIO))


def _time(url: str, path: str) -> float:
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=60)) as connection:
        start = time.perf_counter()
        connection.request("GET", path)
        answer = connection.getresponse()
        answer.read()
        if answer.status != 200:
            raise BenchmarkError(f"{path}: the dashboard answers {answer.status}")
        return time.perf_counter() - start
