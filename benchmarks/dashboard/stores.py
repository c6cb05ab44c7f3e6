"""Makes a store of any size, and names the requests that are measured on it."""

import random
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlencode

from jextant_analysis.extant import Analysis, Category, ExtantState, SiteState
from jextant_analysis.storage import save_analysis
from jextant_bytecode.names import Method, Site
from jextant_profiler.jxp import write_runs
from jextant_profiler.profile import (
    ClassKind,
    ClassLoad,
    GuardProfile,
    MethodProfile,
    Miss,
    Mode,
    Profile,
    Receiver,
    Run,
    SiteProfile,
    Span,
    Standing,
)
from jextant_profiler.store import open_store
from jextant_profiler.store.profiles import import_profiles
from jextant_specializer.remarks import Decision, Kind
from jextant_specializer.result import CodeChange, Specialization
from jextant_specializer.settings import Settings
from jextant_specializer.storage import save_plan

_WORDS = ("Order", "Price", "Parser", "Cache", "Query", "Token", "Index", "Route", "Layer", "Codec")
_SITES_A_METHOD, _METHODS_A_CLASS = 4, 5
# Hot means a share of all calls, so a program has about as many however large it is.
_HOT, _GUARDS = 200, 30
_START = 1_700_000_000_000


def make_store(folder: Path, sites: int) -> Path:
    """Two runs of a program with so many sites, its analysis and its plan."""
    rng = random.Random(0)
    methods = [_method(number, rng) for number in range(sites // _SITES_A_METHOD)]
    own = [site for method in methods for site in method.sites]
    loads = tuple(
        ClassLoad(name, ClassKind.ORDINARY, "app", "app.jar", _START + n, _START + n, 1)
        for n, name in enumerate(f"{each.method.class_name}${each.method.name}" for each in methods)
    )
    profile = Profile((), tuple(methods), loads=loads)
    first = Run(1, "first", _START, _START + 1, True, profile, modes=frozenset([Mode.EXACT]))
    guarded = replace(profile, guards=tuple(map(_guard, own[:_GUARDS])))
    second = replace(first, id=2, label="second", started=_START + 1, profile=guarded)
    write_runs(folder / "runs.jxp", [first, second])
    with open_store(folder / "jextant.db") as db:
        import_profiles(db, [folder / "runs.jxp"])
        save_analysis(db, Analysis((), (), (), tuple(map(_state, own)), False, ()))
        decisions = tuple(_decision(rank, site) for rank, site in enumerate(own))
        changes = tuple(CodeChange(each.method, "return", "nop\nreturn") for each in methods)
        plan = Specialization(
            folder, (), Settings(), changes, 1, 0, (), 0, 0, (), remarks=decisions
        )
        save_plan(db, plan)
    return folder / "jextant.db"


def requests(sites: int) -> dict[str, str]:
    hottest = _name(0).to_json() | {"index": 0}
    return {
        "Overview": "/",
        "Sites": "/sites",
        "Sites by name, a late page": f"/sites?sort=site&after={sites - 100}",
        "Megamorphic sites by classes": "/sites?morphism=megamorphic&sort=classes",
        "A search for a common word": "/sites?q=example",
        "A search for one class": f"/sites?q={_name(7 * _METHODS_A_CLASS).class_name[-12:]}.",
        "A search that finds nothing": "/sites?q=nowhere",
        "One site": f"/site?{urlencode(hottest)}",
        "Guards": "/guards",
        "Two runs": "/runs",
        "Metrics": "/metrics",
    }


def _name(number: int) -> Method:
    rng = random.Random(number // _METHODS_A_CLASS)
    simple = "".join(rng.sample(_WORDS, 2) + rng.choices("abcdefghijklmnopqrstuvwxyz", k=6))
    package = rng.choice(_WORDS).lower()
    return Method(f"com.example.{package}.{simple}", f"step{number % _METHODS_A_CLASS}", "()V")


def _method(number: int, rng: random.Random) -> MethodProfile:
    name, sites = _name(number), []
    for index in range(_SITES_A_METHOD):
        each = 10**9 // (1 + number * _SITES_A_METHOD + index)
        classes = rng.sample(_WORDS, rng.choice((1, 1, 1, 2, 4)))
        receivers = tuple(
            Receiver(word, ClassKind.ORDINARY, each // len(classes), word, True) for word in classes
        )
        site = Site(name, index, f"get{rng.choice(_WORDS)}", 10 + index, None)
        sites.append(SiteProfile(site, sum(r.calls for r in receivers), receivers))
    return MethodProfile(name, number, 1, tuple(sites))


def _guard(site: SiteProfile) -> GuardProfile:
    history = tuple(Span(_START + 1000 * second, 1000, 9, 1) for second in range(60))
    missed = (Miss("Late", Standing.OUTSIDE, 60),)
    return GuardProfile(site.site, "plan", "guard", ("Order",), 540, 60, missed, history, 600)


def _state(site: SiteProfile) -> SiteState:
    category = next(iter(Category))
    return SiteState(site.site, ExtantState.CONDITIONAL, (), category, None, (), site.calls)


def _decision(rank: int, site: SiteProfile) -> Decision:
    seen = tuple((each.name, each.calls) for each in site.receivers)
    kind = Kind.GUARD if rank < _GUARDS else None
    return Decision(site.site, site.calls, rank < _HOT, seen, kind, reason="a reason")
