"""Every shape of rewrite, at every call of real classes, whether it would pay there or not."""

import random
from collections import Counter, defaultdict

import pytest

import jextant
from benchmarks.building import build, original_jars
from benchmarks.catalogue import MEASURING_SEED, PROGRAMS
from jextant_bytecode.archives import write_archive
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.hierarchy import Hierarchy
from jextant_bytecode.linking import Linker
from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import Profile
from jextant_specializer.checking import unsafe_calls
from jextant_specializer.rewrites import rewrite_class
from jextant_specializer.stability import Stability
from tests.specializer.everywhere import Everywhere
from tests.support.jvm import class_path, run_java


@pytest.mark.parametrize("jar", ["kotlin-stdlib.jar", "scala-library.jar", "asm.jar"])
def test_rewritten_classes_verify_and_pass_the_check(libraries, jar):
    with open_class_path([libraries / jar]) as classes:
        linker = Linker(Hierarchy(classes))
        stability = Stability(linker.hierarchy, Profile((), ()))
        everywhere, made = Everywhere(linker, random.Random(2)), Counter()
        for info in random.Random(2).sample(classes.input_classes, 35):
            plans = everywhere.plans(info)
            rewritten = rewrite_class(everywhere.rewriter, info.name, plans)  # Raises if refused.
            assert not list(unsafe_calls(linker, stability, [rewritten]))
            for plan in plans:
                made.update(guards=len(plan.guards), regions=len(plan.regions))
        assert made["guards"] > 30 and made["regions"] > 20


@pytest.mark.slow
@pytest.mark.parametrize("name", ["commonmark", "antlr"])
def test_a_whole_program_prints_the_same(name, tmp_path):
    def output(jars, *options):
        main = ("benchmarks.runner.Main", name, MEASURING_SEED, 3)
        return run_java(*options, "-cp", class_path(*jars), *main).stdout

    build([PROGRAMS[name]])
    original, profile = original_jars(PROGRAMS[name]), tmp_path / "seen.jxp"
    expected = output(original, f"-javaagent:{jextant.agent_path()}=destfile={profile}")
    seen = {
        (site.site.method, site.site.index): [each.name for each in site.receivers[:2]]
        for method in read_profiles([profile]).methods
        for site in method.sites
        if site.receivers
    }
    with open_class_path(original) as classes:
        everywhere = Everywhere(Linker(Hierarchy(classes)), random.Random(3), seen)
        replaced, regions = defaultdict(dict), 0
        for info in classes.input_classes:
            plans, origin = everywhere.plans(info), classes.origin(info.name)
            regions += sum(len(plan.regions) for plan in plans)
            rewritten = rewrite_class(everywhere.rewriter, info.name, plans)
            replaced[origin.archive.path][origin.entry] = rewritten.content
        for archive in classes.inputs:
            write_archive(archive, tmp_path / archive.path.name, replaced[archive.path], {})
    assert regions > 500
    assert output(tmp_path / jar.name for jar in original) == expected != ""
