"""Narrows a plan down to the rewrite that changes what a command does."""

import tempfile
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from jextant_analysis.matching import MatchedProfile, match_profiles
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, Site, internal_name
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import Placement
from jextant_specializer.building import Build, build
from jextant_specializer.compare import Comparison, Outcome, Subject
from jextant_specializer.names import PROFILE_NAME
from jextant_specializer.optimize import checked_placements, record_once
from jextant_specializer.output.copies import write_copies
from jextant_specializer.planning import Planner, with_true_runs
from jextant_specializer.remarks import Decision, RemovedLoad, TypeDecision
from jextant_specializer.settings import Settings
from jextant_specializer.specialize import context_for, decisions_of, notices_of

_Suspect = TypeVar("_Suspect")


@dataclass(frozen=True)
class Bisection:
    """`rewrites` change the result together, and all are needed for that. Mostly there is one, and
    none if the whole plan, of `planned` rewrites, changes nothing. `difference` shows the change.
    The removed `loads` and the `shortcuts` of one method count as one rewrite.

    `keep` is the pattern that keeps the first of them out. It `is_enough` if the rest of the plan
    then gives the original's result. `trials` counts the plans that were tried.
    """

    planned: int
    trials: int
    notices: tuple[str, ...]
    rewrites: tuple[Decision, ...] = ()
    difference: str | None = None
    keep: str | None = None
    is_enough: bool = True
    loads: tuple[RemovedLoad, ...] = ()
    shortcuts: tuple[TypeDecision, ...] = ()

    def to_json(self) -> dict[str, object]:
        return {
            "planned": self.planned,
            "trials": self.trials,
            "rewrites": [each.to_json() for each in self.rewrites],
            "loads": [each.to_json() for each in self.loads],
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
        run = partial(subject.compare, runs=1)
        with open_class_path([each.source for each in placements], progress=progress) as classes:
            trials = _Trials(classes, placements, settings, run, progress)
            return _search(trials, classes, match_profiles(classes, profiles), settings, progress)


class _Trials:
    def __init__(
        self,
        classes: ClassPath,
        placements: Sequence[Placement],
        settings: Settings,
        run: Callable[[Path], Comparison],
        progress: Progress,
    ):
        self._classes, self._placements, self._settings = classes, placements, settings
        self._run, self._progress = run, progress
        self.count = 0

    def difference(self, built: Build) -> str | None:
        """How the command's result changes on these classes, if it does."""
        self.count += 1
        self._progress(f"Trying plan {self.count}")
        with tempfile.TemporaryDirectory(prefix="jextant-") as name:
            folder, places = Path(name), self._placements
            # Only the agent reads the lists of guards, and no trial has it.
            write_copies(self._classes, places, built.classes, {}, folder, self._settings, silent)
            result = self._run(folder)
        if result.outcome is Outcome.INCONCLUSIVE:
            raise InputError(f"the command cannot be bisected. {result.note}")
        return None if result.same_output else result.difference or result.note


def _search(
    trials: _Trials,
    classes: ClassPath,
    matched: MatchedProfile,
    settings: Settings,
    progress: Progress,
) -> Bisection:
    context = context_for(classes, matched, settings, progress)
    planner = Planner(context)
    whole = build(context, progress, planner)
    suspects: list[Site | Method] = [each.site for each in whole.plan.decisions if each.kind]
    suspects += _edited(whole)
    notices = tuple(notices_of(context, matched, whole))
    if not trials.difference(whole):
        return Bisection(len(suspects), trials.count, notices)

    def only(some: Sequence[Site | Method]) -> Build:
        return build(context, silent, planner.narrowed(some), whole.restrictions)

    if unchanged := trials.difference(only([])):
        raise InputError(
            f"the command behaves differently even on copies with no rewrite:\n{unchanged}"
        )
    least = only(needed(suspects, lambda some: bool(trials.difference(only(some)))))
    difference = trials.difference(least)
    rewrites = tuple(each for each in decisions_of(least, matched, settings) if each.kind)
    methods = [*_edited(least), *(each.site.method for each in rewrites)]
    if not difference or not methods:
        raise InputError("the command cannot be bisected. Its result changes in some runs only.")
    keep = _pattern(classes, methods[0])
    rest = context_for(classes, matched, replace(settings, keep=(*settings.keep, keep)), progress)
    is_enough = not trials.difference(build(rest, progress))
    shortcuts = tuple(each for each in with_true_runs(least.type_tests, matched) if each.known)
    found = (rewrites, difference, keep, is_enough, least.loads, shortcuts)
    return Bisection(len(suspects), trials.count, notices, *found)


def _edited(built: Build) -> list[Method]:
    """The methods that have lost loads or got shortcuts."""
    shortened = (each.method for each in built.type_tests if each.known)
    return list(dict.fromkeys([*(each.method for each in built.loads), *shortened]))


def _pattern(classes: ClassPath, method: Method) -> str:
    """With a descriptor only where the name would keep more."""
    declared = classes[internal_name(method.class_name)].methods
    is_overloaded = sum(name == method.name for name, _ in declared) > 1
    parameters = method.descriptor.partition(")")[0] + ")" if is_overloaded else ""
    return f"{method.class_name}#{method.name}{parameters}"
