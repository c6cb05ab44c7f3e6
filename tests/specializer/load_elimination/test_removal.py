"""Takes `Hazards.java` through the removal of loads, and compares it with the original."""

import json
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

import jextant
from benchmarks.harness.jvms import choose_jvms
from benchmarks.loads import Side, compile_counter, count
from jextant.cli.commands import app
from jextant_bytecode import bridge
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.instructions import Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_profiler.jxp import read_profiles
from jextant_specializer import settings
from jextant_specializer.passes.load_elimination.runtime_checks import MISMATCH
from tests.differential.removals import REMOVALS
from tests.monitoring.support import counts_of
from tests.support.jvm import DEFAULT_JDK, class_path, java_command, javac, run_java
from tests.support.programs import COMMON, entries, jar_of, pack, train

SOURCES = [Path(__file__).with_name(f"{name}.java") for name in ("Hazards", "Waiting")]
LINES = {each.stem: dict(enumerate(each.read_text().splitlines(), start=1)) for each in SOURCES}
QUICK = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")


def without_narrowing(folder):
    """Other compilers leave it to the store to narrow an int, which javac never does."""
    conversions = [Simple(op) for op in (Op.I2B, Op.I2C, Op.I2S)]
    with open_class_path([folder]) as classes:
        method = classes["Hazards"].methods["narrowed", "(I)I"]
        code = classes.code(method)
        code = replace(code, items=tuple(each for each in code.items if each not in conversions))
        edit = bridge.ClassEdit((), (MethodBody(method.access, "narrowed", "(I)I", code),))
        content = bridge.encode(classes.read("Hazards"), edit, Hierarchy(classes).common_supertype)
    (folder / "Hazards.class").write_bytes(content)
    return folder


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("loads")
    classes = without_narrowing(javac([*SOURCES, *COMMON], folder / "classes"))
    return train("Hazards", list(pack(classes, jar_of, folder).values()), folder, *QUICK)


@pytest.fixture(scope="module")
def result(program):
    folder = program.profile.parent
    return program.specialize(
        folder / "out", loads=True, whole_program=True, db=folder / "jextant.db"
    )


@pytest.fixture(scope="module")
def original(program):
    return printed(program.jars)


def printed(jars, jdk=DEFAULT_JDK):
    done = run_java(*QUICK, "-cp", class_path(*jars), "Hazards", jdk=jdk)
    return done.stdout, done.stderr


def line_of(text):
    (line,) = [line for line, own in LINES["Hazards"].items() if text in own]
    return line


def kinds_by_line(result, source="Hazards"):
    found = defaultdict(list)
    for load in result.loads:
        if load.method.class_name.startswith(source):
            found[load.line].append(load.kind)
    return found


@pytest.mark.parametrize("source", LINES)
def test_the_loads_that_go_are_those_in_the_comments(result, source):
    found = kinds_by_line(result, source)
    comments = {line: re.search(r" // ([a-z ]+)$", text) for line, text in LINES[source].items()}
    expected = {line: match[1] for line, match in comments.items() if match}
    assert {line: " ".join(found[line]) or "stays" for line in expected} == expected
    assert not result.notices


def test_the_behaviour_is_the_same(program, result, original, jdk):
    assert "collected true" in original[0]
    expected = original if jdk == DEFAULT_JDK else printed(program.jars, jdk)
    assert printed(result.files, jdk) == expected


def test_the_behaviour_is_the_same_under_stress_and_no_check_fails(program, original, tmp_path):
    stressed = program.specialize(tmp_path / "out", stress=True, inline=False, check_loads=True)
    assert not stressed.notices
    assert printed(stressed.files) == original


def test_a_check_reports_a_value_that_is_wrongly_reused(program, tmp_path):
    with REMOVALS["load-alias"].applied():
        checked = program.specialize(tmp_path / "out", only_loads=True, check_loads=True)
    line = line_of("other.x = sum") + 2
    assert f"{MISMATCH}Hazards.x in Hazards.aliased:{line}" in printed(checked.files)[1].split("\n")


def test_the_agent_counts_as_in_the_original_but_for_a_peeled_turn(program, result):
    again = train("Hazards", result.files, result.output, *QUICK)
    expected = counts_of(read_profiles([program.profile]))
    peeled = ("Hazards.weighted(LShape;LHazards$Point;I)I", 0)
    loop = expected[peeled]
    expected[peeled] = replace(loop, iterations=loop.iterations - loop.entries)
    assert counts_of(read_profiles([again.profile])) == expected


def test_a_load_goes_across_a_virtual_call_only_where_that_is_bound(program, result, tmp_path):
    alone = program.specialize(tmp_path / "out", only_loads=True)
    assert result.rewrites and not alone.rewrites
    lines = {line_of("sum += shape.area();") + 1, line_of("sum += figure.area()")}
    assert kinds_by_line(result).keys() - kinds_by_line(alone).keys() == lines


@pytest.mark.parametrize("options", [{"keep": "Hazards#relied"}, {"clones": False}])
def test_no_load_rests_on_code_that_may_be_replaced(program, result, tmp_path, options):
    line = line_of("return relied(sum)")
    found = kinds_by_line(program.specialize(tmp_path / "out", only_loads=True, **options))
    assert line in kinds_by_line(result) and line not in found
    assert (line - 1 in found) == ("keep" in options)


def test_loads_go_just_if_the_user_asks(program, tmp_path):
    keeping = tmp_path / "tuning.json"
    keeping.write_text('{"version": 1, "loads": false}')
    choices = [{"loads": True, "target": "c1"}, {"loads": True, "target": "c2"}]
    choices += [{}, {"whole_program": True}, {"loads": True, "tuning": keeping}]
    results = [program.specialize(tmp_path / str(n), **each) for n, each in enumerate(choices)]
    assert [bool(each.loads) for each in results] == [True, True, False, False, True]
    assert not settings.Settings(stress=True).loads
    with pytest.raises(jextant.InputError, match="--check-loads: cannot go with --no-loads"):
        program.specialize(tmp_path / "out", loads=False, check_loads=True)


def test_the_budget_holds(program, tmp_path):
    full = program.specialize(tmp_path / "full", only_loads=True)
    part = program.specialize(tmp_path / "part", only_loads=True, budget=max(1, full.growth // 2))
    assert part.growth <= part.budget and set(part.loads) < set(full.loads)


def test_a_class_without_a_removed_load_stays_as_it_was(program, result):
    before, after = (entries(*each) for each in (program.jars, result.files))
    assert before["Hazards$Point.class"] == after["Hazards$Point.class"]


def test_explain_shows_the_loads_and_the_code(program, result):
    line, db = line_of("sum += a[i][j]"), program.profile.with_name("jextant.db")
    command = ["explain", f"Hazards.row:{line}", "--db", str(db)]
    text = CliRunner().invoke(app, command).output
    assert f"Hazards.row:{line} loads Object[]\n  hoisted: " in text and "after:" in text
    (load,) = json.loads(CliRunner().invoke(app, [*command, "--json"]).output)["loads"]
    assert load in result.to_json()["loads"]
    with pytest.raises(jextant.InputError, match=f"its loads are on {line - 1}, {line}"):
        jextant.explain("Hazards.row:1", db=db)


@pytest.mark.slow
def test_bisect_finds_the_method_whose_loads_change_the_result(program):
    command = java_command(*QUICK, "-cp", class_path(*program.jars), "Hazards")
    with REMOVALS["load-final"].applied():
        found = jextant.bisect(command, program.profile, loads=True)
    assert (found.keep, found.is_enough, found.rewrites) == ("Hazards#reflected", True, ())
    assert [each.field for each in found.loads] == ["Hazards.fixed"]


@pytest.mark.slow
def test_the_benchmark_counts_removed_loads_and_mismatches(program, original, tmp_path):
    counter = compile_counter(choose_jvms([])[0], tmp_path / "counter")
    command = java_command(*QUICK, "-cp", class_path(*program.jars), "Hazards")

    def counted(side=Side.OURS):
        return count(command, program.profile, side, counter, tmp_path / "out")

    ours, base = counted(), counted(Side.TYPE_BASED)
    assert (ours.mismatches, base.mismatches) == (0, 0) and ours.output == original[0]
    assert ours.static.eliminated > base.static.eliminated > 0
    assert ours.executed.eliminated > base.executed.eliminated > 0
    with REMOVALS["load-final"].applied():
        assert counted().mismatches == 3000


@pytest.mark.slow
@pytest.mark.parametrize("check", ["volatile", "monitor", "initializer"])
def test_the_behaviour_differs_without_a_safety_check(program, original, tmp_path, check):
    with REMOVALS[f"load-{check}"].applied():
        careless = program.specialize(tmp_path / "out", only_loads=True)
    assert printed(careless.files) != original
