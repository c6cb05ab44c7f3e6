"""From inputs and profiles to a folder of specialized copies: plan, rewrite, verify, write."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from jextant_analysis.matching import MatchedProfile, match_profiles
from jextant_bytecode.archives import staged_output
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.ir.instructions import TypeOperation
from jextant_bytecode.ir.printer import print_code
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import binary_name
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import Placement
from jextant_specializer.building import Build, build
from jextant_specializer.metadata import list_archives
from jextant_specializer.output.copies import check_inputs, claim_output, write_copies
from jextant_specializer.output.recognition import refuse_specialized
from jextant_specializer.planning import Context, with_guesses, with_true_counts, with_true_runs
from jextant_specializer.remarks import Decision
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
    companions: Sequence[str] = (),
    progress: Progress = silent,
) -> Iterator[tuple[Specialization, Path]]:
    """Yields the result and the folder that holds the copies for now.

    They move into `output` when the block ends, and vanish if it raises. `exclude` names files
    that are no part of the program, though they may lie in an input folder. `companions` are the
    files that the block may put beside the copies.
    """
    inputs = [placement.source for placement in placements]
    others = [*libraries, *profiles, *exclude]
    opened = open_class_path(inputs, libraries, exclude=[output, *exclude], progress=progress)
    with rare_collections(), opened as classes:
        check_inputs(classes.inputs, placements, output, others)
        refuse_specialized(classes)
        adoption = claim_output(classes.inputs, placements, output, companions)
        progress("Reading profiles")
        matched = match_profiles(classes, profiles)
        context = context_for(classes, matched, settings, progress)
        built = build(context, progress)
        result = Specialization(
            output=output,
            files=tuple(output / placement.name for placement in placements),
            settings=settings,
            decisions=decisions_of(built, matched, settings),
            changes=tuple(change for each in built.classes for change in _changes(each)),
            loads=built.loads,
            type_tests=tuple(with_true_runs(built.type_tests, matched)),
            profile_match=matched.share,
            hot_megamorphic_sites=built.plan.hot_megamorphic_sites,
            notices=(*notices_of(context, matched, built), *adoption.notices),
            growth=built.growth,
            budget=built.budget,
            thrown_back=tuple(method.id for method in built.thrown_back),
        )
        with staged_output(output, inputs, in_use=others, adopted=adoption.record) as staging:
            names, planned = [each.name for each in placements], built.plan.decisions
            lists = list_archives(classes, names, matched.profile, planned, built.classes, settings)
            write_copies(classes, placements, built.classes, lists, staging, settings, progress)
            yield result, staging


def context_for(
    classes: ClassPath, matched: MatchedProfile, settings: Settings, progress: Progress
) -> Context:
    linker = Linker(Hierarchy(classes))
    assumed = with_guesses(linker, matched, progress) if settings.stress else matched
    return Context(linker, assumed, settings)


def decisions_of(built: Build, matched: MatchedProfile, settings: Settings) -> tuple[Decision, ...]:
    decisions = _with_notes(built)
    return tuple(with_true_counts(decisions, matched) if settings.stress else decisions)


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


def notices_of(context: Context, matched: MatchedProfile, built: Build) -> Iterator[str]:
    classes, settings = context.classes, context.settings
    yield from (f"--keep {each}: matches nothing in the inputs" for each in context.kept.unmatched)
    if not matched.profile.methods and not settings.stress:
        state = "has only what --jit records" if matched.profile.timed else "is empty"
        yield f"the profile {state}, so nothing is rewritten"
    elif matched.profile.methods and matched.share < 0.9:
        yield f"only {matched.share:.0%} of the profile matches the code; record a new one"
    for archive in classes.inputs:
        if recorder := classes.hashed.get(archive):
            yield (
                f"{archive.path}: is copied unchanged, because {recorder.path} records its hash;"
                " to specialize it, add the hashes afterwards (jar --hash-modules)"
            )
        elif not settings.strip_signatures and any(entry.signed for entry in archive.classes):
            yield (
                f"{archive.path}: signed classes are copied unchanged;"
                " --strip-signatures removes the signatures and specializes them"
            )
    yield from built.notices
