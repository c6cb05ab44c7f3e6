"""An attribute counts only in class files of the versions in which the JVM reads it."""

import pytest

from jextant_bytecode.classpath import open_class_path
from tests.support.jvm import javac, run_java

SEALED = {"Shape.java": "public sealed interface Shape { final class Dot implements Shape {} }"}
INTRUDER = {
    "Shape.java": "public interface Shape {}",
    "Star.java": "public class Star implements Shape { public static void main(String[] a) {} }",
}


def with_version(file, version):
    content = bytearray(file.read_bytes())
    content[7] = version
    file.write_bytes(content)


@pytest.mark.parametrize(("version", "permitted"), [(61, ("Shape$Dot",)), (60, ())])
def test_a_type_is_sealed_where_the_jvm_enforces_it(tmp_path, version, permitted):
    folder, other = javac(SEALED, tmp_path / "sealed"), javac(INTRUDER, tmp_path / "other")
    with_version(folder / "Shape.class", version)
    (other / "Star.class").rename(folder / "Star.class")
    with open_class_path([folder]) as classes:
        assert classes["Shape"].permitted == permitted
    refused = "IncompatibleClassChangeError" in run_java("-cp", folder, "Star", check=False).stderr
    assert refused == bool(permitted)


@pytest.mark.parametrize(("version", "nest"), [(55, "Shape"), (54, "Shape$Dot")])
def test_an_older_class_is_a_nest_of_its_own(tmp_path, version, nest):
    folder = javac(SEALED, tmp_path / "sealed")
    with_version(folder / "Shape$Dot.class", version)
    with open_class_path([folder]) as classes:
        assert classes["Shape$Dot"].nest == nest
