"""Splits a `java` command into options, what is launched, and the program's own arguments."""

import shutil
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command.argfiles import read_argfile, split_variable

CLASS_PATH_PROPERTY = "-Djava.class.path"
CLASS_PATH = ("-cp", "-classpath", "--class-path", CLASS_PATH_PROPERTY)
MODULE_PATH = ("-p", "--module-path")
_MODULE = ("-m", "--module")
_TAKES_VALUE = {
    *("-cp", "-classpath", "--class-path", *MODULE_PATH, *_MODULE, "--upgrade-module-path"),
    *("--add-modules", "--limit-modules", "--add-exports", "--add-opens", "--add-reads"),
    *("--patch-module", "--enable-native-access", "--source", "-d", "--describe-module"),
}
_RUNS_NOTHING = {
    *("-version", "--version", "-fullversion", "--full-version", "-h", "-?", "-help", "--help"),
    *("-X", "--help-extra", "--list-modules", "-d", "--describe-module", "--validate-modules"),
    "--dry-run",
}
_CLASS_ARCHIVE_OPTIONS = {
    *("-XX:SharedArchiveFile", "-XX:ArchiveClassesAtExit", "-XX:+AutoCreateSharedArchive"),
    *("-XX:AOTCache", "-XX:AOTCacheOutput", "-XX:AOTConfiguration", "-XX:AOTMode"),
}
LAUNCHERS = {"java", "java.exe", "javaw.exe"}
_VARIABLE = "JDK_JAVA_OPTIONS"
_OTHER_VARIABLES = ("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")


class LaunchMode(Enum):
    """What the command launches, with the words that say so. A source file counts as a class."""

    CLASS = ()
    JAR = ("-jar",)
    MODULE = ("-m",)


@dataclass(frozen=True)
class JvmOption:
    """An option of `java`. `words` is the option as it was written: one argument, or two."""

    name: str
    value: str
    words: tuple[str, ...]


@dataclass(frozen=True)
class Launch:
    """The parts of a command. Its `options` override those `inherited` from `JDK_JAVA_OPTIONS`."""

    java: str
    inherited: tuple[JvmOption, ...]
    options: tuple[JvmOption, ...]
    mode: LaunchMode
    target: str
    program_arguments: tuple[str, ...]

    def last(self, names: Sequence[str]) -> JvmOption | None:
        """The last option with any of these names, which is the one that takes effect."""
        found = [option for option in (*self.inherited, *self.options) if option.name in names]
        return found[-1] if found else None

    def words(self) -> list[str]:
        """The command, with its argument files written out."""
        options = [word for option in self.options for word in option.words]
        own = [*options, *self.mode.value, self.target]
        escaped = ["@" + word if word.startswith("@") and word != "@" else word for word in own]
        return [self.java, *escaped, *self.program_arguments]


class _Words:
    """Opens an argument file only on reaching it, since after the main class `@` means nothing."""

    def __init__(self, words: Iterable[str]) -> None:
        self._unread = deque(words)
        self._from_file: deque[str] = deque()
        self.expand = True

    def take(self) -> str | None:
        while not self._from_file and self._unread:
            word = self._unread.popleft()
            if not self.expand or word == "@" or not word.startswith("@"):
                return word
            if word.startswith("@@"):
                return word[1:]
            self._from_file.extend(read_argfile(Path(word[1:])))
        return self._from_file.popleft() if self._from_file else None

    def rest(self) -> tuple[str, ...]:
        return (*self._from_file, *self._unread)


def split_command(arguments: Sequence[str]) -> Launch:
    if not arguments:
        raise InputError("no command given; expected one such as: java -cp app.jar Main")
    java = arguments[0]
    _check_is_java(java)
    inherited, stray = _read_options(_Words(split_variable(_VARIABLE)))
    if stray is not None:
        raise InputError(f"{_VARIABLE}: may hold options only, not {stray!r}")
    words = _Words(arguments[1:])
    options, target = _read_options(words)
    names = [option.name for option in options]
    if idle := next((name for name in names if name in _RUNS_NOTHING), None):
        raise InputError(f"{java}: with {idle}, the command runs no main class")
    mode = LaunchMode.JAR if "-jar" in names else LaunchMode.CLASS
    if names and names[-1] in _MODULE:
        mode = LaunchMode.MODULE
    if not target:
        lack = (
            "-jar is not followed by a jar" if mode is LaunchMode.JAR else "it names no main class"
        )
        raise InputError(f"{java}: the command runs nothing: {lack}")
    kept = tuple(option for option in options if option.name not in ("-jar", *_MODULE))
    return Launch(java, tuple(inherited), kept, mode, target, words.rest())


def without_class_archives(launch: Launch) -> Launch:
    """Takes out CDS archives and AOT caches, since they hold the original classes.

    A JVM that ignores the archive on the specialized side starts more slowly there. One that does
    not, as JDK 25.0.3, runs the originals on both sides, and so would hide any difference.
    Raises InputError if the environment names one, which no command line can override.
    """
    inherited = {_VARIABLE: [option.name for option in launch.inherited]}
    for variable in _OTHER_VARIABLES:
        inherited[variable] = [word.partition("=")[0] for word in split_variable(variable)]
    for variable, names in inherited.items():
        if found := _CLASS_ARCHIVE_OPTIONS.intersection(names):
            raise InputError(f"{variable}: {min(found)} would not fit the copies; take it out")
    kept = tuple(option for option in launch.options if option.name not in _CLASS_ARCHIVE_OPTIONS)
    return replace(launch, options=kept)


def _check_is_java(program: str) -> None:
    found = shutil.which(program)
    names = {Path(program).name, Path(found or program).resolve().name}
    if not names & LAUNCHERS:
        raise InputError(
            f"{program}: not a java command; give the one that starts the JVM,"
            " such as: java -cp app.jar Main"
        )


def _read_options(words: _Words) -> tuple[list[JvmOption], str | None]:
    """The options, and the class, jar or module that ends them."""
    options: list[JvmOption] = []
    while (word := words.take()) is not None and word.startswith("-"):
        if word in _TAKES_VALUE:
            value = words.take()
            if value is None:
                raise InputError(f"{word}: this option of java needs a value")
            option = JvmOption(word, value, (word, value))
        else:
            name, _, value = word.partition("=")
            option = JvmOption(name, value, (word,))
        options.append(option)
        if option.name in _MODULE:
            return options, option.value
        if word == "--disable-@files":
            words.expand = False
    return options, word
