"""Takes CDS archives and AOT caches out of a command, since they hold the original classes.

A JVM that ignores the archive on the specialized side starts more slowly there. One that does not,
as JDK 25.0.3, runs the originals on both sides, and so would hide any difference.
"""

from dataclasses import replace

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command.argfiles import split_variable
from jextant_profiler.java_command.launch import Launch

_OPTIONS = {
    *("-XX:SharedArchiveFile", "-XX:ArchiveClassesAtExit", "-XX:+AutoCreateSharedArchive"),
    *("-XX:AOTCache", "-XX:AOTCacheOutput", "-XX:AOTConfiguration", "-XX:AOTMode"),
}
_VARIABLES = ("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")


def without_class_archives(launch: Launch) -> Launch:
    """Raises InputError if the environment names one, which no command line can take back."""
    inherited = {"JDK_JAVA_OPTIONS": [option.name for option in launch.inherited]}
    for variable in _VARIABLES:
        inherited[variable] = [word.partition("=")[0] for word in split_variable(variable)]
    for variable, names in inherited.items():
        if found := _OPTIONS.intersection(names):
            raise InputError(f"{variable}: {min(found)} would not fit the copies; take it out")
    kept = tuple(option for option in launch.options if option.name not in _OPTIONS)
    return replace(launch, options=kept)
