"""A module whose hash another module records is copied byte for byte."""

import shutil

import pytest

import jextant
from jextant import record
from jextant_bytecode.classpath import open_class_path
from tests.support.jvm import class_path, java_command, javac, make_jar, run_java
from tests.support.programs import COMMON, guards_in
from tests.support.zips import jdk_tool, sign, write_zip

MAIN = """package app;
public class Main {
    static int measure(Shape shape) {
        return shape.area();
    }
    public static void main(String[] args) {
        Shape[] shapes = Shape.all();
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += measure(shapes[i % 3]);
        System.out.println(sum);
    }
}
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("modules")
    (shape,) = [file for file in COMMON if file.name == "Shape.java"]
    sources = {
        "base/module-info.java": "module base {}",
        "app/module-info.java": "module app { requires base; }",
        "app/app/Main.java": MAIN,
        "app/app/Shape.java": "package app;" + shape.read_text(),
    }
    classes = javac(sources, folder / "classes", "--module-source-path", folder / "classes-src")
    jars = [make_jar(classes / name, folder / f"{name}.jar") for name in ("app", "base")]
    command = java_command("-p", class_path(*jars), "-m", "app/app.Main")
    assert record(command, folder / "app.jxp", exact=True).exit_code == 0
    return folder


def hashing(built, pattern, modules, jar):
    options = ["--hash-modules", pattern, "-p", modules]
    jdk_tool("jar", "-c", "-f", jar, *options, "-C", built / "classes/base", ".")
    return jar


@pytest.mark.parametrize("recorder", ["input", "library", "stripping"])
def test_the_hashed_module_is_unchanged_and_runs(built, tmp_path, recorder):
    app = tmp_path / "app.jar"
    shutil.copy(built / "app.jar", app)
    if recorder == "stripping":
        sign(app)
    base = hashing(built, "app", app, tmp_path / "base.jar")
    inputs, libraries = ([app], [base]) if recorder == "library" else ([app, base], [])
    options = {"classpath": libraries, "strip_signatures": recorder == "stripping", "db": None}

    result = jextant.specialize(inputs, built / "app.jxp", tmp_path / "out", **options)

    assert result.files[0].read_bytes() == app.read_bytes()
    assert [each.split(";")[0] for each in result.notices] == [
        f"{app}: is copied unchanged, because {base} records its hash"
    ]
    assert any("records the hash" in (each.reason or "") for each in result.decisions)
    modules = class_path(*result.files, *libraries)
    assert run_java("-p", modules, "-m", "app/app.Main").stdout == "14000\n"


def test_without_the_hash_it_is_rewritten(built, tmp_path):
    inputs = [built / "app.jar", built / "base.jar"]
    result = jextant.specialize(inputs, built / "app.jxp", tmp_path / "out", db=None)
    assert guards_in(result.files[0])
    assert not result.notices


@pytest.mark.parametrize(
    ("name", "manifest"), [("my_util-1.0-beta.jar", ""), ("x.jar", "Automatic-Module-Name: a.b\n")]
)
def test_an_automatic_module_is_known_by_its_derived_name(built, tmp_path, name, manifest):
    automatic = write_zip(tmp_path / name, {"META-INF/MANIFEST.MF": manifest})
    other = write_zip(tmp_path / "other.jar", {"module-info.class": "damaged"})
    base = hashing(built, ".*", automatic, tmp_path / "base.jar")

    with open_class_path([automatic, other, base]) as classes:
        assert [each.path for each in classes.hashed] == [automatic]
