"""Which JDK hosts the bridge, wherever it and jextant are installed."""

import os
import shutil
from pathlib import Path

import pytest

import jextant_bytecode
from jextant_bytecode.errors import InputError
from jextant_bytecode.jdk import find_jdk
from tests.support.jvm import DEFAULT_JDK, run_python

ODD = "my földer 目录"
PRINT_HOME = """
import jpype
from jextant_bytecode import bridge
assert "java/lang" in bridge.jdk_packages()
assert bridge.describe([bridge.jdk_class("java/util/List")])[0].name == "java/util/List"
print(jpype.JClass("java.lang.System").getProperty("java.home"))
"""


def home_of_bridge(**variables):
    inherited = {name: value for name, value in os.environ.items() if name != "JAVA_HOME"}
    environment = inherited | {name: str(value) for name, value in variables.items()}
    return Path(run_python(PRINT_HOME, env=environment).stdout.strip())


def move(jdk, home):
    """Links, but for the JVM's library: the JVM finds its home from where that really is."""
    for folder in ("", "lib", "lib/server"):
        (home / folder).mkdir()
        for entry in (jdk / folder).iterdir():
            if entry.name == "libjvm.so":
                shutil.copy(entry, home / folder)
            elif entry.name not in ("lib", "server"):
                (home / folder / entry.name).symlink_to(entry)
    return home


def test_java_home_comes_before_the_path(jdk):
    assert home_of_bridge(JAVA_HOME=jdk, PATH=DEFAULT_JDK / "bin") == jdk.resolve()


def test_without_java_home_a_link_on_the_path_is_followed(jdk, tmp_path):
    (tmp_path / "java").symlink_to(jdk / "bin" / "java")
    assert home_of_bridge(PATH=tmp_path) == jdk.resolve()


def test_a_jdk_may_be_in_a_folder_with_spaces_and_other_letters(jdk, tmp_path):
    home = move(jdk, tmp_path / ODD)
    assert home_of_bridge(JAVA_HOME=home, LC_ALL="C.UTF-8") == home


@pytest.mark.parametrize("locale", ["C.UTF-8", "C"])
def test_so_may_jextant(jdk, tmp_path, locale):
    shutil.copytree(Path(jextant_bytecode.__file__).parent, tmp_path / ODD / "jextant_bytecode")
    home = home_of_bridge(JAVA_HOME=jdk, PYTHONPATH=tmp_path / ODD, LC_ALL=locale)
    assert home == jdk.resolve()


@pytest.mark.parametrize(
    ("release", "cause"),
    [("1.8.0_402", "is Java 8"), ("11.0.2", "is Java 11"), ("21", "this is no JDK")],
)
def test_a_wrong_java_home_is_named_and_not_passed_over(tmp_path, monkeypatch, release, cause):
    (tmp_path / "release").write_text(f'JAVA_VERSION="{release}"\n')
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(InputError, match=f"^{tmp_path}: JAVA_HOME .*{cause}"):
        find_jdk()


def test_a_jdk_that_does_not_start_is_named(tmp_path):
    (tmp_path / "lib" / "server").mkdir(parents=True)
    (tmp_path / "lib" / "server" / "libjvm.so").write_text("no library")
    done = run_python(PRINT_HOME, env=os.environ | {"JAVA_HOME": str(tmp_path)}, check=False)
    assert f"InputError: {tmp_path}: this JDK does not start" in done.stderr
