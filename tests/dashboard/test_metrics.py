from collections import Counter

from prometheus_client.parser import text_string_to_metric_families

from jextant_dashboard import metrics
from jextant_profiler.profile import UnprofiledReceiver, WatchedSite
from tests.dashboard.support import START, called, client_for, guard, run, site


def samples(text):
    found = [s for family in text_string_to_metric_families(text) for s in family.samples]
    by_series = {(s.name, *(s.labels[name] for name in sorted(s.labels))): s.value for s in found}
    assert len(by_series) == len(found)
    return by_series


def test_each_session_has_its_counts(tmp_path, pytestconfig):
    watched = WatchedSite(site(), "plan-1", 100, (UnprofiledReceiver("late.Card", True, 40),))
    restarted = run(2, label="web1", guards=[guard(5, 1)], watched=[watched], saved=2000)
    unspecialized = run(3, methods=[called(site(), A=1)])
    client = client_for(tmp_path, run(1, guards=[guard(90, 10)]), restarted, unspecialized)

    found, till = samples(client.get("/metrics").text), "shop.Till.total(Till.java:10)"

    assert found == {
        ("jextant_guard_hits_total", "web1"): 95,
        ("jextant_guard_misses_total", "web1"): 11,
        ("jextant_guard_expected_hits_total", "web1"): 106,
        ("jextant_site_hits_total", "web1", till): 95,
        ("jextant_site_misses_total", "web1", till): 11,
        ("jextant_class_misses_total", "late.Coupon", "web1", "outside"): 11,
        ("jextant_drift_calls_total", "web1"): 40,
        ("jextant_drift_classes", "web1"): 1,
        ("jextant_profile_saved_timestamp_seconds", "web1"): START / 1000 + 2,
        ("jextant_omitted_sessions",): 0,
        ("jextant_unreadable_inputs",): 0,
    }
    manual = (pytestconfig.rootpath / "docs" / "dashboard.md").read_text()
    assert [name for name, *_ in found if f"`{name}`" not in manual] == []


def test_the_label_sets_are_bounded_and_the_totals_whole():
    guards = [guard(1, n + 1, site(index=n), f"{'Long' * 99}{n}") for n in range(30)]
    runs = [run(n, guards=guards, saved=n) for n in range(metrics.MOST_SESSIONS + 7)]

    found = samples(metrics.exposition(runs, 0).decode())

    series = Counter(name for name, *_ in found)
    assert series["jextant_guard_misses_total"] == 500
    assert series["jextant_site_misses_total"] == series["jextant_class_misses_total"] == 5000
    assert max(len(label) for labels in found for label in labels) == 200
    assert found["jextant_omitted_sessions",] == 7
    assert found["jextant_guard_misses_total", "web506"] == sum(range(31))
    assert found["jextant_site_misses_total", "web506", "shop.Till.total(Till.java:39)"] == 30


def test_a_name_cannot_add_a_series():
    evil = 'a"} 1\nforged{x="\\\ud800'

    found = samples(metrics.exposition([run(label=evil, guards=[guard(1, 2)])], 0).decode())

    assert found["jextant_guard_hits_total", 'a"} 1\\nforged{x="\\\\ud800'] == 1
    assert all(name.startswith("jextant_") for name, *_ in found)
