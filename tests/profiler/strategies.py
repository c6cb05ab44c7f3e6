"""Hypothesis strategies for runs. Names and numbers are few, so that rows often meet in a sum."""

from hypothesis import strategies as st

from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import (
    Caller,
    CallingContext,
    ClassKind,
    ClassLoad,
    GuardProfile,
    JitVerdict,
    LoadedClass,
    LoopProfile,
    MethodProfile,
    Miss,
    Mode,
    Profile,
    Reached,
    ReachKind,
    Receiver,
    Run,
    SiteProfile,
    Span,
    Standing,
    TimedCall,
    TimedMethod,
    TypeTestProfile,
    UnprofiledReceiver,
    WatchedSite,
)
from tests.profiler.profiles import METHOD

LARGEST = 2**63 - 1
NAMES = st.sampled_from(["A", "B", "zä\0\ud800-\U0001f600"])
SMALL = st.integers(1, 3)
LONGS = st.sampled_from([1, -1, LARGEST, -LARGEST - 1])
KINDS = st.sampled_from(ClassKind)


def maybe(strategy):
    return st.none() | strategy


def few(strategy, by=None):
    """Up to three. With `by`, they differ in that and are in its order."""
    lists = st.lists(strategy, max_size=3, unique_by=by)
    return lists.map(lambda items: tuple(sorted(items, key=by) if by else items))


def hottest_first(rows):
    return tuple(sorted(rows, key=lambda row: -row.calls))


CALLERS = st.builds(Caller, st.just(METHOD), maybe(LONGS), maybe(SMALL), maybe(SMALL))


@st.composite
def sites(draw, counts, source_file):
    receiver = st.builds(Receiver, NAMES, KINDS, counts, maybe(NAMES), st.booleans())
    receivers = hottest_first(draw(few(receiver, by=lambda each: each.name)))
    context = st.builds(CallingContext, maybe(NAMES), maybe(CALLERS), NAMES, counts)
    contexts = draw(few(context, by=lambda each: (each.this_class or "", each.receiver)))
    site = Site(METHOD, draw(SMALL), draw(NAMES), draw(maybe(SMALL)), source_file)
    calls = sum(each.calls for each in receivers) + draw(st.integers(not receivers, 2))
    descriptor = draw(maybe(NAMES))
    return SiteProfile(site, min(calls, LARGEST), receivers, descriptor, hottest_first(contexts))


def type_tests(counts):
    seen = st.builds(Receiver, NAMES, KINDS, counts, st.none(), st.booleans())
    some = few(seen, by=lambda each: each.name).filter(bool).map(hottest_first)
    return st.builds(TypeTestProfile, st.booleans(), NAMES, some)


@st.composite
def methods(draw, counts):
    own = draw(few(sites(counts, draw(maybe(NAMES))), by=lambda each: each.site.index))
    loop = st.builds(LoopProfile, SMALL, SMALL, SMALL, maybe(SMALL), counts, counts)
    loops = draw(few(loop, by=lambda each: each.number))
    tests = draw(few(type_tests(counts), by=lambda each: (each.is_cast, each.type_name)))
    return MethodProfile(METHOD, draw(LONGS), draw(counts), own, draw(st.booleans()), loops, tests)


@st.composite
def reached(draw, counts):
    name = draw(NAMES)
    method = draw(maybe(st.builds(Method, st.just(name), NAMES, NAMES)))
    return Reached(
        draw(st.sampled_from(ReachKind)), name, method, draw(counts), draw(maybe(CALLERS))
    )


PLANNED_SITES = st.builds(Site, st.just(METHOD), SMALL, NAMES, maybe(SMALL), maybe(NAMES))


@st.composite
def guards(draw, counts):
    missed = draw(few(st.builds(Miss, NAMES, st.sampled_from(Standing), counts), lambda m: m.name))
    missed = tuple(sorted(missed, key=lambda each: -each.count))
    history = draw(few(st.builds(Span, SMALL, SMALL, counts, counts), lambda each: each.start))
    tested = tuple(draw(st.lists(NAMES, min_size=1, max_size=2)))
    facts = (draw(PLANNED_SITES), draw(NAMES), draw(NAMES), tested)
    return GuardProfile(*facts, draw(counts), draw(counts), missed, history, draw(counts))


def watched(counts):
    unprofiled = few(
        st.builds(UnprofiledReceiver, NAMES, st.booleans(), counts), by=lambda each: each.name
    )
    return st.builds(WatchedSite, PLANNED_SITES, NAMES, counts, unprofiled.map(hottest_first))


@st.composite
def timed(draw, counts):
    """No method that ran has this name, whose row might bring a source file."""
    method, source_file = Method("Timed", "run", "()V"), draw(maybe(NAMES))
    compilers = st.sampled_from(["C1", "C2"])
    verdict = st.builds(JitVerdict, compilers, st.booleans(), maybe(NAMES), NAMES, counts)
    verdicts = few(verdict, by=lambda each: each.compiler).map(
        lambda own: tuple(sorted(own, key=lambda each: -each.count))
    )
    site = st.builds(Site, st.just(method), SMALL, NAMES, maybe(SMALL), st.just(source_file))
    calls = draw(few(st.builds(TimedCall, site, counts, verdicts), by=lambda each: each.site.index))
    return TimedMethod(method, draw(LONGS), draw(counts), calls)


def profiles(counts=SMALL):
    """Each is as the reader gives it, but for the order of `contexts` and `reached`."""
    times = maybe(SMALL)
    load = st.builds(ClassLoad, NAMES, KINDS, NAMES, maybe(NAMES), times, times, counts)
    return st.builds(
        Profile,
        few(
            st.builds(LoadedClass, NAMES, LONGS, maybe(NAMES), st.booleans()),
            by=lambda each: each.name,
        ),
        few(methods(counts), by=lambda each: each.code_hash),
        few(st.builds(Method, NAMES, NAMES, NAMES), by=lambda each: each),
        few(load, by=lambda each: each.name),
        few(reached(counts), by=lambda each: (each.way, each.class_name)),
        few(guards(counts), by=lambda each: each.site.index),
        few(watched(counts), by=lambda each: each.site.index),
        few(timed(counts), by=lambda each: each.code_hash),
    )


RUNS = st.builds(
    Run,
    id=LONGS | SMALL,
    label=NAMES,
    started=SMALL,
    saved=SMALL,
    exact=st.booleans(),
    profile=profiles(SMALL | st.sampled_from([2**62, LARGEST])),
    runs=SMALL,
    modes=st.frozensets(st.sampled_from(Mode), min_size=1),
    partial=st.booleans(),
)
