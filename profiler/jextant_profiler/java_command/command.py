"""A `java` command, and the jars and folders that it runs."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.archives import read_manifest
from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real
from jextant_profiler.java_command import redirection
from jextant_profiler.java_command.launch import (
    CLASS_PATH,
    CLASS_PATH_PROPERTY,
    MODULE_PATH,
    Launch,
    LaunchMode,
    split_command,
    without_class_archives,
)
from jextant_profiler.java_command.placements import Placement, find_copies, place
from jextant_profiler.java_command.search_paths import (
    class_path_entries,
    folders_of_modules,
    is_searched,
    missing_from_manifest,
    module_entries,
    split_class_path,
    split_module_path,
    wildcard_folders,
)


@dataclass(frozen=True)
class JavaCommand:
    """A parsed `java` command. Relative paths count from the current folder.

    `arguments` is the command as it was given, less any CDS archive or AOT cache. `class_path` and
    `module_path` have their wildcards and folders of modules expanded, and `listed` are those
    folders. `missing` is what the paths or the manifest of a `-jar` name, but does not exist.
    `main_class` is None where a module's descriptor or a source file holds it.

    In each method, `extra` are archives that the program loads by itself, such as a war.
    """

    arguments: tuple[str, ...]
    main_class: str | None
    class_path: tuple[Path, ...]
    module_path: tuple[Path, ...]
    missing: tuple[Path, ...]
    listed: tuple[Path, ...]
    launch: Launch

    @property
    def program_arguments(self) -> tuple[str, ...]:
        return self.launch.program_arguments

    def placements(self, extra: Sequence[Path] = ()) -> list[Placement]:
        """Each input in the order of the JVM's search, with its name in an output folder."""
        for path in extra:
            if not is_searched(path):
                read_manifest(path)  # Raises the error that says what the file is instead.
        entries = module_entries(self.module_path) + class_path_entries([*self.class_path, *extra])
        first = {(entry.location, real(entry.source)): entry for entry in reversed(entries)}
        return place([e for e in entries if first[e.location, real(e.source)] is e], self.listed)

    def copies(self, folder: Path, extra: Sequence[Path] = ()) -> dict[Path, Path]:
        """The copy in `folder` of each input that has one."""
        if not folder.is_dir():
            cause = "not a folder" if folder.exists() else "no such folder"
            raise InputError(f"{folder}: {cause}")
        placements = self.placements(extra)
        try:
            return find_copies(placements, folder)
        except OSError as error:
            raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error

    def redirected(self, folder: Path, extra: Sequence[Path] = ()) -> list[str]:
        """The same command on the copies in `folder`. An input that has none is used as it is."""
        copies = {real(source): copy for source, copy in self.copies(folder, extra).items()}
        mentioned = {path: copies[path] for path in map(real, extra) if path in copies}
        launch = redirection.with_mentions(self.launch, mentioned)
        launch = redirection.with_module_path(launch, self.module_path, copies)
        launch = redirection.with_class_path(launch, self.class_path, copies)
        if launch == self.launch:
            names = [placement.name for placement in self.placements(extra)]
            expected = ", ".join(names[:3]) + (", ..." if len(names) > 3 else "")
            raise InputError(
                f"{folder}: holds no copy of a jar or class folder that the command names"
                + (f" ({expected})" if names else "")
            )
        return launch.words()

    def unnamed(self, extra: Sequence[Path]) -> list[Path]:
        """The archives in `extra` that the command does not name, so that it cannot use copies."""
        searched = {real(placement.source) for placement in self.placements()}
        return [
            path
            for path in extra
            if real(path) not in searched
            and redirection.with_mentions(self.launch, {real(path): path / "copy"}) == self.launch
        ]


def parse_java_command(arguments: Sequence[str]) -> JavaCommand:
    """Reads a command as the launcher would, here and with this process's environment."""
    given = split_command(arguments)
    launch = without_class_archives(given)
    words = arguments if launch == given else launch.words()
    main_class = _main_class(launch)
    class_path, listed = _class_path(launch)
    modules = launch.last(MODULE_PATH)
    module_path = split_module_path(modules.value) if modules else []
    listed += folders_of_modules(modules.value) if modules else []
    missing = [path for path in (*module_path, *class_path) if not os.access(path, os.F_OK)]
    if launch.mode is LaunchMode.JAR:
        missing += missing_from_manifest(Path(launch.target))
    paths = tuple(class_path), tuple(module_path), tuple(missing), tuple(listed)
    return JavaCommand(tuple(words), main_class, *paths, launch)


def _main_class(launch: Launch) -> str | None:
    if launch.mode is LaunchMode.MODULE:
        return launch.target.partition("/")[2] or None
    if launch.mode is LaunchMode.JAR:
        if name := read_manifest(Path(launch.target)).get("main-class", "").strip():
            return name.replace("/", ".")
        raise InputError(f"{launch.target}: no main class: its manifest has no Main-Class")
    if launch.last(["--source"]) or (
        launch.target.endswith(".java") and Path(launch.target).is_file()
    ):
        return None
    if launch.target.endswith((".jar", ".war")) and Path(launch.target).is_file():
        raise InputError(f"{launch.target}: stands where the main class belongs; is -jar missing?")
    return launch.target.replace("/", ".")


def _class_path(launch: Launch) -> tuple[list[Path], list[Path]]:
    """The elements of the class path, and the folders that its wildcards search."""
    if launch.mode is LaunchMode.JAR:
        return [Path(launch.target)], []
    option = launch.last(CLASS_PATH)
    text = option.value if option else os.environ.get("CLASSPATH", "")
    if not text and launch.mode is LaunchMode.MODULE:
        return [], []
    if option and option.name == CLASS_PATH_PROPERTY:
        return split_class_path(text, wildcards=False), []
    return split_class_path(text), wildcard_folders(text)
