"""The extant state of every virtual call that the inputs have in the closed world."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from jextant_analysis.extant.result import Analysis, SiteState
from jextant_analysis.extant.states import ExtantAnalysis
from jextant_analysis.extant.tables import category_of
from jextant_analysis.matching import MatchedProfile, match_profiles
from jextant_analysis.world.closed_world import ClosedWorld
from jextant_analysis.world.listed import listed, require_match
from jextant_analysis.world.selection import Selection, everything, profiled
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.errors import InputError
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import Method, Site, binary_name
from jextant_bytecode.progress import Progress, silent


@dataclass(frozen=True)
class WorldSources:
    """The world holds what any of these selects, or all of the inputs if none is given.

    `libraries` are the class path. They select nothing, but the others may select from them.
    """

    profiles: Sequence[Path] = ()
    main: str | None = None
    files: Sequence[Path] = ()
    libraries: Sequence[Path] = ()


def analyze(
    classes: ClassPath,
    sources: WorldSources,
    progress: Progress = silent,
    *,
    optimistic: bool = False,
) -> Analysis:
    if not classes.input_classes:
        raise InputError(f"{classes.inputs[0].path}: holds no classes")
    progress("Building the closed world")
    linker = Linker(Hierarchy(classes))
    matched = match_profiles(classes, sources.profiles) if sources.profiles else None
    selection, notices = _select(classes, sources, matched, progress)
    world = ClosedWorld(linker.hierarchy, selection)
    methods = sorted(world.methods, key=lambda method: method.id)
    analysis = ExtantAnalysis(linker, world, optimistic=optimistic)
    return Analysis(
        tuple(sorted(map(binary_name, world.classes))),
        tuple(sorted(map(binary_name, world.lambdas))),
        tuple(method.id for method in methods),
        tuple(_sites(classes, analysis, methods, matched, progress)),
        optimistic,
        notices,
    )


def _select(
    classes: ClassPath, sources: WorldSources, matched: MatchedProfile | None, progress: Progress
) -> tuple[Selection, tuple[str, ...]]:
    if not matched and sources.main is None and not sources.files:
        return everything(classes.input_classes), ()
    selection = profiled(classes, matched) if matched else Selection()
    notices: tuple[str, ...] = ()
    if sources.files:
        from_files = listed(classes, sources.files, sources.libraries)
        if not matched and sources.main is None:
            require_match(from_files, sources.files)
        selection, notices = selection | from_files.selection, from_files.unmatched
    if sources.main is not None:
        # Numba and SciPy take a second to load, which no other world should pay.
        from jextant_analysis.world.reachable import reachable

        selection |= reachable(classes, sources.main, sources.libraries, sources.profiles, progress)
    return selection, notices


def _sites(
    classes: ClassPath,
    analysis: ExtantAnalysis,
    methods: Sequence[MethodInfo],
    matched: MatchedProfile | None,
    progress: Progress,
) -> Iterator[SiteState]:
    @cache
    def names(targets: tuple[MethodInfo, ...]) -> tuple[Method, ...]:
        return tuple(target.id for target in targets)

    for done, method in enumerate(methods):
        progress("Analysing calls", done, len(methods))
        if not method.called or not classes.is_input(method.owner):
            continue
        entry = matched.unchanged.get(method) if matched else None
        counts = {each.site.index: each.calls for each in entry.sites} if entry else {}
        name, source_file = method.id, classes[method.owner].source_file
        for call in classes.code(method).virtual_calls():
            result = analysis.state_of(method, call)
            yield SiteState(
                Site(name, call.index, call.instruction.name, call.line, source_file),
                result.state,
                names(result.targets),
                category_of(len(analysis.targets_by_hierarchy(call.instruction.ref)), result),
                result.proof,
                tuple(map(binary_name, result.receivers)),
                counts.get(call.index, 0) if matched else None,
            )
