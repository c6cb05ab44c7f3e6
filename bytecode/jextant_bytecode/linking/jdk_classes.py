"""What holds for the JDK's classes on every JVM that may run the output."""

import zipfile
from collections import defaultdict
from functools import cache
from pathlib import Path

from jextant_bytecode import bridge
from jextant_bytecode.classes import OBJECT, package_of
from jextant_bytecode.linking.hierarchy import SERIALIZABLE

# A class file's version is its release plus this.
_VERSION_OFFSET = 44
# Not `java.util.concurrent`: its initializers make objects of the classes that properties name.
_CORE_PACKAGES = {
    f"java/{name}" for name in ("io", "lang", "lang/constant", "math", "util", "util/function")
}
# No release can add a method to these without breaking the programs that extend them.
FIXED_TYPES = frozenset({OBJECT, "java/lang/Record", SERIALIZABLE})
# These have no fields, and their constructors do nothing.
EMPTY_CLASSES = frozenset({OBJECT, "java/lang/Record", "java/lang/Number"})


def is_core(name: str) -> bool:
    """Whether the class is in every runtime, and initializing it runs no code of the program."""
    return package_of(name) in _CORE_PACKAGES


def is_in_every_runtime(name: str) -> bool:
    return is_core(name) or package_of(name) == "java/util/concurrent"


def is_as_old_as(name: str, version: int) -> bool:
    """For a class of this JDK: whether each JVM that runs class files of this version has it.

    The oldest release that the JDK lists stands for those before. Without a list, none is sure.
    """
    listed, release = _classes_by_release(), version - _VERSION_OFFSET
    return bool(listed) and (release > max(listed) or name in listed[max(release, min(listed))])


@cache
def _classes_by_release() -> dict[int, set[str]]:
    """An entry such as `89A/java.base/java/util/List.sig` begins with a digit for each release."""
    try:
        with zipfile.ZipFile(Path(bridge.jdk_build()[0], "lib", "ct.sym")) as archive:
            entries = archive.namelist()
    except (OSError, zipfile.BadZipFile):
        return {}
    found = defaultdict(set)
    for releases, is_base, file in (each.partition("/java.base/") for each in entries):
        for digit in releases if is_base and file.endswith(".sig") else ():
            found[int(digit, 36)].add(file.removesuffix(".sig"))
    return dict(found)
