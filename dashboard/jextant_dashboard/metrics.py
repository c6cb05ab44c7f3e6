"""Guard counts in Prometheus's format. docs/dashboard.md lists the metrics and their bounds."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files

from flask import Flask, Response
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from jextant_dashboard.formats import printable
from jextant_profiler.profile import GuardProfile, Run

MOST_SESSIONS = 500
MOST_SITES = 10
MOST_CLASSES = 10
_LONGEST_LABEL = 200
_TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8"

# The runs to export, and how many inputs cannot be read.
MetricsInput = tuple[Sequence[Run], int]


def add_metrics(app: Flask, read: Callable[[], MetricsInput]) -> None:
    @app.get("/metrics")
    def metrics() -> Response:
        return Response(exposition(*read()), content_type=_TEXT_FORMAT)

    @app.get("/alerts.yml")
    def alerts() -> Response:
        rules = files("jextant_dashboard").joinpath("alerts.yml").read_bytes()
        return Response(rules, mimetype="text/plain")


def exposition(runs: Sequence[Run], unreadable: int) -> bytes:
    # Runs that share a sessionid are summed, so its counters keep rising after a restart.
    sessions: defaultdict[str, list[Run]] = defaultdict(list)
    for run in sorted(runs, key=lambda each: -each.saved):
        if run.profile.guards or run.profile.watched:
            sessions[_label(run.label)].append(run)
    families = _Families(max(0, len(sessions) - MOST_SESSIONS), unreadable)
    for session in list(sessions)[:MOST_SESSIONS]:
        families.add(session, sessions[session])
    return generate_latest(families)


class _Families(Collector):
    def __init__(self, omitted: int, unreadable: int):
        self.hits = _counter("guard_hits", "Class tests that passed.")
        self.misses = _counter("guard_misses", "Class tests that fell back on the original call.")
        self.expected = _counter("guard_expected_hits", "The hits on work like the profiled.")
        self.site_hits = _counter("site_hits", "Hits of the guards that miss most.", "site")
        self.site_misses = _counter("site_misses", "Misses of the guards that miss most.", "site")
        self.class_misses = _counter(
            "class_misses", "Misses by the classes that cause most.", "class", "standing"
        )
        self.drift_calls = _counter(
            "drift_calls", "Unguarded hot calls that reached a class outside the closed world."
        )
        self.drift_classes = _gauge(
            "drift_classes", "Classes outside the closed world at unguarded hot calls."
        )
        self.saved = _gauge("profile_saved_timestamp_seconds", "When the JVM last saved.")
        self.omitted = GaugeMetricFamily(
            "jextant_omitted_sessions", "Sessions past the limit.", omitted
        )
        self.unreadable = GaugeMetricFamily(
            "jextant_unreadable_inputs", "Followed inputs that cannot be read.", unreadable
        )

    def collect(self) -> Iterable[Metric]:
        return vars(self).values()

    def add(self, session: str, runs: Sequence[Run]) -> None:
        guards = [guard for run in runs for guard in run.profile.guards]
        self.hits.add_metric([session], sum(guard.hits for guard in guards))
        self.misses.add_metric([session], sum(guard.misses for guard in guards))
        self.expected.add_metric([session], sum(guard.expected_hits for guard in guards))
        self._add_worst(session, guards)
        unprofiled = [each for r in runs for site in r.profile.watched for each in site.strangers]
        self.drift_calls.add_metric([session], sum(each.calls for each in unprofiled))
        self.drift_classes.add_metric([session], len({each.name for each in unprofiled}))
        self.saved.add_metric([session], runs[0].saved / 1000)

    def _add_worst(self, session: str, guards: Sequence[GuardProfile]) -> None:
        hits, misses, classes = Counter[str](), Counter[str](), Counter[tuple[str, str]]()
        for guard in guards:
            # The guards of one line share a series.
            site = _label(str(guard.site))
            hits[site] += guard.hits
            misses[site] += guard.misses
            for miss in guard.missed:
                classes[_label(miss.name), miss.standing.value] += miss.count
        for site in sorted(hits, key=lambda each: (-misses[each], -hits[each], each))[:MOST_SITES]:
            self.site_hits.add_metric([session, site], hits[site])
            self.site_misses.add_metric([session, site], misses[site])
        for labels, count in classes.most_common(MOST_CLASSES):
            self.class_misses.add_metric([session, *labels], count)


def _counter(name: str, meaning: str, *labels: str) -> CounterMetricFamily:
    return CounterMetricFamily(f"jextant_{name}", meaning, labels=["sessionid", *labels])


def _gauge(name: str, meaning: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"jextant_{name}", meaning, labels=["sessionid"])


def _label(text: str) -> str:
    """A label's value. A long one is cut, and ends in a hash so that it stays distinct."""
    value = printable(text)
    if len(value) <= _LONGEST_LABEL:
        return value
    return f"{value[: _LONGEST_LABEL - 9]}~{hashlib.sha256(value.encode()).hexdigest()[:8]}"
