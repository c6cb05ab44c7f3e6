import json

from benchmarks.speed.checks import GuardUse, guard_use, listed_guards
from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import GuardProfile, MethodProfile, Profile, SiteProfile
from jextant_specializer.metadata.archives import RESOURCE
from tests.support.zips import write_zip

METHOD = Method("shop.Till", "total", "()J")
SITES = [Site(METHOD, index, "price", None, None) for index in range(3)]
PROFILE = Profile(
    (),
    (MethodProfile(METHOD, 1, 1, tuple(SiteProfile(site, 100, ()) for site in SITES)),),
    guards=(
        GuardProfile(SITES[0], "plan", "region", ("A",), hits=7, misses=1),
        GuardProfile(SITES[1], "plan", "guard", ("A",), hits=0, misses=100),
    ),
)


def test_a_guard_is_taken_only_if_it_hits_and_its_tests_are_held_against_the_calls():
    found = guard_use(PROFILE, [site.to_json() for site in SITES[:2]])
    assert found == GuardUse(listed=2, taken=1, tests=108, per_site=200)


def test_a_jar_without_rewrites_lists_no_guards(tmp_path):
    write_zip(tmp_path / "plain.jar", {"readme.txt": ""})
    write_zip(tmp_path / "guarded.jar", {RESOURCE: json.dumps({"guards": [{"index": 1}]})})
    assert listed_guards(tmp_path.glob("*.jar")) == [{"index": 1}]
