"""Runs each program in `cases/`, original and specialized, past the hazard that it sets up.

A comment after a call says what `--whole-program` must do there: its kind, such as `// guard`, with
all the kinds of test and of call (`bound`, `plain` or `linked`) that it uses, or `// skipped: part
of the reason`. A file `NAME.expected` holds the states and placements; `UPDATE=1` writes it anew.
Classes named `Late*` are absent in training and `Optional*` ones after it. `lib` is a jar apart.
A shrunk program from `tests/differential` begins with `// specialize:` and its settings instead.
"""

import os
import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.instructions import TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import internal_name
from jextant_specializer.names import original_name
from jextant_specializer.tags import ClassTest
from tests.differential.batches import HARNESS, Variant
from tests.differential.scrambling import scramble
from tests.support.jvm import JDKS, class_path, javac, run_java
from tests.support.programs import CASES, COMMON, guards_in, jar_of, pack, train

EXPECTATION = re.compile(r"; // (guard|region|clone|direct|skipped):? ?(.*)")
SETTINGS = re.compile(r"// specialize: (.*)")
WHOLE = {"whole_program": True}
FURTHER = ({"stress": True}, {"stress": True, "target": "c1"}, {"stress": True} | WHOLE)
TESTS, CALLS = {*ClassTest}, {"bound", "plain", "linked"}


@pytest.fixture(scope="module", params=sorted(file.stem for file in CASES.glob("*.java")))
def case(request, tmp_path_factory):
    name, folder = request.param, tmp_path_factory.mktemp(request.param)
    sources = [CASES / f"{name}.java", *(CASES / name).rglob("*.java")]
    jars = pack(javac(sources + COMMON, folder / "classes", "-sourcepath", HARNESS), jar_of, folder)
    program = train(name, [jar for key, jar in jars.items() if key != "late"], folder)
    settings = SETTINGS.match(sources[0].read_text())
    variant = settings and Variant.parse(settings[1])
    if variant and variant.scrambled:
        seed = int(name.removeprefix("Seed"))
        profile = scramble(program.profile, folder / "scrambled.jxp", {f"p{seed}": seed})
        program = replace(program, profile=profile)
    return SimpleNamespace(
        name=name,
        sources=sources,
        program=program,
        is_shrunk=bool(variant),
        result=program.specialize(folder / "out", **variant.options if variant else WHOLE),
        original=[jar for key, jar in jars.items() if key != "optional"],
    )


def expectations(sources):
    for file in sources:
        for line, text in enumerate(file.read_text().splitlines(), start=1):
            if match := EXPECTATION.search(text):
                yield file.name, line, match[1], match[2]


def features(classes, guard):
    """The kinds of test and of call in a guard, as the written class has them."""
    methods = classes[internal_name(guard["class"])].methods
    for arm in guard["arms"]:
        code = classes.code(methods[arm["method"], arm["descriptor"]])
        (call,) = [call for call in code.calls() if call.index == arm["index"]]
        assert (original_name(call.instruction.name) or call.instruction.name) == guard["callee"]
        yield arm["test"]
        cast = TypeOperation(Op.CHECKCAST, internal_name(arm["receiver"]))
        start = max((c.position for c in code.calls() if c.index < call.index), default=0)
        is_bound = cast in code.items[start : call.position]
        yield "linked" if not call.instruction.is_virtual else "bound" if is_bound else "plain"


def placements(result):
    for each in sorted(result.decisions, key=lambda each: (each.site.line, each.site)):
        if each.kind:
            yield f"{each.site} calls {each.site.callee}: {each.state}, {each.kind}"
            yield from (f"    {note}" for note in each.notes)
            for place in each.places:
                covered = ", ".join(str(site.line) for site in place.covers)
                yield f"    {place.method}:{place.line}: {place.how}; covers {covered}"


def test_the_plan_is_the_expected_one(case):
    guards = [guard for jar in case.result.files for guard in guards_in(jar)]
    expected = list(expectations(case.sources))
    assert case.result.rewrites if case.is_shrunk else expected
    assert all("of the profile matches" in notice for notice in case.result.notices)
    if (shown := CASES / f"{case.name}.expected").exists():
        text = "".join(f"{line}\n" for line in placements(case.result))
        if os.environ.get("UPDATE"):
            shown.write_text(text)
        assert text == shown.read_text()
    for file, line, kind, detail in expected:
        here = [
            d for d in case.result.decisions if (d.site.source_file, d.site.line) == (file, line)
        ]
        if kind == "skipped":
            assert [(d.kind, detail in d.reason) for d in here] == [(None, True)], here
            continue
        assert {d.kind for d in here if d.kind} == {kind}, here
        place = (here[0].site.method.class_name, line)
        with open_class_path(case.result.files) as classes:
            listed = [guard for guard in guards if (guard["class"], guard["line"]) == place]
            found = {feature for guard in listed for feature in features(classes, guard)}
        wanted = set(detail.split())
        for group in (TESTS, CALLS):
            assert not wanted & group or found & group == wanted & group, (file, line, found)


def printed(case, jars, jdk):
    traces = "-XX:-OmitStackTraceInFastThrow"  # Or they depend on what has been compiled so far.
    done = run_java(traces, "-cp", class_path(*jars), case.name, jdk=jdk)
    assert done.stdout
    return done.stdout, done.stderr


def assert_same_behaviour(case, result, jdk):
    copies = [jar if jar.stem == "late" else result.output / jar.name for jar in case.original]
    assert printed(case, copies, jdk) == printed(case, case.original, jdk)


def test_the_behaviour_is_the_same(case, jdk):
    assert_same_behaviour(case, case.result, jdk)


@pytest.mark.parametrize(
    "options",
    [{}, *(pytest.param(each, marks=pytest.mark.slow) for each in FURTHER)],
    ids=lambda options: "-".join(options) or "default",
)
def test_the_behaviour_is_the_same_with_other_settings(case, tmp_path, options):
    result = case.program.specialize(tmp_path / "out", **options)
    # C1 gains only from a cast to the receiver's class, which `Library` cannot name.
    has_no_gain = case.name == "LeftAlone" or (case.name, options.get("target")) == (
        "Library",
        "c1",
    )
    assert result.rewrites or has_no_gain or case.is_shrunk
    assert all("of the profile matches" in notice for notice in result.notices)
    for jdk in JDKS.values():
        assert_same_behaviour(case, result, jdk)
