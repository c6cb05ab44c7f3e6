"""Where the copies go, what must hold before they are written, and the writing itself."""

from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from jextant_bytecode.archives import (
    Archive,
    check_output,
    open_archive,
    output_name,
    ownership,
    write_archive,
)
from jextant_bytecode.archives.folders import Folder
from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real
from jextant_profiler.java_command import Placement
from jextant_specializer import metadata
from jextant_specializer.output.adoption import Adoption, adopt
from jextant_specializer.program import Program
from jextant_specializer.rewritten import RewrittenClass


def under_own_names(inputs: Sequence[Path]) -> list[Placement]:
    placements: dict[str, Placement] = {}
    for source in inputs:
        name = output_name(source)
        first = placements.setdefault(name, Placement(source, name)).source
        if real(first) != real(source):
            raise InputError(f"{source}: has the name of {first}, so their copies would collide")
        for jar in _loose_jars(source):
            placements.setdefault(f"{name}/{jar}", Placement(source / jar, f"{name}/{jar}"))
    return list(placements.values())


def _loose_jars(source: Path) -> list[str]:
    """A folder that has jars and no classes, such as `lib`, stands for those jars."""
    if not source.is_dir() or not any(source.glob("*.jar")):
        return []
    with open_archive(source) as folder:
        names = () if folder.classes else folder.top.sizes
        return [name for name in names if name.endswith(".jar") and "/" not in name]


def check_inputs(
    archives: Sequence[Archive],
    placements: Sequence[Placement],
    output: Path,
    others: Sequence[Path],
) -> None:
    """`others` are the further files of the run, which no copy may replace either."""
    check_output(output, [archive.path for archive in archives])
    copies = {real(output / Path(each.name).parts[0]) for each in placements if each.name != "."}
    for other in (*others, *(archive.path for archive in archives)):
        if copies & {real(other), *real(other).parents}:
            raise InputError(f"{output}: the output would overwrite {other}; choose another folder")
    if not any(archive.classes for archive in archives):
        raise InputError(f"{archives[0].path}: holds no classes")


def claim_output(
    archives: Sequence[Archive],
    placements: Sequence[Placement],
    output: Path,
    companions: Sequence[str] = (),
) -> Adoption:
    """Refuses if a file of the user's is in the way of a copy, or of one of `companions`."""
    files: dict[str, Path | None] = dict.fromkeys(companions)
    folders = []
    for archive, placement in zip(archives, placements, strict=True):
        place, top = PurePosixPath(placement.name), archive.top
        if isinstance(top, Folder):
            files |= {str(place / name): top.path / name for name in top.sizes}
            files |= {str(place / metadata.RESOURCE): None} if archive.classes else {}
            folders += [str(place / name) for name in ("", *top.subfolders)]
        else:
            files[placement.name] = archive.path
    record, adoption = ownership.read_record(output), Adoption()
    if record is None:
        adoption = adopt(output, placements, files)
        record = adoption.record
    ownership.check_vacant(output, files, folders, ownership.unchanged(output, record))
    return adoption


def write_copies(
    program: Program,
    placements: Sequence[Placement],
    rewritten: Sequence[RewrittenClass],
    lists: Mapping[str, bytes],
    folder: Path,
) -> None:
    """`lists` are what the copies say of themselves, by their names."""
    classes, settings = program.classes, program.settings
    names = [placement.name for placement in placements]
    for done, (archive, name) in enumerate(zip(classes.inputs, names, strict=True)):
        program.progress("Writing", done, len(names))
        own = {
            origin.entry: each.content
            for each in rewritten
            if (origin := classes.origin(each.name)) and origin.archive is archive
        }
        write_archive(
            archive,
            folder / name,
            own,
            {metadata.RESOURCE: lists[name]} if name in lists else {},
            strip_signatures=settings.strip_signatures and archive not in classes.hashed,
        )
