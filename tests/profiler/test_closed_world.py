"""Two runs of a real program, whose calls can be counted from its text."""

from dataclasses import replace

import pytest

from jextant import record
from jextant_bytecode.names import Method
from jextant_profiler.closed_world import CallShare, CodeCount, ProfiledWorld
from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import MethodProfile, Profile
from tests.profiler.profiles import METHOD, site_profile
from tests.support.jvm import java_command, javac

SOURCE = """public class Main {
    interface Step { int size(String text); }
    static class Old implements Step { public int size(String text) { return text.length(); } }
    static class New implements Step {
        public int size(String text) { return text.length() + twice(1); }
    }
    static int twice(int number) { return 2 * number; }
    public static void main(String[] args) {
        Step[] steps = {new Old(), args.length > 0 ? new New() : null};
        for (int i = 0; i < 100; i++) steps[args.length > 0 && i < 30 ? 1 : 0].size("a");
        for (int i = 0; i < 5 * args.length; i++) "a".isEmpty();
        twice(1);
    }
}
"""


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    classes = javac({"Main.java": SOURCE}, folder / "classes")
    profiles = []
    for arguments in ([], ["new"]):
        command = java_command("-cp", classes, "Main", *arguments)
        record(command, folder / "run.jxp", exact=True)
        profiles.append(read_profiles([folder / "run.jxp"]))
    return profiles


def test_the_size_of_the_closed_world(runs):
    size = ProfiledWorld(runs[0]).size()

    # main, twice, Old.<init> and Old.size; String.length.
    assert (size.application, size.library) == (CodeCount(2, 4), CodeCount(1, 1))
    ((source, part),) = size.sources.items()
    assert (source.rstrip("/").endswith("classes"), part) == (True, size.application)


def test_the_share_of_a_second_run(runs):
    second = ProfiledWorld(runs[0]).containment(runs[1])

    # 100 of size, 100 of length and 5 of isEmpty. Inside are Old.size and its calls of length.
    assert second.virtual_calls == CallShare(total=205, inside=140, application=70, unknown=0)
    # No site shows who called main, the two constructors, or twice 31 times.
    assert second.calls == CallShare(total=239, inside=173, application=103, unknown=33)
    assert [(str(method), calls) for method, calls in second.outside.items()] == [
        ("Main$New.size", 30),
        ("java.lang.String.isEmpty", 5),
        ("Main$New.<init>", 1),
    ]


def test_a_run_stays_inside_its_own_world(runs):
    own = ProfiledWorld(runs[1]).containment(runs[1])

    assert (own.calls.share, own.virtual_calls.share, own.outside) == (1, 1, {})


def calling(descriptor, overflow=0):
    site = replace(site_profile(10, overflow=overflow), descriptor=descriptor)
    return Profile((), (MethodProfile(METHOD, 0, 1, (site,)),))


@pytest.mark.parametrize(
    ("first", "second", "inside"),
    [("()V", "()V", 10), ("()V", "(I)V", 0), (None, "(I)V", 10), ("()V", None, 10)],
)
def test_overloads_are_told_apart_where_both_profiles_have_descriptors(first, second, inside):
    world = ProfiledWorld(calling(first))

    assert world.containment(calling(second)).virtual_calls.inside == inside


def test_calls_past_the_limit_of_receivers_count_as_outside():
    second = ProfiledWorld(calling("()V")).containment(calling("()V", overflow=30))

    assert second.virtual_calls == CallShare(total=40, inside=10, application=0, unknown=30)


def test_the_jdk_is_no_part_of_the_application_even_with_probes():
    probed = MethodProfile(Method("java.util.ArrayList", "size", "()I"), 0, 1, ())

    size = ProfiledWorld(Profile((), (probed,))).size()

    assert (size.application, size.library) == (CodeCount(0, 0), CodeCount(1, 1))
