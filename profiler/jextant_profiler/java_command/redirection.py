"""Changes a command so that the JVM finds the copies of its jars instead of the originals."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from jextant_bytecode.archives import read_manifest
from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real
from jextant_profiler.java_command.launch import (
    CLASS_PATH,
    MODULE_PATH,
    JvmOption,
    Launch,
    LaunchMode,
)
from jextant_profiler.java_command.search_paths import class_path_entries

# The copy of each original, by the original's real path.
Copies = Mapping[Path, Path]

_PATH_IN_WORD = re.compile(r"[^=:;,]+")


def with_module_path(launch: Launch, paths: Sequence[Path], copies: Copies) -> Launch:
    changed = [_copy_of(path, copies) for path in paths]
    return launch if changed == list(paths) else _with_path(launch, MODULE_PATH, changed)


def with_class_path(launch: Launch, paths: Sequence[Path], copies: Copies) -> Launch:
    originals = [entry.source for entry in class_path_entries(paths)]
    wanted = list(dict.fromkeys(_copy_of(path, copies) for path in originals))
    if wanted == originals:
        return launch
    changed = [_copy_of(path, copies) for path in paths]
    if _searched(changed) != list(dict.fromkeys(map(real, wanted))):
        # The manifests no longer lead to the right jars, so the command must name them all.
        launch = _without_jar_mode(launch) if launch.mode is LaunchMode.JAR else launch
        changed = _ahead_of_originals(wanted, copies)
    if launch.mode is LaunchMode.JAR:
        return replace(launch, target=str(changed[0]))
    return _with_path(launch, CLASS_PATH, changed)


def with_mentions(launch: Launch, copies: Copies) -> Launch:
    """Replaces paths in system properties and in the program's arguments."""
    options = tuple(
        replace(option, words=(f"{option.name}={_replace_paths(option.value, copies)}",))
        if option.name.startswith("-D") and option.name not in CLASS_PATH and option.value
        else option
        for option in launch.options
    )
    arguments = tuple(_replace_paths(word, copies) for word in launch.program_arguments)
    return replace(launch, options=options, program_arguments=arguments)


def _replace_paths(word: str, copies: Copies) -> str:
    """The whole word may be a path, or a part of it, as in `--war=app.war` or `a.jar,b.jar`."""

    def redirect(text: str) -> str:
        copy = copies.get(real(Path(text)))
        if copy is None:
            return text
        return str(copy.absolute() if Path(text).is_absolute() else copy)

    if not word or not copies:
        return word
    whole = redirect(word)
    return whole if whole != word else _PATH_IN_WORD.sub(lambda part: redirect(part[0]), word)


def _copy_of(path: Path, copies: Copies) -> Path:
    return copies.get(real(path), path)


def _searched(paths: Sequence[Path]) -> list[Path]:
    return list(dict.fromkeys(real(entry.source) for entry in class_path_entries(paths)))


def _ahead_of_originals(wanted: Sequence[Path], copies: Copies) -> list[Path]:
    """Puts each copy before any jar whose manifest leads to its original, which would hide it."""
    ordered: list[Path] = []
    for path in wanted:
        ordered += [copies[reached] for reached in _searched([path]) if reached in copies]
        ordered.append(path)
    return list(dict.fromkeys(ordered))


def _without_jar_mode(launch: Launch) -> Launch:
    """`-jar` takes no class path, so what the launcher reads from the manifest becomes options."""
    manifest = read_manifest(Path(launch.target))
    if "launcher-agent-class" in manifest:
        raise InputError(
            f"{launch.target}: runs only with -jar, since it has a Launcher-Agent-Class, but its"
            " Class-Path does not lead to the copies; put each where the manifest expects it"
        )
    settings = [
        (f"--{attribute}", f"{package}=ALL-UNNAMED")
        for attribute in ("add-exports", "add-opens")
        for package in manifest.get(attribute, "").split()
    ]
    if access := manifest.get("enable-native-access"):
        settings.append(("--enable-native-access", access.strip()))
    added = tuple(JvmOption(name, value, (name, value)) for name, value in settings)
    main_class = manifest["main-class"].strip()
    return replace(launch, options=launch.options + added, mode=LaunchMode.CLASS, target=main_class)


def _with_path(launch: Launch, names: Sequence[str], paths: Sequence[Path]) -> Launch:
    if unfit := next((path for path in paths if os.pathsep in str(path)), None):
        raise InputError(f"{unfit}: java cannot search a path that holds {os.pathsep!r}")
    value = os.pathsep.join(map(str, paths))
    others = [option for option in launch.options if option.name not in names]
    return replace(launch, options=(*others, JvmOption(names[0], value, (names[0], value))))
