"""Holds the states of an analysis against the receivers that a run really met."""

from dataclasses import dataclass, field

from jextant import Analysis, ExtantState, Proof
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_profiler.profile import Profile


@dataclass
class Check:
    """`proved` sites are extant by points-to, and `ran` of those ran, with `calls` calls.

    `met_outsiders` are the sites of any state that met a class outside the world. Of the extant
    sites that list their receivers, `refuted` did so, and `mispredicted` met an unlisted class of
    the world.
    """

    proved: int
    ran: int = 0
    calls: int = 0
    met_outsiders: int = 0
    refuted: list[str] = field(default_factory=list)
    mispredicted: list[str] = field(default_factory=list)


def check(analysis: Analysis, run: Profile) -> Check:
    inside = {*analysis.classes, *analysis.lambdas}
    states = {(each.site.method, each.site.index): each for each in analysis.sites}
    result = Check(sum(each.proof is Proof.POINTS_TO for each in analysis.sites))
    for seen in (site for method in run.methods for site in method.sites):
        claim = states.get((seen.site.method, seen.site.index))
        if claim is None:
            continue
        names = {receiver.name for receiver in seen.receivers}
        outsiders = sorted(name for name in names if not _is_inside(name, inside))
        result.met_outsiders += bool(outsiders)
        if claim.proof is Proof.POINTS_TO:
            result.ran += 1
            result.calls += seen.calls
        # A final method stays in the world whatever its receiver, so that site lists none.
        if claim.state is not ExtantState.EXTANT or not claim.receivers:
            continue
        if outsiders:
            result.refuted.append(f"{seen.site} met {outsiders[0]}")
        elif unlisted := names - set(claim.receivers):
            result.mispredicted.append(f"{seen.site} met {min(unlisted)}")
    return result


def _is_inside(name: str, classes: set[str]) -> bool:
    element = name.lstrip("[")
    if element == name:
        return name in classes
    return not is_reference(element) or class_of(element) in classes
