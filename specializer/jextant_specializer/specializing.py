"""From inputs and profiles to a folder of specialized copies: plan, rewrite, verify, write."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from jextant_analysis.matching import MatchedProfile, match_profiles
from jextant_bytecode.archives import staged_output
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.code.instructions import TypeOperation
from jextant_bytecode.code.printer import print_code
from jextant_bytecode.hierarchy import Hierarchy
from jextant_bytecode.linking import Linker
from jextant_bytecode.names import binary_name
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import Placement
from jextant_specializer.building import Build, build
from jextant_specializer.decisions import Decision
from jextant_specializer.output import check_inputs, write_copies
from jextant_specializer.planning import Context
from jextant_specializer.result import CodeChange, Specialization
from jextant_specializer.rewrites import RewrittenClass
from jextant_specializer.settings import Settings


@contextmanager
def specializing(
    placements: Sequence[Placement],
    profiles: Sequence[Path],
    output: Path,
    *,
    libraries: Sequence[Path] = (),
    settings: Settings,
    exclude: Sequence[Path] = (),
    progress: Progress = silent,
) -> Iterator[tuple[Specialization, Path]]:
    """Yields the result and the folder that holds the copies for now.

    They move into `output` when the block ends, and vanish if it raises. `exclude` names files
    that are no part of the program, though they may lie in an input folder.
    """
    inputs = [placement.source for placement in placements]
    with open_class_path(
        inputs, libraries, exclude=[output, *exclude], progress=progress
    ) as classes:
        check_inputs(classes.inputs, placements, output, [*libraries, *profiles, *exclude])
        progress("Reading profiles")
        matched = match_profiles(classes, profiles)
        context = Context(Linker(Hierarchy(classes)), matched, settings)
        built = build(context, progress)
        result = Specialization(
            output=output,
            files=tuple(output / placement.name for placement in placements),
            settings=settings,
            decisions=tuple(_with_notes(built)),
            changes=tuple(change for each in built.classes for change in _changes(each)),
            profile_match=matched.share,
            hot_megamorphic_sites=built.plan.hot_megamorphic_sites,
            notices=(*_notices(classes, matched, settings), *built.notices),
            growth=built.growth,
            budget=built.budget,
        )
        with staged_output(output, inputs) as staging:
            write_copies(
                classes, placements, built.plan, built.classes, staging, settings, progress
            )
            yield result, staging


def _with_notes(built: Build) -> Iterator[Decision]:
    """Adds what the inliner really did."""
    notes = defaultdict(list)
    for method in (method for each in built.classes for method in each.methods):
        name, items = method.plan.method.id, method.original.items
        for index in sorted({index for each in method.versions for index in each.inlined}):
            notes[name, index].append("the method that it calls is inlined")
        for position in sorted({at for each in method.versions for at in each.replaced}):
            new = items[position]
            assert isinstance(new, TypeOperation)
            note = f"the new {binary_name(new.class_name)} is replaced by its fields"
            copies = [copy for each in method.versions for copy in each.version.calls]
            for index in {c.index for c in copies if c.arm and position in c.arm.replaced}:
                notes[name, index].append(note)
    for each in built.plan.decisions:
        more = notes.get((each.site.method, each.site.index)) if each.kind else None
        yield replace(each, notes=(*each.notes, *more)) if more else each


def _changes(rewritten: RewrittenClass) -> Iterator[CodeChange]:
    for method in rewritten.methods:
        main, *clones = (each.body for each in method.versions)
        after = print_code(main.code) + "".join(
            f"\n\nclone {clone.name}{clone.descriptor}:\n{print_code(clone.code)}"
            for clone in clones
        )
        yield CodeChange(method.plan.method.id, print_code(method.original), after)


def _notices(classes: ClassPath, matched: MatchedProfile, settings: Settings) -> Iterator[str]:
    if not matched.profile.methods:
        yield "the profile is empty, so nothing is rewritten"
    elif matched.share < 0.9:
        yield f"only {matched.share:.0%} of the profile matches the code; record a new one"
    for archive in classes.inputs:
        if not settings.strip_signatures and any(entry.signed for entry in archive.classes):
            yield (
                f"{archive.path}: signed classes are copied unchanged;"
                " --strip-signatures removes the signatures and specializes them"
            )
