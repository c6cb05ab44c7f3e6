"""From inputs and profiles to a folder of specialized copies: plan, rewrite, verify, write."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from jextant_analysis.matching import match_profiles
from jextant_bytecode.archives import staged_output
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.ir.printer import print_code
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import Placement
from jextant_specializer.metadata import list_archives
from jextant_specializer.output.copies import check_inputs, claim_output, write_copies
from jextant_specializer.output.recognition import refuse_specialized
from jextant_specializer.passes.devirtualize import HOT_MEGAMORPHIC_SITES
from jextant_specializer.pipeline import Build, Pipeline
from jextant_specializer.program import Program
from jextant_specializer.remarks import Decision, Remark
from jextant_specializer.result import CodeChange, Specialization
from jextant_specializer.rewritten import RewrittenMethod
from jextant_specializer.settings import Settings
from jextant_specializer.synthetic_profile import with_recorded_counts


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
        program = Program(classes, matched, settings, progress)
        built = Pipeline(program).build()
        result = Specialization(
            output=output,
            files=tuple(output / placement.name for placement in placements),
            settings=settings,
            remarks=reported(program, built),
            changes=tuple(_change(method) for each in built.classes for method in each.methods),
            profile_match=matched.share,
            hot_megamorphic_sites=built.statistics[HOT_MEGAMORPHIC_SITES],
            notices=(*notices_of(program, built), *adoption.notices),
            growth=built.growth,
            budget=built.budget,
            faulty=tuple(method.id for method in built.faulty),
        )
        with staged_output(output, inputs, in_use=others, adopted=adoption.record) as staging:
            names = [each.name for each in placements]
            planned = [each for each in built.remarks if isinstance(each, Decision)]
            lists = list_archives(classes, names, matched.profile, planned, built.classes, settings)
            write_copies(program, placements, built.classes, lists, staging)
            yield result, staging


def reported(program: Program, built: Build) -> tuple[Remark, ...]:
    remarks = built.remarks
    return tuple(
        with_recorded_counts(remarks, program.recorded) if program.is_synthetic else remarks
    )


def _change(method: RewrittenMethod) -> CodeChange:
    main, *clones = method.bodies
    after = print_code(main.code) + "".join(
        f"\n\nclone {clone.name}{clone.descriptor}:\n{print_code(clone.code)}" for clone in clones
    )
    return CodeChange(method.method.id, print_code(method.original), after)


def notices_of(program: Program, built: Build) -> Iterator[str]:
    classes, settings, matched = program.classes, program.settings, program.recorded
    for pattern in program.assumptions.unmatched_patterns:
        yield f"--keep {pattern}: matches nothing in the inputs"
    if not matched.profile.methods and not program.is_synthetic:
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
