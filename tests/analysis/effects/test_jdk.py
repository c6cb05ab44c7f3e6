"""The table of what the JDK specifies, against the real JDKs."""

from pathlib import Path

import pytest

from jextant_bytecode.classes import CONSTRUCTOR, MethodRef
from jextant_bytecode.linking import jdk_methods
from jextant_bytecode.linking.jdk_classes import is_core
from jextant_bytecode.names import binary_name
from tests.support.jvm import javac, run_java


@pytest.fixture(scope="module")
def describer(tmp_path_factory):
    return javac(
        [Path(__file__).with_name("Declared.java")], tmp_path_factory.mktemp("jdk") / "out"
    )


def test_every_entry_exists_and_can_be_neither_overridden_nor_locked(describer, jdk):
    owners = sorted({*jdk_methods.BY_NAME, *(ref.owner for ref in jdk_methods.BY_DESCRIPTOR)})
    output = run_java("-cp", describer, "Declared", *map(binary_name, owners), jdk=jdk).stdout
    rows = [line.split() for line in output.splitlines()]
    found = {
        MethodRef(*row[:3]): set(row[3:])
        for row in rows
        if jdk_methods.specified(MethodRef(*row[:3]))
    }
    names = {(owner, name) for owner, each in jdk_methods.BY_NAME.items() for name in each}
    assert names <= {(ref.owner, ref.name) for ref in found}
    assert jdk_methods.BY_DESCRIPTOR.keys() <= found.keys()
    for ref, flags in found.items():
        assert "synchronized" not in flags, ref
        assert ref.name == CONSTRUCTOR or flags & {"static", "final"}, ref


@pytest.mark.parametrize(
    "text",
    [
        "java/lang/String.valueOf.(Ljava/lang/Object;)Ljava/lang/String;",
        "java/lang/StringBuilder.append.(Ljava/lang/CharSequence;)Ljava/lang/StringBuilder;",
        "java/lang/StringBuffer.length.()I",
        "java/lang/String.getChars.(II[CI)V",
        "java/lang/Math.random.()D",
        "java/lang/Object.hashCode.()I",
        "java/lang/Object.clone.()Ljava/lang/Object;",
        "java/lang/Number.intValue.()I",
    ],
)
def test_what_may_call_back_lock_or_write_is_left_out(text):
    assert jdk_methods.specified(MethodRef.parse(text)) is None


def test_every_constructed_class_has_a_plain_constructor_and_a_core_package(describer, jdk):
    output = run_java(
        "-cp", describer, "Declared", *map(binary_name, jdk_methods.CONSTRUCTED), jdk=jdk
    )
    refs = [MethodRef(*line.split()[:3]) for line in output.stdout.splitlines()]
    assert {
        ref.owner for ref in filter(jdk_methods.is_plain_constructor, refs)
    } == jdk_methods.CONSTRUCTED
    assert all(map(is_core, jdk_methods.CONSTRUCTED))
