"""`Loads.java` has the status of each of its loads in a comment."""

import re
from collections import defaultdict
from pathlib import Path

import pytest

from jextant_analysis.loads import Limits, Status, find_loads
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac

SOURCE = Path(__file__).with_name("Loads.java")
EXPECTATION = re.compile(r" // ([a-z -]+)(?:: (.*))?")


class KnowsOneMethod:
    """But not for the `doubted` load."""

    def __init__(self, doubted):
        self._doubted = doubted

    def obstacle(self, step, location):
        is_harmless = getattr(step.instruction, "name", None) == "harmless"
        return None if is_harmless and location.position != self._doubted else "may change anything"


@pytest.fixture(scope="module")
def loads_of(tmp_path_factory):
    folder = javac([SOURCE], tmp_path_factory.mktemp("loads") / "classes")
    with open_class_path([folder]) as classes:
        linker = Linker(Hierarchy(classes))

        def find(name=None, doubted=None, **limits):
            return [
                load
                for method in classes["Loads"].methods.values()
                if name in (None, method.name)
                for load in find_loads(
                    linker, method, classes.ssa(method), KnowsOneMethod(doubted), Limits(**limits)
                ).loads
            ]

        yield find


def test_each_load_has_the_status_in_its_comment(loads_of):
    by_line = defaultdict(list)
    for load in loads_of():
        by_line[load.line].append(load)
    lines = enumerate(SOURCE.read_text().splitlines(), start=1)
    expected = {line: match for line, text in lines if (match := EXPECTATION.search(text))}
    found = {line: " ".join(each.status for each in own) for line, own in by_line.items()}
    assert found == {line: match[1] for line, match in expected.items()}
    for line, match in expected.items():
        assert all((match[2] or "") in each.reason for each in by_line[line]), by_line[line]


def test_an_invariant_load_has_the_outermost_loop_that_it_can_leave(loads_of):
    _, row, _, cells, _, _ = loads_of("loops")
    assert row.loop.blocks < cells.loop.blocks


def test_a_field_of_a_class_that_may_differ_may_be_volatile(loads_of):
    found = {
        each.status
        for each in loads_of("initialized", is_stable=lambda _: False)
        if "$" in each.field
    }
    assert found == {Status.VOLATILE}


def test_a_load_that_is_kept_gives_the_later_ones_their_values(loads_of):
    first, *_, again, _, _, _ = loads_of("chained")
    assert again.sources == (first.position,)
    *_, kept, behind, _, _ = loads_of("chained", kept={again.position})
    assert (kept.status, behind.is_redundant) == (Status.KEPT, False)


def test_an_object_that_is_read_again_does_not_get_the_field_of_the_one_before(loads_of):
    *_, again, _, _, _ = loads_of("raced")
    *_, again, _, holder, field = loads_of("raced", doubted=again.position)
    assert [each.is_redundant for each in (again, holder, field)] == [False, True, False]
