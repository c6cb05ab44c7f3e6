"""Holds the extant states of the real programs against a run on another input.

The optimistic analysis has no target: it is allowed to be wrong.
"""

import zlib
from collections.abc import Iterator, Mapping, Sequence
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
from benchmarks.harness.results import Results, Steps, Table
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
# The means over the eight programs of Sreedhar, Burke and Choi, in percent of sites and of calls.
_PAPER: dict[str, tuple[float, float | None]] = {
    "UNEVC": (8.98, None),
    "DeV": (91.20, 79.97),
    "DeVF": (58.94, 61.40),
    "UEDeV": (46.05, 37.49),
    "CEDeV": (7.51, 12.29),
    "UNEDeV": (46.44, 50.21),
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

    def misses(self) -> Iterator[str]:
        if wrong := self.refuted:
            yield f"{len(wrong)} extant sites met an outsider, such as: {wrong[0]}"
        if wrong := self.mispredicted:
            yield f"{len(wrong)} extant sites met an unlisted class, such as: {wrong[0]}"
        if not self.ran:
            yield "no site that points-to proves extant has run"


@dataclass(frozen=True)
class Trial:
    """One analysis of one program, checked against the run on the other input."""

    program: str
    world: World
    optimistic: bool
    methods: int
    tables: Mapping[str, extant.Table]
    check: Validation


@dataclass
class ExtantResults(Results):
    trials: list[Trial] = field(default_factory=list)

    def sections(self) -> Iterator[Table]:
        for world in World:
            sound, optimistic = self._trials_in(world)
            yield _checks(world, sound, optimistic)
        sound, optimistic = self._trials_in(World.PROFILE)
        if sound:
            yield from (_shares(f"Table {n}", f"table{n}", sound) for n in (3, 4, 5))
        if optimistic:
            yield _shares("Table 5, optimistic", "table5", optimistic)
        if sound:
            yield _proofs(sound)

    def misses(self) -> Iterator[str]:
        for each in self.trials:
            if not each.optimistic:
                yield from (f"{each.program}, {each.world}: {miss}" for miss in each.check.misses())

    def _trials_in(self, world: World) -> tuple[list[Trial], list[Trial]]:
        """The sound ones, and the optimistic ones."""
        own = [each for each in self.trials if each.world is world]
        return [t for t in own if not t.optimistic], [t for t in own if t.optimistic]


def measure(options: Options) -> ExtantResults:
    jvm, folder = choose_jvm(), options.output
    results = ExtantResults(conditions={"JDK": jvm.version})
    steps = Steps(results, folder)
    for program in build_real(options.programs):
        with steps.step(f"{program.name}: recording and analysing"):
            training, other = (folder / f"{program.name}-{n}.jxp" for n in ("training", "other"))
            record(jvm.original(program, _ITERATIONS, TRAINING_SEED), training, exact=True)
            record(jvm.original(program, _ITERATIONS), other, exact=True)
            run = read_profiles([other])
            for world in (each for each in World if each in options.world):
                for analysis in _analyses(original_jars(program), training, world):
                    found = check(analysis, run)
                    facts = (analysis.optimistic, len(analysis.methods), analysis.tables)
                    results.trials.append(Trial(program.name, world, *facts, found))
                    mode = "optimistic" if analysis.optimistic else "sound"
                    counts = f"{found.proved:,} proved, {len(found.refuted)} refuted"
                    steps.say(f"  {world}, {mode}: {counts}")
    return results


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


def _checks(world: World, sound: Sequence[Trial], optimistic: Sequence[Trial]) -> Table:
    refuted = {each.program: len(each.check.refuted) for each in optimistic}
    header = ["Program", "Methods", "Proved", "Of those, ran", "Sites that met an outsider"]
    header += ["Refuted", "Mispredicted", *["Refuted if optimistic"] * bool(refuted)]
    rows = []
    for each in sound:
        found = each.check
        row = [each.program, each.methods, found.proved, found.ran, found.met_outsiders]
        row += [len(found.refuted), len(found.mispredicted)]
        rows.append(row + [refuted.get(each.program)] * bool(refuted))
    return Table(f"The other input, in the world `{world}`", header, rows)


def _shares(title: str, name: str, trials: Sequence[Trial]) -> Table:
    """The first row of a table of the analysis is the number of sites that the others divide."""
    tables = {each.program: each.tables[name] for each in trials}
    whole, *labels = (row.label for row in trials[0].tables[name].rows)
    rows = [[p, t[whole].sites, *(_mean([t[n]]) for n in labels)] for p, t in tables.items()]
    rows.append(["Mean", "", *(_mean([each[n] for each in tables.values()]) for n in labels)])
    rows.append(["The paper's mean", "", *(_pair(*_PAPER[n]) for n in labels)])
    return Table(f"{title}: percent of sites / of calls", ["Program", whole, *labels], rows)


def _proofs(trials: Sequence[Trial]) -> Table:
    def cell(row: extant.Row) -> str:
        return f"{row.sites:,} ({row.call_share or 0:.1%})"

    labels = [row.label for row in trials[0].tables["proofs"].rows]
    rows = [[each.program, *map(cell, each.tables["proofs"].rows)] for each in trials]
    return Table("Extant sites, and their percent of all virtual calls", ["Program", *labels], rows)


def _mean(rows: Sequence[extant.Row]) -> str:
    sites = [100 * row.site_share for row in rows if row.site_share is not None]
    calls = [100 * row.call_share for row in rows if row.call_share is not None]
    return _pair(fmean(sites) if sites else None, fmean(calls) if calls else None)


def _pair(sites: float | None, calls: float | None) -> str:
    return " / ".join("–" if share is None else f"{share:.1f}" for share in (sites, calls))
