"""Shows each pass at work: a folder here is named for a pass, and holds small Java classes.

`NAME.ir` has the methods of `NAME.java` as that pass leaves them, and its remarks. `UPDATE=1`
writes those files anew. A class begins with `// specialize:` and its settings, and has a static
`run`.
"""

import os
import re
from pathlib import Path

import pytest

from jextant.arguments import settings
from jextant_analysis.matching import match_profiles
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.printer import print_body
from jextant_specializer.passes import PASSES
from jextant_specializer.pipeline import Pipeline
from jextant_specializer.program import Program
from tests.differential.batches import Variant
from tests.support.jvm import class_path, javac, make_jar, run_java
from tests.support.programs import COMMON, train

FILES = sorted(Path(__file__).parent.glob("*/*.java"))
FOLDERS = [each.__module__.rpartition(".")[2] for each in PASSES]
SETTINGS = re.compile(r"// specialize: (.*)")


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder, calls = tmp_path_factory.mktemp("passes"), (f"{each.stem}.run();" for each in FILES)
    main = f"class Main {{ public static void main(String[] a) {{ {' '.join(calls)} }} }}"
    sources = {"Main.java": main} | {each.name: each.read_text() for each in (*FILES, *COMMON)}
    return train("Main", [make_jar(javac(sources, folder / "classes"), folder / "app.jar")], folder)


def options_of(file):
    return Variant.parse(SETTINGS.match(file.read_text())[1]).options


def printed(build, name):
    for method in (m for each in build.classes if each.name == name for m in each.methods):
        yield from (f"{body.name}{body.descriptor}\n{print_body(body)}\n" for body in method.bodies)
    for each in build.remarks:
        if each.method.class_name == name and getattr(each, "hot", True):
            yield f"{each}\n    {each.verdict or 'missed'}: {each.reason}"
            yield from (f"    {note}" for note in getattr(each, "notes", ()))


def test_each_pass_has_cases():
    assert {each.parent.name for each in FILES} == set(FOLDERS)


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_the_pass_leaves_the_expected_code(trained, file):
    with open_class_path(trained.jars) as classes:
        matched = match_profiles(classes, [trained.profile])
        program = Program(classes, matched, settings(options_of(file)))
        build = Pipeline(program, PASSES[: FOLDERS.index(file.parent.name) + 1]).build()
        text = "".join(f"{line}\n" for line in printed(build, file.stem))
    assert not build.faulty
    if os.environ.get("UPDATE"):
        file.with_suffix(".ir").write_text(text)
    assert text == file.with_suffix(".ir").read_text()


def test_the_log_has_the_time_of_each_pass_that_ran(trained, tmp_path, caplog):
    with caplog.at_level("DEBUG", "jextant_specializer.pipeline"):
        trained.specialize(tmp_path / "out")
    assert re.findall(r"'(\w+)': \d", caplog.text) == ["Devirtualize", "TypeCheckFastPath"]


def test_the_cases_behave_as_before(trained, tmp_path, jdk):
    original = run_java("-cp", class_path(*trained.jars), "Main", jdk=jdk).stdout
    for options in {str(options): options for options in map(options_of, FILES)}.values():
        copies = trained.specialize(tmp_path / "out", **options).files
        assert run_java("-cp", class_path(*copies), "Main", jdk=jdk).stdout == original
