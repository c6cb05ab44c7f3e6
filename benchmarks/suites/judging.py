"""Compares the runs of a suite, test by test."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from benchmarks.suites.running import Ending, Results

_NOT_RUN = Ending("NOT RUN", "")


@dataclass(frozen=True)
class Verdict:
    """All three give tests a description. An `unsteady` one differed in some runs, but ended alike
    on the two sides in others. A `documented` one differs for a known cause."""

    different: Mapping[str, str]
    documented: Mapping[str, str]
    unsteady: Mapping[str, str]


def judge(
    originals: Sequence[Results], specialized: Sequence[Results], causes: Mapping[str, str]
) -> Verdict:
    """`causes` are by patterns of tests."""
    different, documented, unsteady = {}, {}, {}
    for test in sorted(set().union(*originals, *specialized)):
        before, after = (
            {(ending := run.get(test, _NOT_RUN)).status: ending.message for run in side}
            for side in (originals, specialized)
        )
        if after.keys() == before.keys() and len(before) == 1:
            continue
        endings = f"{_words(before)} became {_words(after)}"
        if before.keys() & after.keys():
            unsteady[test] = endings
        elif cause := next((causes[each] for each in causes if re.search(each, test)), None):
            documented[test] = cause
        else:
            different[test] = endings
    return Verdict(different, documented, unsteady)


def _words(endings: Mapping[str, str]) -> str:
    return " or ".join(f"{status} {message}".strip() for status, message in endings.items())
