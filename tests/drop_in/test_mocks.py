"""Mockito's inline mocks, spies and static mocks have their stubs honoured."""

import pytest

from tests.drop_in.support import Launch, about, plans

STUBBED = {
    "mock": ("single", "1003"),
    "spy": ("stubbed", "-1"),
    "static-stub": ("total", "7"),
    "static-real": ("total", "2021"),
}


@plans("seen-c1")
@pytest.mark.parametrize("kind", STUBBED)
def test_mockito(stage, kind, plan):
    jars = stage.jars("mockito-core", "byte-buddy*", "objenesis")
    launch = Launch("tools.Mocked", options=(stage.agent("mockito-core"),), behind=jars)
    original, copy = stage.compare(launch, plan)
    assert STUBBED[kind] in about(original, kind).items()
    assert about(copy, kind) == about(original, kind)
