"""Turns guard misses and drift into advice for the user."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePath

from jextant_profiler.monitoring.result import Culprit
from jextant_profiler.profile import Mode, Profile, Standing

# A cause that takes a smaller share of the tests, or of a site's calls, needs no action.
_WORTH_ACTING = 0.01
# Known classes missed in the profile too. They count only when they miss this much more often.
_MORE_RARE = 0.05
_NAMED = 3


def advise(profile: Profile, classes: Sequence[Culprit], modes: Collection[Mode]) -> Iterator[str]:
    tests = sum(guard.hits + guard.misses for guard in profile.guards)
    if not profile.guards and not profile.watched:
        yield "No specialized class was loaded. Run the agent on the jars that `specialize` wrote."
        return
    again = "specialize the original jars again with this profile"
    if set(modes) <= {Mode.GUARDS}:
        again = "record with mode=sampled, and specialize the original jars again with that profile"
    usual = 1 - sum(guard.expected_hits for guard in profile.guards) / max(1, tests)
    missed = sum(guard.misses for guard in profile.guards) / max(1, tests)
    advice = [*_on_misses(classes, tests, usual, again), *_on_drift(profile, classes, again)]
    if not tests:
        yield "No guard ran, so this run does other work than the one that was profiled."
    elif not advice and missed > usual + _MORE_RARE:
        yield f"{missed:.0%} of the tests missed, where {usual:.0%} were planned: {again}."
    elif not advice:
        yield "Nothing to do: the guards hit about as often as planned, and no new class is busy."
    yield from advice
    if len(plans := {each.plan for each in profile.guards}) > 1:
        yield f"These counts mix {len(plans)} runs of `specialize`. Give each its own profile."


def _on_misses(classes: Sequence[Culprit], tests: int, usual: float, again: str) -> Iterator[str]:
    """Advice for each cause of misses. `usual` is the share that the training profile predicts."""
    for standing in reversed(Standing):
        own = [each for each in classes if each.standing is standing and each.misses]
        share = sum(each.misses for each in own) / max(1, tests)
        if share < (usual + _MORE_RARE if standing is Standing.RARE else _WORTH_ACTING):
            continue
        lead = f"{share:.0%} of the tests missed on {_some([each.name for each in own])}"
        match standing:
            case Standing.OUTSIDE:
                yield f"{lead}, from outside the closed world. To mend that, {again}{_add(own)}."
            case Standing.NAMESAKE:
                yield (
                    f"{lead}, which a guard tests for, but which came from another loader or was"
                    f" out of its reach. Load such a class once, or {again}."
                )
            case Standing.RARE:
                yield (
                    f"{lead}, known but too rare in the profile to get a test. There it was"
                    f" {usual:.0%}, so the work has changed: {again}."
                )


def _on_drift(profile: Profile, classes: Sequence[Culprit], again: str) -> Iterator[str]:
    unprofiled = [(site, each) for site in profile.watched for each in site.strangers]
    busy = {each.name for site, each in unprofiled if each.calls > _WORTH_ACTING * site.calls}
    uncounted = {each.name for site, each in unprofiled if not site.calls and each.overrides}
    if own := [each for each in classes if each.name in busy]:
        yield (
            f"Hot calls with no guard now reach {_some([each.name for each in own])}, from outside"
            f" the closed world, and the JIT may no longer inline them. To mend that, {again}"
            f"{_add(own)}."
        )
    if names := [each.name for each in classes if each.name in uncounted - busy]:
        yield (
            f"Targets of hot calls with no guard are now overridden by {_some(names)}, from outside"
            " the closed world. Record with mode=sampled to see how often those calls go there."
        )


def _add(classes: Sequence[Culprit]) -> str:
    sources = (each.load.source for each in classes if each.load and each.load.source)
    names = list(dict.fromkeys(PurePath(source).name for source in sources))
    return f", and with {_some(names)} among the inputs or in --classpath" if names else ""


def _some(names: Sequence[str]) -> str:
    shown = list(names[:_NAMED])
    shown += [f"{len(names) - _NAMED:,} more"] if len(names) > _NAMED else []
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
