"""Holds the extant states of the real programs against a run on another input.

The optimistic analysis has no target: it is allowed to be wrong.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from statistics import fmean
from typing import Annotated

import jextant
from benchmarks.harness.jvms import choose_jvm
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output, RealPrograms, subset
from benchmarks.harness.programs import MAIN, TRAINING_SEED, build_real, original_jars
from benchmarks.harness.results import Results, Row, Table
from benchmarks.harness.workspace import record
from jextant import Analysis, ExtantState, Proof
from jextant_analysis import extant
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import Profile

# Every iteration does the same work, so more of them would only make start-up weigh less.
_ITERATIONS = 10
_DROPPED_CLASSES = 5
_DROPPED_METHODS = 10
# The shares that are shown, by the table of the analysis that has them.
_SHARES = {
    "table3": ("UNEVC",),
    "table4": ("DeV", "DeVF"),
    "table5": ("UEDeV", "CEDeV", "UNEDeV"),
    "proofs": tuple(Proof),
}


class World(StrEnum):
    """What the training run executed; that with holes in it; that and all that `main` reaches."""

    PROFILE = "profile"
    THINNED = "thinned"
    MAIN = "main"


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    world: Annotated[list[World], subset(World, "The closed world to analyse.")]
    output: Output = BUILD / "extant"


@dataclass
class Validation:
    """`proved` sites are extant by points-to, and `ran` of those ran.

    `met_outsiders` are the sites of any state that met a class outside the world. Of the extant
    sites that list their receivers, `refuted` did so, and `mispredicted` met an unlisted class of
    the world.
    """

    proved: int
    ran: int = 0
    met_outsiders: int = 0
    refuted: list[str] = field(default_factory=list)
    mispredicted: list[str] = field(default_factory=list)

    def cells(self) -> Row:
        return self.proved, self.ran, self.met_outsiders, len(self.refuted), len(self.mispredicted)

    def misses(self) -> Iterator[str]:
        if wrong := self.refuted:
            yield f"{len(wrong)} extant sites met an outsider, such as: {wrong[0]}"
        if wrong := self.mispredicted:
            yield f"{len(wrong)} extant sites met an unlisted class, such as: {wrong[0]}"
        if not self.ran:
            yield "no site that points-to proves extant has run"


def measure(options: Options, results: Results) -> None:
    jvm, folder = choose_jvm(), options.output
    results.conditions["JDK"] = jvm.version
    header = ["Program", "World", "Analysis", "Methods", "Proved", "Of those, ran"]
    header += ["Sites that met an outsider", "Refuted", "Mispredicted"]
    rows = results.add_table("The other input", header)
    shares: defaultdict[str, dict[str, list[extant.Row]]] = defaultdict(dict)
    for program in build_real(options.programs):
        with results.step(f"{program.name}: recording and analysing"):
            training, other = (folder / f"{program.name}-{n}.jxp" for n in ("training", "other"))
            record(jvm.original(program, _ITERATIONS, TRAINING_SEED), training, exact=True)
            record(jvm.original(program, _ITERATIONS), other, exact=True)
            run = read_profiles([other])
            for world in options.world:
                for analysis in _analyses(original_jars(program), training, world):
                    found = check(analysis, run)
                    mode = "optimistic" if analysis.optimistic else "sound"
                    rows.append([program.name, world, mode, len(analysis.methods), *found.cells()])
                    if not analysis.optimistic:
                        results.add_misses(f"{program.name}, {world}: {m}" for m in found.misses())
                    if world is World.PROFILE:
                        shares[mode][program.name] = shares_of(analysis)
    results.tables += (share_table(mode, programs) for mode, programs in shares.items())


def _analyses(jars: Sequence[Path], training: Path, world: World) -> Iterator[Analysis]:
    if world is World.MAIN:
        yield jextant.analyze(jars, training, main=MAIN, db=None)
    elif world is World.PROFILE:
        yield from (jextant.analyze(jars, training, optimistic=o, db=None) for o in (False, True))
    else:
        file = training.with_suffix(".world")
        file.write_text(thinned(read_profiles([training])), encoding="utf-8")
        yield from (jextant.analyze(jars, world=file, optimistic=o, db=None) for o in (False, True))


def thinned(profile: Profile) -> str:
    """A world file of the methods that ran, without a fifth of the classes and a tenth of the rest.

    Two inputs mostly run the same code, so in a profile's own world few sites meet an outsider.
    Here the dropped code plays the classes that load later, with every right of access.
    """

    def is_kept(name: str, one_in: int) -> bool:
        return zlib.crc32(name.encode()) % one_in != 0

    return "".join(
        f"{method}{method.descriptor}\n"
        for method in sorted(entry.method for entry in profile.methods)
        if is_kept(method.class_name, _DROPPED_CLASSES) and is_kept(str(method), _DROPPED_METHODS)
    )


def check(analysis: Analysis, run: Profile) -> Validation:
    inside = {*analysis.classes, *analysis.lambdas}
    states = {(each.site.method, each.site.index): each for each in analysis.sites}
    result = Validation(sum(each.proof is Proof.POINTS_TO for each in analysis.sites))
    for seen in (site for method in run.methods for site in method.sites):
        claim = states.get((seen.site.method, seen.site.index))
        if claim is None:
            continue
        names = {receiver.name for receiver in seen.receivers}
        outsiders = sorted(name for name in names if not _is_inside(name, inside))
        result.met_outsiders += bool(outsiders)
        result.ran += claim.proof is Proof.POINTS_TO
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


def shares_of(analysis: Analysis) -> list[extant.Row]:
    return [analysis.tables[name][label] for name, labels in _SHARES.items() for label in labels]


def share_table(mode: str, programs: Mapping[str, Sequence[extant.Row]]) -> Table:
    rows = [[name, *(_cell([share]) for share in shares)] for name, shares in programs.items()]
    rows.append(["Mean", *map(_cell, zip(*programs.values(), strict=True))])
    header = ["Program", *(label for labels in _SHARES.values() for label in labels)]
    return Table(f"Percent of sites / of calls in the world `profile`, {mode}", header, rows)


def _cell(shares: Sequence[extant.Row]) -> str:
    return f"{_mean(s.site_share for s in shares)} / {_mean(s.call_share for s in shares)}"


def _mean(shares: Iterable[float | None]) -> str:
    percents = [100 * share for share in shares if share is not None]
    return f"{fmean(percents):.1f}" if percents else "–"
