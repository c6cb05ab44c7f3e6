"""Libraries that look through a class, or read its debug information, find what they found."""

import pytest

from tests.drop_in.support import Launch, about, plans

FOUND = {
    "h2": {"total": "1701", "TOTAL_1": "found"},
    "mybatis": {"Counter": "[fee, served] [fee, served]"},
    "jandex": {"Counter.quote": "[tariff, grams]", "Counter.batch": "[tariffs, at, items]"},
    "variables": {"Counter.total": "[0 tariff throughout, 1 grams throughout]"},
    "frames": {"Counter": "[]", "Account": "[]"},
}


@plans("seen-c1")
@pytest.mark.parametrize("scanner", FOUND)
def test_scanner(stage, scanner, plan):
    launch = Launch("tools.Scanned", behind=stage.jars("h2", "mybatis", "jandex", "asm*"))
    original, copy = stage.compare(launch, plan)
    assert about(original, scanner).items() >= FOUND[scanner].items()
    assert about(copy, scanner) == about(original, scanner)
