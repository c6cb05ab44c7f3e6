"""Looks at what the specializer really wrote, which its result only sums up."""

from collections import Counter, defaultdict
from contextlib import contextmanager
from unittest import mock

from jextant_specializer.names import original_name
from jextant_specializer.pipeline import Pipeline
from jextant_specializer.tags import Arm, Chain, ClassTest, Clone, KnownTarget, Replaceable

REWRITES = ("guard", "region", "clone", "shared", "direct", "inlined", "replaced")


@contextmanager
def watching_builds():
    """Yields a list that gets the `Build` of each run of the specializer."""
    builds, build = [], Pipeline.build

    def watched(*arguments, **options):
        builds.append(build(*arguments, **options))
        return builds[-1]

    with mock.patch.object(Pipeline, "build", watched):
        yield builds


def rewrites_in(build):
    """For each call that was rewritten, by its method and line: the `REWRITES` that it got.

    Also `bound`, `linked`, and the kinds of class test, as in `test:lazy`.
    """
    found = defaultdict(set)
    for method in (method for each in build.classes for method in each.methods):
        lines = {call.index: call.line for call in method.original.calls()}
        for guarded, final in zip(method.guarded, method.bodies, strict=False):
            for index, name in _by_index(guarded, final):
                found[method.method, lines[index]].add(name)
            for line in _replaceable(guarded) - _replaceable(final):
                found[method.method, line].add("replaced")
    return found


def _replaceable(body):
    return Counter(map(body.code.line_at, body.tagged(Replaceable)))


def _by_index(guarded, final):
    for chain in guarded.tagged(Chain).values():
        yield from ((index, chain.kind.value) for index in chain.indexes if chain.kind != "clone")
    if clone := guarded.tag(Clone):
        yield from ((index, "shared" if clone.shared else "clone") for index in clone.serves)
    for position, origin in guarded.origins.items():
        arm, target = origin.tag(Arm), origin.tag(KnownTarget)
        if arm:
            yield origin.index, f"test:{arm.test}"
            yield from [(origin.index, "region")] * (arm.test is ClassTest.BRANCH)
        if target and original_name(guarded.code.items[position].name):
            yield origin.index, "linked"
        elif arm and origin.index in arm.bound:
            yield origin.index, "bound"
        elif target:
            yield origin.index, "direct"
    for each in (each for calls in final.inlined_calls.values() for each in calls):
        yield from [(each.call.index, "inlined")] * (not each.call.inlined_at)
