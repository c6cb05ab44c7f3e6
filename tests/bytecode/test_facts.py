"""Reading a program's facts, and the cache of the JDK's."""

import random

import pytest

from jextant_bytecode import bridge
from jextant_bytecode.facts import NONE, jdk_cache
from jextant_bytecode.facts.packs import join, unpack
from jextant_bytecode.progress import silent
from tests.support.jvm import javac

SOURCE = """public class Box {
    Object held;
    Object swap(Object given, boolean keep, long unused) {
        Object old = keep ? held : new int[2][3];
        Runnable later = () -> held = "\\ud83d\\ude00" + given;
        return old;
    }
    Object \U0001d4b3() { return null; }
}"""


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    classes = javac({"Box.java": SOURCE}, tmp_path_factory.mktemp("facts") / "classes")
    return (classes / "Box.class").read_bytes()


def names(facts, column):
    return [None if symbol == NONE else facts.symbols[symbol] for symbol in column]


def test_joined_facts_keep_their_meaning(box):
    first = unpack(bridge.facts(["java/lang/Object"], [bridge.jdk_class("java/lang/Object")]))
    own = unpack(bridge.facts(["Box"], [box]))

    facts = join(first, [own])

    assert names(facts, facts.classes.name) == ["java/lang/Object", "Box", "Box$$Lambda$swap#0"]
    assert "\U0001d4b3.()Ljava/lang/Object;" in names(facts, facts.methods.signature)
    created = facts.allocations.where(facts.allocations.variable >= len(first.variables))
    makers = facts.methods.signature[facts.variables.method[created.variable]]
    pairs = zip(names(facts, makers), names(facts, created.type), strict=True)
    assert {type_ for maker, type_ in pairs if maker.startswith("swap.")} == {
        "[[I",
        "[I",
        "Box$$Lambda$swap#0",
    }


def test_a_class_in_the_wrong_place_is_no_class(box):
    facts = unpack(bridge.facts(["elsewhere/Box"], [box]))
    assert (len(facts.classes), len(facts.damaged)) == (0, 0)


def test_a_damaged_class_is_named_and_leaves_no_rows(box):
    chance, refused = random.Random(0), 0
    for _ in range(400):
        damaged = bytearray(box)
        for _ in range(chance.randint(1, 3)):
            damaged[chance.randrange(len(box))] = chance.randrange(256)
        facts = unpack(bridge.facts(["Box"], [bytes(damaged)]))
        if len(facts.damaged):
            refused += 1
            assert names(facts, facts.damaged.name) == ["Box"]
            assert not any(map(len, (facts.classes, facts.methods, facts.variables, facts.calls)))
    assert refused > 50


@pytest.fixture
def reads(monkeypatch, tmp_path):
    """Counts how often the JDK is read, and spares the time that it takes."""
    calls = []
    monkeypatch.setattr(bridge, "jdk_facts", lambda: calls.append(1) or b"the facts")
    monkeypatch.setenv("JEXTANT_CACHE", str(tmp_path / "cache"))
    return calls


@pytest.mark.parametrize("damage", [lambda old: old[:-1], lambda old: b"", lambda old: old.upper()])
def test_a_damaged_cache_is_made_again(reads, tmp_path, damage):
    assert [jdk_cache.jdk_message(silent) for _ in range(2)] == [b"the facts"] * 2
    assert len(reads) == 1
    (file,) = (tmp_path / "cache").iterdir()
    file.write_bytes(damage(file.read_bytes()))

    assert [jdk_cache.jdk_message(silent) for _ in range(2)] == [b"the facts"] * 2
    assert len(reads) == 2


def test_each_jdk_build_has_its_own_file(reads, tmp_path, monkeypatch):
    jdk_cache.jdk_message(silent)
    home, version = bridge.jdk_build()
    monkeypatch.setattr(bridge, "jdk_build", lambda: (home, version + "+1"))
    jdk_cache.jdk_message(silent)
    assert len(reads) == len(list((tmp_path / "cache").iterdir())) == 2


def test_a_cache_that_cannot_be_written_is_done_without(reads, tmp_path):
    (tmp_path / "cache").write_text("a file")
    assert jdk_cache.jdk_message(silent) == b"the facts"
    assert (tmp_path / "cache").read_text() == "a file"
