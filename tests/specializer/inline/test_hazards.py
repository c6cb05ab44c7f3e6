"""Runs each program in `cases/` in its original form, and with all inlined that can be.

A comment says what must happen on its line: `// inlined NAME` or `// kept NAME: part of the
obstacle` for the calls of that name, and `// replaced` or `// allocated` for each `new`.
"""

import re
from pathlib import Path

import pytest

import jextant
from jextant_bytecode.ir.instructions import Invoke, Line, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from tests.support.jvm import class_path, run_java

FILES = sorted((Path(__file__).parent / "cases").glob("*.java"))
EXPECTATION = re.compile(r"; // (inlined|kept|replaced|allocated) ?(\w*):? ?(.*)")


def instructions_on(cases, file, line):
    for outcome in cases.everywhere.outcomes:
        if cases.classes[outcome.method.owner].source_file == file.name:
            current = None
            for position, item in enumerate(outcome.original.items):
                current = item.number if isinstance(item, Line) else current
                if current == line:
                    yield outcome, position, item


def is_met(cases, file, line, kind, name, reason):
    found = []
    for outcome, position, item in instructions_on(cases, file, line):
        if isinstance(item, TypeOperation) and item.op is Op.NEW and not name:
            found.append((position in outcome.result.replaced) == (kind == "replaced"))
        elif isinstance(item, Invoke) and item.name == name:
            found.append((position in outcome.result.inlined) == (kind == "inlined"))
            if reason:
                callee = cases.everywhere.linker.resolve(item.ref)
                found.append(reason in (cases.inliner.obstacle(outcome.method, callee) or ""))
    return bool(found) and all(found)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_expected_calls_and_allocations_go(cases, file):
    lines = enumerate(file.read_text().splitlines(), start=1)
    expected = [(line, match) for line, text in lines if (match := EXPECTATION.search(text))]
    assert expected
    assert [m.string for line, m in expected if not is_met(cases, file, line, *m.groups())] == []


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_behaviour_is_the_same(cases, file, jdk):
    original = run_java("-cp", class_path(*cases.original), file.stem, jdk=jdk)
    rewritten = run_java("-cp", class_path(*cases.rewritten), file.stem, jdk=jdk)
    assert original.stdout
    assert (rewritten.stdout, rewritten.stderr) == (original.stdout, original.stderr)


@pytest.fixture(scope="module")
def stressed(cases, tmp_path_factory):
    jars, output = [each.path for each in cases.classes.inputs], tmp_path_factory.mktemp("stress")
    result = jextant.specialize(jars, (), output, stress=True, whole_program=True, db=None)
    assert result.rewrites and not result.faulty
    return [jar for jar in result.files if jar.stem != "optional"]


@pytest.mark.slow
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_behaviour_is_the_same_under_stress(cases, stressed, file, jdk):
    original = run_java("-cp", class_path(*cases.original), file.stem, jdk=jdk)
    rewritten = run_java("-cp", class_path(*stressed), file.stem, jdk=jdk)
    assert (rewritten.stdout, rewritten.stderr) == (original.stdout, original.stderr)


def test_the_garbage_case_sees_its_objects_collected(cases):
    assert run_java("-cp", class_path(*cases.rewritten), "Garbage").stdout == "true\n"


def test_c1_and_c2_compile_inlined_monitors(cases, jdk):
    flags = ("-Xbatch", "-XX:+PrintCompilation", "-Xlog:monitormismatch=info")
    log = run_java(*flags, "-cp", class_path(*cases.rewritten), "Monitors", jdk=jdk).stdout
    lines = [line for line in log.splitlines() if "Monitors::hot" in line]
    assert {"3", "4"} <= {re.search(r"(\d) +Monitors::hot", line)[1] for line in lines}
    assert not [line for line in lines if "SKIPPED" in line]
    assert "mismatch" not in log.lower()
