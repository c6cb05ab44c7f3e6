"""Narrows a plan down to the rewrite that changes what a command does."""

import tempfile
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from jextant_analysis.matching import match_profiles
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, Site, internal_name
from jextant_bytecode.progress import Progress
from jextant_profiler.java_command import Placement
from jextant_specializer.compare import Comparison, Outcome, Subject, compare
from jextant_specializer.names import PROFILE_NAME
from jextant_specializer.optimize import checked_placements, record_once
from jextant_specializer.output.copies import write_copies
from jextant_specializer.pipeline import Build, Pipeline
from jextant_specializer.program import Program
from jextant_specializer.result import Remarks
from jextant_specializer.settings import Settings
from jextant_specializer.specialize import notices_of, reported

_Suspect = TypeVar("_Suspect")


@dataclass(frozen=True)
class Bisection(Remarks):
    """The rewrites in `remarks` change the result together, and all are needed for that. Mostly
    there is one, and none if the whole plan, of `planned` rewrites, changes nothing. `difference`
    shows the change. Those of one `scope` count as one.

    `keep` is the pattern that keeps the first of them out. It `is_enough` if the rest of the plan
    then gives the original's result. `trials` counts the plans that were tried.
    """

    planned: int
    trials: int
    notices: tuple[str, ...]
    difference: str | None = None
    keep: str | None = None
    is_enough: bool = True

    def to_json(self) -> dict[str, object]:
        return {
            "planned": self.planned,
            "trials": self.trials,
            "rewrites": [each.to_json() for each in self.rewrites],
            **self.topics_json(),
            "shortcuts": [each.to_json() for each in self.shortcuts],
            "difference": self.difference,
            "keep": self.keep,
            "keep_is_enough": self.is_enough,
            "notices": list(self.notices),
        }


def needed(suspects: Sequence[_Suspect], fails: Callable[[list[_Suspect]], bool]) -> list[_Suspect]:
    """Some of the suspects that fail together, where all of them do and none at all does not.

    The last of the shortest prefix that fails is needed. Any others come before it.
    """
    found: list[_Suspect] = []
    while suspects and not (found and fails(found)):
        last = _end_of_failing_prefix(suspects, found, fails)
        found, suspects = [suspects[last], *found], suspects[:last]
    return found


def _end_of_failing_prefix(
    suspects: Sequence[_Suspect], given: list[_Suspect], fails: Callable[[list[_Suspect]], bool]
) -> int:
    ends = range(len(suspects) - 1)
    return bisect_left(ends, True, key=lambda end: fails([*suspects[: end + 1], *given]))


def find_culprit(
    subject: Subject, profiles: Sequence[Path], settings: Settings, progress: Progress
) -> Bisection:
    """Without `profiles`, the command is recorded first."""
    with tempfile.TemporaryDirectory(prefix="jextant-") as scratch:
        placements = checked_placements(subject.command, Path(scratch), subject.extra, ())
        if not profiles:
            progress("Recording")
            profiles = [Path(scratch, PROFILE_NAME)]
            record_once(subject, profiles[0])
        run = partial(compare, subject, runs=1)
        with open_class_path([each.source for each in placements], progress=progress) as classes:
            program = Program(classes, match_profiles(classes, profiles), settings, progress)
            return _search(_Trials(program, placements, run), program)


@dataclass
class _Trials:
    program: Program
    placements: Sequence[Placement]
    run: Callable[[Path], Comparison]
    count: int = 0

    def difference(self, built: Build) -> str | None:
        """How the command's result changes on these classes, if it does."""
        self.count += 1
        self.program.progress(f"Trying plan {self.count}")
        with tempfile.TemporaryDirectory(prefix="jextant-") as folder:
            # Only the agent reads the lists of guards, and no trial has it.
            write_copies(self.program, self.placements, built.classes, {}, Path(folder))
            result = self.run(Path(folder))
        if result.outcome is Outcome.INCONCLUSIVE:
            raise InputError(f"the command cannot be bisected. {result.note}")
        return None if result.same_output else result.difference or result.note


def _search(trials: _Trials, program: Program) -> Bisection:
    pipeline = Pipeline(program)
    whole = pipeline.build()
    suspects = list(dict.fromkeys(each.scope for each in whole.remarks if each.verdict))
    notices = tuple(notices_of(program, whole))
    if not trials.difference(whole):
        return Bisection(len(suspects), trials.count, notices)

    def only(some: Sequence[Site | Method]) -> Build:
        return pipeline.build(whole.bailouts, frozenset(some))

    if unchanged := trials.difference(only([])):
        raise InputError(
            f"the command behaves differently even on copies with no rewrite:\n{unchanged}"
        )
    least = only(needed(suspects, lambda some: bool(trials.difference(only(some)))))
    difference = trials.difference(least)
    applied = tuple(each for each in reported(program, least) if each.verdict)
    if not difference or not applied:
        raise InputError("the command cannot be bisected. Its result changes in some runs only.")
    # An edit within one method goes with that method, whatever else the plan has.
    first = min(applied, key=lambda each: isinstance(each.scope, Site))
    keep = _pattern(program.classes, first.method)
    settings = replace(program.settings, keep=(*program.settings.keep, keep))
    rest = Program(program.classes, program.recorded, settings, program.progress)
    is_enough = not trials.difference(Pipeline(rest).build())
    found = (len(suspects), trials.count, notices, difference, keep, is_enough)
    return Bisection(*found, remarks=applied)


def _pattern(classes: ClassPath, method: Method) -> str:
    """With a descriptor only where the name would keep more."""
    declared = classes[internal_name(method.class_name)].methods
    is_overloaded = sum(name == method.name for name, _ in declared) > 1
    parameters = method.descriptor.partition(")")[0] + ")" if is_overloaded else ""
    return f"{method.class_name}#{method.name}{parameters}"
