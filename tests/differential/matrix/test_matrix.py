"""Every hazard against every rewrite. `hazards.py` says how to add one."""

import re
from collections import defaultdict
from functools import cache
from unittest import mock

import pytest

import jextant
from jextant_specializer.cost_model import CostModel
from jextant_specializer.passes.devirtualize.selection.arms import Arms
from jextant_specializer.recursion import CallCycles
from tests.differential.batches import HARNESS, WIDER_MODE, Variant, record_training
from tests.differential.compiling import QUICK, compile_errors, write_sources
from tests.differential.matrix.hazards import HAZARDS, ROWS
from tests.differential.removals import DEVIRTUALIZE, REMOVALS, Removal, always
from tests.support.builds import REWRITES, rewrites_in, watching_builds
from tests.support.jvm import class_path, run_java
from tests.support.programs import jar_of, pack

# Removing these changes nothing that a generated program could notice, or takes two patches.
CHECKS = REMOVALS | {
    "lambda": Removal(
        "A lambda is linked once", {f"{DEVIRTUALIZE}.legality.clones.linked_once": always(0)}
    ),
    "instance-monitor": Removal(
        "A clone has its monitor", {"jextant_bytecode.classes.Declaration.is_synchronized": False}
    ),
    "annotated": Removal(
        "An annotated method is versioned in place",
        {
            "assumptions.Assumptions.may_be_woven": always(False),
            "assumptions.Assumptions.may_bypass": always(True),
        },
    ),
    "volatile": Removal(
        "A volatile field stays",
        {"jextant_bytecode.classes.Declaration.is_volatile": False},
    ),
    "loaders": Removal(
        "A proof cannot tell which loader defined a public class",
        REMOVALS["two-loaders"].patches | REMOVALS["split-package"].patches,
    ),
    "enum": Removal(
        "An enum is serializable, and its initializer makes instances",
        REMOVALS["serial-version"].patches | REMOVALS["unfinished-initialization"].patches,
    ),
}
WHOLE = "c2 whole-program"
SLOW = ("stress", "c1", "whole-program stress", "c1 whole-program", "whole-program no-preload")
each_hazard = pytest.mark.parametrize("hazard", HAZARDS, ids=lambda hazard: hazard.name)


class Matrix:
    """All the hazards as one program."""

    def __init__(self, hazards, folder):
        self._folder, self._roots = folder, [hazard.root for hazard in hazards]
        sources = {name: text for hazard in hazards for name, text in hazard.sources().items()}
        files = write_sources(sources, folder / "sources")
        assert not compile_errors([*HARNESS.rglob("*.java"), *files], folder / "classes")
        self._jars = pack(folder / "classes", jar_of, folder)
        self._profile = record_training(self._jars, ["harness.Matrix", *self._roots], folder)
        self.specialized, self.output = cache(self._specialize), cache(self._output)

    def _specialize(self, settings):
        """The copies, and for each site that is hot the rewrites that it got."""
        inputs = [jar for name, jar in self._jars.items() if name not in ("late", "harness")]
        options, output = Variant.parse(settings).options, self._folder / f"out {settings}"
        # No site recurses. But an interface call might run any hazard's lambda, and so lead back.
        never_recursing = mock.patch.object(CallCycles, "_may_recurse", always(False))
        eager = mock.patch.object(Arms, "outcome", _eager_outcome)
        with watching_builds() as builds, never_recursing, eager:
            result = jextant.specialize(inputs, self._profile, output, db=None, **options)
        sites = {_cell(each.site.method): set() for each in result.decisions if each.hot}
        for (method, _), names in rewrites_in(builds[0]).items():
            sites.get(_cell(method.id), set()).update(names)
        return result, sites

    def _output(self, settings, jdk, is_drop_in):
        """By hazard and site. With no settings, that of the original."""
        jars = {jar.stem: jar for jar in (self.specialized(settings)[0].files if settings else ())}
        path = class_path(*(jar for name, jar in (self._jars | jars).items() if name != "optional"))
        flags = (*QUICK, *(() if is_drop_in else WIDER_MODE))
        text = run_java(*flags, "-cp", path, "harness.Matrix", *self._roots, jdk=jdk).stdout
        found = defaultdict(dict)
        for root, site, printed in re.findall(r"^== (\w+) (\w+)\n((?:[^=].*\n)*)", text, re.M):
            found[root][site.lower()] = printed
        return found


def _eager_outcome(arms, method, *arguments, outcome=Arms.outcome):
    """The callees are small enough for the JIT, so inlining them would not count as paying."""
    pays = always(True) if method.name == "atInlined" else CostModel.inlining_pays
    with mock.patch.object(CostModel, "inlining_pays", pays):
        return outcome(arms, method, *arguments)


def _cell(method):
    return method.class_name.partition(".")[0], method.name.removeprefix("at").lower()


def applied(matrix, hazard):
    _, sites = matrix.specialized(WHOLE)
    return {name for name in REWRITES if name in sites[hazard.root, name]}


@pytest.fixture(scope="module")
def matrix(tmp_path_factory):
    return Matrix(HAZARDS, tmp_path_factory.mktemp("matrix"))


def test_each_row_has_a_program():
    assert {hazard.row for hazard in HAZARDS} == set(ROWS)
    assert not [hazard.name for hazard in HAZARDS if hazard.untouchable.keys() & hazard.refused]
    assert {check for hazard in HAZARDS for check in hazard.refused.values()} <= CHECKS.keys()


@each_hazard
def test_each_rewrite_is_made_or_refused(matrix, hazard):
    assert applied(matrix, hazard) == set(REWRITES) - hazard.refused.keys()


@pytest.mark.parametrize(
    "settings", ["c2", WHOLE, *(pytest.param(each, marks=pytest.mark.slow) for each in SLOW)]
)
def test_the_behaviour_is_the_same_at_each_site(matrix, settings, jdk):
    assert not matrix.specialized(settings)[0].notices
    is_drop_in = Variant.parse(settings).is_drop_in
    original = matrix.output(None, jdk, is_drop_in)
    for hazard in HAZARDS:
        assert [hazard.shows in original[hazard.root][name] for name in REWRITES] == [True] * 7
    assert matrix.output(settings, jdk, is_drop_in) == original


@pytest.mark.slow
@pytest.mark.parametrize("check", sorted({c for each in HAZARDS for c in each.refused.values()}))
def test_a_refusal_has_the_stated_reason(check, tmp_path):
    """Without that one check, the rewrite is made."""
    hazards = [hazard for hazard in HAZARDS if check in hazard.refused.values()]
    with CHECKS[check].applied():
        matrix = Matrix(hazards, tmp_path)
        for hazard in hazards:
            forbidden = {name for name, why in hazard.refused.items() if why == check}
            assert applied(matrix, hazard) >= forbidden
