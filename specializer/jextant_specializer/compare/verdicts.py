"""Decides from the runs of both sides whether they behave alike."""

import hashlib
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from jextant_specializer.compare.lines import (
    OutputLine,
    first_constant_difference,
    first_difference,
    read_lines,
    show,
)
from jextant_specializer.compare.result import Outcome
from jextant_specializer.compare.runs import Observation
from jextant_specializer.compare.variation import first_unmatched, learn

_SIDES = ("original", "specialized")
_DURATION = rb"(?<![\d.,])\d[\d.,]*+ ?(?:[nmu]?s|(?:nano|micro|milli)?sec(?:ond)?s?|millis)\b"
_WORD = re.compile(rb"\w")


@dataclass(frozen=True)
class Judgement:
    """`note` says in one sentence what was found, and `difference` shows it."""

    outcome: Outcome
    note: str
    difference: str | None = None


def is_steady(runs: Sequence[Observation]) -> bool:
    return len({(run.stdout, run.ending) for run in runs}) == 1


def judge(
    originals: Sequence[Observation], specialized: Sequence[Observation], paths: Iterable[Path]
) -> Judgement:
    """`paths` are those of the jars on both sides, which a program may print."""
    if is_steady([*originals, *specialized]):
        note = "The output and the exit code are the same in every run."
        if not originals[0].stdout.stat().st_size:
            note = "The exit code is the same in every run, but there is no output to compare."
        return Judgement(Outcome.SAME, note)
    endings = {run.ending for run in originals}
    if odd := [run for run in specialized if run.ending not in endings]:
        difference = f"original:    {originals[0].ending}\nspecialized: {odd[0].ending}"
        if odd[0].stderr_tail:
            difference += f"\nits stderr ends with:\n{odd[0].stderr_tail}"
        if len(endings) > 1:
            return _undecided("the original's own exit code varies", difference)
        return _blame(len(odd), len(specialized), "ends differently", difference)
    return _judge_outputs(originals, specialized, paths)


def _judge_outputs(
    originals: Sequence[Observation], specialized: Sequence[Observation], paths: Iterable[Path]
) -> Judgement:
    expected = _Expectation(_outputs(originals), _outputs(specialized))
    differences = {path: expected.difference(path) for path in _outputs(specialized)}
    found = [text for run in specialized if (text := differences[run.stdout])]
    incidental = _incidental(paths)
    if not found:
        if expected.ordered and (hidden := _hidden_difference(originals, specialized, incidental)):
            reason = "a line differs in every run, but others like it vary in the original too"
            return _undecided(reason, hidden)
        return expected.agreement()
    if expected.ordered and not any(expected.difference(path, incidental) for path in differences):
        return _undecided("the output differs, but only in durations or the jars' paths", found[0])
    return _blame(len(found), len(specialized), "prints something else", found[0])


def _hidden_difference(
    originals: Sequence[Observation], specialized: Sequence[Observation], ignored: re.Pattern[bytes]
) -> str | None:
    """A bare result has the shape of a bare time, and must not be ignored along with it."""
    left, right = (
        [_without(ignored, read_lines(path)) for path in _outputs(runs)]
        for runs in (originals, specialized)
    )
    return first_constant_difference(left, right, _SIDES)


class _Expectation:
    """What all runs of the original have in common."""

    def __init__(self, originals: Sequence[Path], specialized: Sequence[Path]) -> None:
        self._originals = originals
        self._variation = learn(originals, specialized) if len(originals) > 1 else None
        self.ordered = len(originals) == 1 or len(set(map(self._digest, originals))) == 1

    def difference(self, path: Path, ignored: re.Pattern[bytes] | None = None) -> str | None:
        reference = self._originals[0]
        if path in self._originals:
            return None
        if self.ordered or self._variation is None:
            sides = [_without(ignored, self._lines(each)) for each in (reference, path)]
            return first_difference(sides[0], sides[1], _SIDES)
        one, other = (
            first_unmatched(self._lines(each), reference, path, self._variation)
            for each in (reference, path)
        )
        return f"in any order, from {show(one, other, _SIDES)}" if one or other else None

    def agreement(self) -> Judgement:
        """What can be said when nothing stable differs."""
        if self._variation is None:
            note = "The output is the same, but the original's own exit code varies between runs."
            return Judgement(Outcome.SAME_WHERE_STABLE, note)
        total = sum(1 for _ in read_lines(self._originals[0]))
        whole = partly = 0
        for line in self._lines(self._originals[0]):
            if _WORD.search(line.key):
                whole += line.key == line.text
                partly += line.key != line.text
        if not whole + partly:
            one, other = map(read_lines, self._originals[:2])
            shown = first_difference(one, other, ("one run", "another"))
            difference = f"the original differs from itself at {shown}"
            return _undecided("nothing in the original's own output is stable", difference)
        order = "" if self.ordered else ", in any order"
        return Judgement(
            Outcome.SAME_WHERE_STABLE,
            "The original's own output varies between runs, so only what is stable was compared,"
            f" and that is the same: of {total:,} lines, {whole:,} in full and {partly:,} without"
            f" the values that vary{order}.",
        )

    def _lines(self, path: Path) -> Iterator[OutputLine]:
        return self._variation.stable_lines(path) if self._variation else read_lines(path)

    def _digest(self, path: Path) -> bytes:
        digest = hashlib.sha256()
        for line in self._lines(path):
            digest.update(line.key)
        return digest.digest()


def _outputs(runs: Sequence[Observation]) -> list[Path]:
    return list(dict.fromkeys(run.stdout for run in runs))


def _incidental(paths: Iterable[Path]) -> re.Pattern[bytes]:
    """What a correct specialized program may print differently every time."""
    spellings = itertools.chain(*((path, path.absolute(), path.resolve()) for path in paths))
    names = sorted({os.fsencode(path) for path in spellings if path.name}, key=len, reverse=True)
    return re.compile(b"|".join([*map(re.escape, names), _DURATION]))


def _without(
    pattern: re.Pattern[bytes] | None, lines: Iterator[OutputLine]
) -> Iterator[OutputLine]:
    if pattern is None:
        return lines
    return (line._replace(key=pattern.sub(b"\0", line.key)) for line in lines)


def _blame(count: int, runs: int, what: str, difference: str) -> Judgement:
    if count == runs:
        note = f"The specialized program {what} in every run."
        return Judgement(Outcome.DIFFERENT, note, difference)
    # Something rare in the original too, such as a race, may have struck this side by chance.
    return _undecided(f"the specialized program {what} in only {count} of {runs} runs", difference)


def _undecided(reason: str, difference: str) -> Judgement:
    return Judgement(Outcome.INCONCLUSIVE, f"The comparison is inconclusive: {reason}.", difference)
