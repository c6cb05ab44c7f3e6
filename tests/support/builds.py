"""Looks at what the specializer really wrote, which its result only sums up."""

from collections import defaultdict
from contextlib import contextmanager
from unittest import mock

from jextant_bytecode.ir.instructions import Invoke
from jextant_specializer import specialize

REWRITES = ("guard", "region", "clone", "shared", "direct", "inlined", "replaced")


@contextmanager
def watching_builds():
    """Yields a list that gets the `Build` of each run of the specializer."""
    builds, build = [], specialize.build

    def watched(*arguments, **options):
        builds.append(build(*arguments, **options))
        return builds[-1]

    with mock.patch.object(specialize, "build", watched):
        yield builds


def rewrites_in(build):
    """For each call that was rewritten, by its method and line: the `REWRITES` that it got.

    Also `bound`, `linked`, and the kinds of class test, as in `test:constant`.
    """
    found = defaultdict(set)
    for method in (method for each in build.classes for method in each.methods):
        plan, code = method.plan, method.original
        lines = {call.index: code.line_at(call.position) for call in code.calls()}
        for index, name in _by_index(method):
            found[plan.method, lines[index]].add(name)
        for position in (at for each in method.versions for at in each.replaced):
            found[plan.method, code.line_at(position)].add("replaced")
    return found


def _by_index(method):
    plan = method.plan
    yield from ((guard.index, "guard") for guard in plan.guards)
    yield from ((index, "region") for region in plan.regions for index in region.indexes)
    yield from ((direct.index, "direct") for direct in plan.directs)
    yield from ((link.index, "linked") for link in plan.all_links())
    for clone in plan.clones:
        yield from ((index, "shared" if clone.shared else "clone") for index in clone.serves)
    for finished in method.versions:
        items = finished.version.body.code.items
        yield from ((index, "inlined") for index in finished.inlined)
        for copy in (copy for copy in finished.version.calls if copy.arm):
            yield copy.index, f"test:{copy.arm.test}"
            if copy.index in copy.arm.bound and isinstance(items[copy.position], Invoke):
                yield copy.index, "bound"
