"""The benchmark programs, as their jars are published."""

import pytest

from benchmarks.harness.programs import PROGRAMS, Group, build, published_jars
from tests.agent.support import changed_methods
from tests.support.jvm import class_path

REAL = [program for program in PROGRAMS.values() if program.group is Group.REAL]


@pytest.mark.slow
@pytest.mark.parametrize("program", REAL, ids=lambda program: program.name)
def test_a_real_program_is_unharmed_and_matches_its_jar(unharmed, program):
    build([program])
    jars = published_jars(program)

    outcome = unharmed("-cp", class_path(*jars), "benchmarks.runner.Main", program.name, 1, 1)

    library = max(jars, key=lambda jar: jar.stat().st_size)
    assert changed_methods(outcome.profile, library) == []
    sites = [site for method in outcome.profile.methods for site in method.sites]
    assert len(sites) > 500
    assert all(receiver.target for site in sites for receiver in site.receivers)
