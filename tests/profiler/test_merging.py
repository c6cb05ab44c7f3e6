from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from jextant_profiler.merge import merge_profiles
from jextant_profiler.profile import (
    ClassKind,
    ClassLoad,
    MethodProfile,
    Profile,
    Receiver,
    SiteProfile,
)
from tests.profiler.profiles import METHOD, site_profile
from tests.profiler.strategies import profiles

PROFILES = profiles()


@given(PROFILES)
def test_the_sum_of_one_profile_is_that_profile(profile):
    def unordered(profile):
        methods = [
            replace(m, sites=[replace(site, contexts=set(site.contexts)) for site in m.sites])
            for m in profile.methods
        ]
        return replace(profile, methods=methods, reached=set(profile.reached))

    assert unordered(merge_profiles([profile])) == unordered(profile)


@given(PROFILES, PROFILES, PROFILES)
def test_order_and_grouping_do_not_matter(a, b, c):
    flat = merge_profiles([a, b, c])

    assert merge_profiles([c, b, a]) == flat
    assert merge_profiles([a, merge_profiles([b, c])]) == flat


@given(st.lists(PROFILES, max_size=3))
def test_no_call_is_lost(profiles):
    def calls(profile):
        at_sites = [site for method in profile.methods for site in method.sites]
        receivers = [receiver for site in at_sites for receiver in site.receivers]
        contexts = [context for site in at_sites for context in site.contexts]
        rows = (*profile.methods, *at_sites, *receivers, *contexts, *profile.reached)
        loops = [loop for method in profile.methods for loop in method.loops]
        return (
            sum(row.calls for row in rows)
            + sum(loop.entries + loop.iterations for loop in loops)
            + sum(load.count for load in profile.loads)
        )

    assert calls(merge_profiles(profiles)) == sum(map(calls, profiles))


def test_versions_of_a_method_stay_apart():
    old = MethodProfile(METHOD, 1, 5, (site_profile(5),))
    new = MethodProfile(METHOD, 2, 7, (site_profile(7),))

    assert merge_profiles([Profile((), (new,)), Profile((), (old,))]).methods == (old, new)


def test_two_classes_of_one_name_keep_only_what_is_true_of_both():
    def profile(target, visible):
        receiver = Receiver("Plugin", ClassKind.ORDINARY, 1, target, visible)
        site = SiteProfile(site_profile().site, 1, (receiver,))
        return Profile((), (MethodProfile(METHOD, 0, 1, (site,)),))

    (method,) = merge_profiles([profile("Plugin", True), profile("Base", False)]).methods

    assert method.sites[0].receivers == (Receiver("Plugin", ClassKind.ORDINARY, 2, None, False),)


def test_loads_keep_the_earliest_and_the_latest_time():
    def loads(*times):
        rows = [ClassLoad("App", ClassKind.ORDINARY, "app", None, *pair, 1) for pair in times]
        (load,) = merge_profiles(Profile((), (), loads=(row,)) for row in rows).loads
        return load.first, load.last, load.count

    assert loads((5, 6), (3, 4)) == (3, 6, 2)
    assert loads((5, 6), (None, None)) == (None, 6, 2)
