"""What a command launches, and which jars and folders it searches."""

import os
from pathlib import Path

import pytest

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command import parse_java_command
from tests.support.jvm import class_path, java_command
from tests.support.zips import MANIFEST, write_tree, write_zip


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.delenv("CLASSPATH", raising=False)


def jar(name, *headers):
    manifest = "".join(f"{header}\r\n" for header in ("Manifest-Version: 1.0", *headers))
    return write_zip(Path(name), {MANIFEST: manifest})


def parsed(*arguments):
    return parse_java_command(java_command(*arguments))


def placed(command, *extra):
    placements = command.placements([Path(path) for path in extra])
    return [(os.path.relpath(each.source), each.name) for each in placements]


@pytest.mark.parametrize(
    "option",
    ["-cp {}", "-classpath {}", "--class-path {}", "--class-path={}", "-Djava.class.path={}"],
)
def test_every_spelling_of_the_class_path(option):
    words = option.format(class_path("a.jar", "classes")).split()
    command = parsed("-cp", "overridden", *words, "-ea", "app/Main", "-cp", "its own")
    assert command.class_path == (Path("a.jar"), Path("classes"))
    assert command.main_class == "app.Main"
    assert command.program_arguments == ("-cp", "its own")


def test_the_value_of_an_option_is_not_the_main_class():
    assert parsed("--add-opens", "java.base/java.lang=ALL-UNNAMED", "Main").main_class == "Main"


def test_the_class_path_falls_back_on_the_variable_and_then_the_current_folder(monkeypatch):
    assert placed(parsed("Main")) == [(".", "project")]
    monkeypatch.setenv("CLASSPATH", str(jar("a.jar")))
    assert placed(parsed("Main")) == [("a.jar", "a.jar")]


def test_an_empty_element_is_the_current_folder():
    assert parsed("-cp", class_path("a.jar", ""), "Main").class_path == (Path("a.jar"), Path())


def test_a_wildcard_takes_only_the_jars_directly_in_its_folder():
    for name in ("lib/a.jar", "lib/B.JAR", "lib/c.zip", "lib/deeper/d.jar"):
        jar(name)
    assert set(parsed("-cp", "lib/*", "Main").class_path) == {Path("lib/a.jar"), Path("lib/B.JAR")}


def test_what_is_absent_is_listed_and_not_placed():
    command = parsed("-cp", class_path("gone.jar", jar("a.jar"), "none/*"), "Main")
    assert command.missing == (Path("gone.jar"), Path("none/*"))
    assert placed(command) == [("a.jar", "a.jar")]


def test_a_file_that_is_no_archive_is_skipped_as_the_jvm_skips_it():
    Path("parent.pom").write_text("<project/>")
    command = parsed("-cp", class_path("parent.pom", jar("a.jar")), "Main")
    assert placed(command) == [("a.jar", "a.jar")]


def test_a_jar_brings_its_manifest_class_path_and_ignores_the_option():
    jar("dist/app.jar", "Main-Class: app.Main", "Class-Path: lib/a.jar gone.jar lib/b%20c.jar")
    jar("dist/lib/a.jar", "Class-Path: ../app.jar deep.jar")
    jar("dist/lib/deep.jar")
    jar("dist/lib/b c.jar")
    command = parsed("-cp", jar("ignored.jar"), "-jar", "dist/app.jar", "argument")
    assert command.main_class == "app.Main"
    assert [name for _, name in placed(command)] == [
        *("app.jar", "lib/a.jar", "lib/deep.jar", "lib/b c.jar")
    ]
    assert command.missing == (Path("dist/gone.jar").resolve(),)


def test_a_manifest_that_points_upwards_stays_inside_the_output():
    jar("bin/app.jar", "Main-Class: Main", "Class-Path: ../lib/a.jar")
    jar("lib/a.jar")
    assert [name for _, name in placed(parsed("-jar", "bin/app.jar"))] == [
        "bin/app.jar",
        "lib/a.jar",
    ]


def test_inputs_of_one_name_get_different_places():
    jars = [jar("x/util.jar"), jar("y/util.jar"), jar("z/UTIL.jar")]
    folders = [write_tree(Path(name, "classes"), {"A.class": b""}) for name in "xy"]
    names = [name for _, name in placed(parsed("-cp", class_path(*jars, *folders), "Main"))]
    assert names == ["util.jar", "2/util.jar", "3/UTIL.jar", "classes", "2/classes"]


def test_an_input_that_is_named_twice_is_placed_once():
    jar("lib/a.jar")
    command = parsed("-cp", class_path("lib/a.jar", "lib/*", Path("lib/a.jar").resolve()), "Main")
    assert placed(command, "lib/a.jar") == [("lib/a.jar", "a.jar")]


def test_extra_inputs_follow_the_class_path():
    jar("web/shop.war")
    command = parsed("-cp", jar("server.jar"), "Main")
    assert placed(command, "web/shop.war") == [
        ("server.jar", "server.jar"),
        ("web/shop.war", "shop.war"),
    ]
    with pytest.raises(InputError, match=r"gone\.war: no such file"):
        placed(command, "gone.war")


@pytest.mark.parametrize(
    "launch", ["-m app/app.Main", "--module app/app.Main", "--module=app/app.Main"]
)
def test_the_module_path_holds_modules_and_folders_of_them(launch):
    jar("mods/a.jar", "Class-Path: ../unused.jar")
    jar("unused.jar")
    write_tree(Path("mods/exploded"), {"module-info.class": b""})
    write_tree(Path("mods/notes"), {"README": b""})
    command = parsed("-p", class_path("mods", jar("b.jar")), *launch.split(), "-x")
    assert [name for _, name in placed(command)] == ["mods/a.jar", "mods/exploded", "b.jar"]
    assert (command.main_class, command.program_arguments) == ("app.Main", ("-x",))


def test_archives_of_the_original_classes_are_taken_out():
    Path("options").write_text("-XX:SharedArchiveFile=app.jsa -ea -XX:+AutoCreateSharedArchive")
    command = parsed("@options", "-XX:AOTCache=app.aot", "Main", "-XX:AOTCache=its own")
    assert list(command.arguments) == java_command("-ea", "Main", "-XX:AOTCache=its own")


@pytest.mark.parametrize("variable", ["JDK_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"])
def test_an_archive_that_the_environment_names_is_refused(monkeypatch, variable):
    monkeypatch.setenv(variable, "-ea -XX:AOTCache=app.aot")
    with pytest.raises(InputError, match=f"^{variable}: -XX:AOTCache would not fit"):
        parsed("Main")


def test_a_source_file_names_no_main_class():
    Path("Tool.java").write_text("class Tool {}")
    assert parsed("-cp", "a.jar", "Tool.java").main_class is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "it names no main class"),
        ("-cp", "-cp: this option of java needs a value"),
        ("-jar", "-jar is not followed by a jar"),
        ("-version", "with -version, the command runs no main class"),
        ("-jar gone.jar", "gone.jar: no such file"),
        ("-jar library.jar", "library.jar: no main class"),
        ("-jar cut.jar", "cut.jar: truncated"),
        ("-cp cut.jar Main", "cut.jar: truncated"),
        ("library.jar", "library.jar: stands where the main class belongs"),
    ],
)
def test_a_bad_command_is_refused_with_its_cause(arguments, message):
    Path("cut.jar").write_bytes(jar("library.jar").read_bytes()[:60])
    with pytest.raises(InputError, match=message):
        parsed(*arguments.split()).placements()


@pytest.mark.parametrize(
    ("arguments", "message"), [([], "no command given"), (["./run.sh"], "run.sh: not a java")]
)
def test_only_java_is_taken(arguments, message):
    with pytest.raises(InputError, match=message):
        parse_java_command(arguments)
