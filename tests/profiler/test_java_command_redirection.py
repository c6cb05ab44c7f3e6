"""A redirected command must load the copies, in the order in which it loaded the originals."""

import shutil
import subprocess
from pathlib import Path

import pytest

from jextant_bytecode.archives import open_archive, staged_output, write_archive
from jextant_bytecode.errors import InputError
from jextant_profiler.java_command import parse_java_command
from tests.support.jvm import TIMEOUT, class_path, java_command, javac
from tests.support.zips import MANIFEST, write_tree, write_zip

OUT = Path("out put")
MAIN = """
package app;

public class Main {
    public static void main(String[] arguments) throws Exception {
        System.out.println("main original");
        for (var url : java.util.Collections.list(ClassLoader.getSystemResources("mark"))) {
            System.out.println(new String(url.openStream().readAllBytes()));
        }
    }
}
"""


@pytest.fixture(scope="module")
def module(tmp_path_factory):
    sources = {"app/Main.java": MAIN, "module-info.java": "module app {}"}
    folder = javac(sources, tmp_path_factory.mktemp("app") / "classes")
    return {name: (folder / name).read_bytes() for name in ("app/Main.class", "module-info.class")}


@pytest.fixture
def app(module):
    return {"app/Main.class": module["app/Main.class"]}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.delenv("CLASSPATH", raising=False)


def jar(name, links="", files=None):
    """A jar whose `mark` says which one it is."""
    manifest = f"Manifest-Version: 1.0\nMain-Class: app.Main\nClass-Path: {links}\n"
    return write_zip(Path(name), {MANIFEST: manifest, "mark": f"{name} original"} | (files or {}))


def copy(source, destination):
    """Stands in for the specializer: all that said `original` now says `modified`."""

    def changed(content):
        return content.replace(b"original", b"modified")

    with open_archive(source, exclude=[OUT]) as archive:
        classes = {entry: changed(archive.read(entry)) for entry in archive.classes}
        mark = archive.resource("mark")
        write_archive(archive, destination, classes, {"mark": changed(mark)} if mark else {})


def copy_all(command, extra=()):
    placements = command.placements(extra)
    with staged_output(OUT, [placement.source for placement in placements]) as staging:
        for placement in placements:
            copy(placement.source, staging / placement.name)


def marks(arguments):
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def check_copies_are_loaded(*arguments, count, **options):
    command = parse_java_command(java_command(*arguments, **options))
    before = marks(command.arguments)
    assert len(before) == count
    copy_all(command)
    redirected = command.redirected(OUT)
    after = marks(redirected)
    # An original may still be on the path, as long as all the copies come first.
    assert after[:count] == [line.replace("original", "modified") for line in before]
    return redirected


def test_jars_and_folders_of_one_name(app, jdk):
    write_tree(Path("x/classes"), app)
    write_tree(Path("y/classes"), {"mark": b"y original"})
    path = class_path("x/classes", jar("x/util.jar"), "gone.jar", jar("y/util.jar"), "y/classes")
    check_copies_are_loaded("-cp", path, "app.Main", count=4, jdk=jdk)


def test_a_wildcard_keeps_the_order_of_the_launcher(app, jdk):
    for name in "qwertzuiop":
        jar(f"lib/{name}.jar", files=app)
    check_copies_are_loaded("-cp", "lib/*", "app.Main", count=11, jdk=jdk)


@pytest.mark.parametrize(
    ("path", "copied"),
    [
        ("app.jar:lib/*:lib/ext/*", "app.jar:lib/*:lib/ext/*"),
        (".:app.jar:lib/*:lib/ext/*", ".:app.jar:lib/*:lib/ext/*"),
        ("../dist/app.jar:../dist/lib/*:../dist/lib/ext/*", "app.jar:lib/*:lib/ext/*"),
        ("dist/bin/app.jar:dist/lib/*:dist/more/*", "bin/app.jar:lib/*:more/*"),
        ("../else/where/app.jar:lib/*:lib/ext/*", "app.jar:*:ext/*"),
    ],
)
def test_wildcards_hold_in_the_output_folder(app, monkeypatch, path, copied):
    *_, main, first, second = map(Path, path.split(":"))
    jar(main, files=app)
    jar(first.with_name("a.jar"))
    jar(second.with_name("b.jar"))
    check_copies_are_loaded("-cp", path, "app.Main", count=4)
    before = marks(java_command("-cp", path, "app.Main"))
    monkeypatch.chdir(OUT)
    after = marks(java_command("-cp", copied, "app.Main"))
    assert after == [line.replace("original", "modified") for line in before]


def test_a_link_that_a_wildcard_finds_is_copied_to_where_it_was_found(app):
    jar("app.jar", files=app)
    Path("../shared").mkdir()
    Path("../shared/a.jar").symlink_to(jar("../store/a-1.jar").resolve())
    Path("lib").symlink_to("../shared")
    check_copies_are_loaded("-cp", "app.jar:lib/*", "app.Main", count=3)
    assert (OUT / "lib/a.jar").is_file()


def test_the_current_folder_with_the_output_inside_it(app):
    write_tree(Path(), app)
    check_copies_are_loaded("app.Main", count=1)


@pytest.mark.parametrize(("name", "value"), [("CLASSPATH", "{}"), ("JDK_JAVA_OPTIONS", "-cp {}")])
def test_a_class_path_from_the_environment(app, monkeypatch, name, value):
    monkeypatch.setenv(name, value.format(jar("app.jar", files=app)))
    check_copies_are_loaded("app.Main", count=2)


def test_a_class_path_from_an_argument_file(app):
    Path("args").write_text(f'# start-up\n-cp "{jar("my app.jar", files=app)}"\napp.Main @x\n')
    assert check_copies_are_loaded("@args", "y", count=2)[-2:] == ["@x", "y"]


def test_a_manifest_class_path_holds_in_a_moved_output_folder(app, jdk, tmp_path):
    jar("dist/bin/app.jar", "../lib/a.jar ../conf/ ../lib/b%20c.jar", app)
    jar("dist/lib/a.jar", "deep.jar ../bin/app.jar")
    jar("dist/lib/deep.jar")
    jar("dist/lib/b c.jar")
    write_tree(Path("dist/conf"), {"mark": b"conf original"})
    redirected = check_copies_are_loaded("-jar", "dist/bin/app.jar", count=6, jdk=jdk)
    assert redirected[-2:] == ["-jar", str(OUT / "bin/app.jar")]
    expected = marks(redirected)
    shutil.rmtree("dist")
    moved = OUT.rename(tmp_path / "moved")
    assert marks(java_command("-jar", moved / "bin/app.jar", jdk=jdk)) == expected


def test_a_manifest_that_names_its_own_folder(app):
    jar("dist/app.jar", ". lib/a.jar", app)
    jar("dist/lib/a.jar")
    write_tree(Path("dist"), {"mark": b"folder original"})
    check_copies_are_loaded("-jar", "dist/app.jar", count=4)


def test_a_manifest_with_an_absolute_path(app, jdk):
    jar("app.jar", jar("lib/a.jar").resolve().as_uri(), app)
    command = parse_java_command(java_command("-jar", "app.jar", jdk=jdk))
    copy_all(command)
    after = marks(command.redirected(OUT))
    assert after[0] == "main modified"
    assert after.index("lib/a.jar modified") < after.index("lib/a.jar original")


def test_a_link_to_a_jar_finds_the_libraries_beside_its_target(app):
    Path("current.jar").symlink_to(jar("releases/app-2.jar", "lib/a.jar", app))
    jar("releases/lib/a.jar")
    check_copies_are_loaded("-jar", "current.jar", count=3)


def test_the_module_path(module, jdk):
    write_zip(Path("mods/app.jar"), module)
    jar("mods/automatic-1.0.jar")
    arguments = ("-p", "mods", "--add-modules", "automatic", "-m", "app/app.Main")
    check_copies_are_loaded(*arguments, count=2, jdk=jdk)


def test_an_input_without_a_copy_is_used_as_it_is(app):
    jar("app.jar", "lib/a.jar lib/b.jar", app)
    jar("lib/a.jar")
    copy(jar("lib/b.jar"), OUT / "b.jar")
    copy(Path("app.jar"), OUT / "app.jar")
    assert marks(parse_java_command(java_command("-jar", "app.jar")).redirected(OUT)) == [
        *("main modified", "app.jar modified", "lib/a.jar original", "lib/b.jar modified")
    ]


@pytest.mark.parametrize("path", ["lib/*", "lib/a.jar"])
def test_a_copy_is_found_in_the_copy_of_its_folder(app, path):
    copy(jar("lib/a.jar", files=app), OUT / "lib/a.jar")
    command = parse_java_command(java_command("-cp", path, "app.Main"))
    assert marks(command.redirected(OUT)) == ["main modified", "lib/a.jar modified"]


def test_a_lone_copy_stands_for_the_namesake_with_its_classes(app):
    path = class_path(jar("x/util.jar"), jar("y/util.jar", files=app))
    copy(Path("y/util.jar"), OUT / "util.jar")
    assert marks(parse_java_command(java_command("-cp", path, "app.Main")).redirected(OUT)) == [
        *("main modified", "x/util.jar original", "y/util.jar modified")
    ]


def test_an_extra_input_is_replaced_where_the_command_names_it():
    war, plugin = jar("web/shop.war"), jar("plugin.jar")
    arguments = (f"-Dwar={war}", "-cp", jar("server.jar"), "Main", war, f"--wars=x.war,./{war}")
    command = parse_java_command(java_command(*arguments))
    copy_all(command, [war, plugin])
    redirected = command.redirected(OUT, [war, plugin])
    assert f"-Dwar={OUT}/shop.war" in redirected
    assert redirected[-2:] == [f"{OUT}/shop.war", f"--wars=x.war,{OUT}/shop.war"]
    assert command.unnamed([war, plugin]) == [plugin]


@pytest.mark.parametrize(
    ("folder", "message"),
    [
        ("gone", "gone: no such folder"),
        ("app.jar", "app.jar: not a folder"),
        ("empty", r"empty: holds no copy .*\(app.jar\)"),
        (".", "holds no copy"),
        ("a:b", "java cannot search a path that holds ':'"),
    ],
)
def test_a_folder_without_usable_copies_is_refused(folder, message):
    command = parse_java_command(java_command("-cp", jar("app.jar"), "Main"))
    Path("empty").mkdir()
    jar("a:b/app.jar")
    with pytest.raises(InputError, match=message):
        command.redirected(Path(folder))
