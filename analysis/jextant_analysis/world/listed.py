"""Chooses the classes and methods that world files name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from jextant_analysis.method_names import MethodName
from jextant_analysis.world.lines import read_lines
from jextant_analysis.world.selection import Selection, can_run, everything
from jextant_bytecode.archives import open_archive
from jextant_bytecode.classes import SYNTHETIC, ClassInfo, MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.errors import InputError
from jextant_bytecode.graphs import reachable
from jextant_bytecode.names import binary_name, internal_name

_WILDCARDS = re.compile(r"[*?]")


@dataclass(frozen=True)
class Listed:
    """`unmatched` has a message for each line that matches nothing."""

    selection: Selection
    unmatched: tuple[str, ...]


def listed(classes: ClassPath, files: Sequence[Path], libraries: Sequence[Path]) -> Listed:
    finder = Finder(classes, libraries)
    found: list[Selection] = []
    unmatched = []
    for path in files:
        for number, text in read_lines(path).items():
            found.append(finder.match(text))
            if not found[-1].classes:
                unmatched.append(f"{path}:{number}: line {number} matches nothing: {text}")
    chosen = frozenset(name for each in found for name in each.classes)
    methods = frozenset(method for each in found for method in each.methods)
    return Listed(Selection(chosen, methods), tuple(unmatched))


def require_match(result: Listed, files: Sequence[Path]) -> None:
    """Refuses files that would leave the world empty."""
    if result.selection.classes:
        return
    if not result.unmatched:
        raise InputError(f"{files[0]}: names no class or method")
    others = "; nor does any other line" if len(result.unmatched) > 1 else ""
    raise InputError(f"{result.unmatched[0]}{others}")


class Finder:
    """Finds what a line of a world file names."""

    def __init__(self, classes: ClassPath, libraries: Sequence[Path]):
        self._classes = classes
        names = {info.name for info in classes.input_classes}
        for path in libraries:
            with open_archive(path) as archive:
                names.update(entry.name for entry in archive.classes)
        self._names = sorted(map(binary_name, names))

    def match(self, text: str) -> Selection:
        """A line that can be read as a class or as a method stands for the class."""
        name = binary_name(text.strip())
        if infos := self._find(name) or self._find(name.removesuffix(".class")):
            return everything(infos)
        wanted = MethodName.parse(text)
        pattern = _pattern(wanted.name)
        methods = [
            method
            for info in self._find(wanted.owner)
            for method in info.methods.values()
            if pattern.fullmatch(method.name) and wanted.admits(method.descriptor)
        ]
        return Selection(
            frozenset(method.owner for method in methods),
            frozenset(filter(can_run, reachable(methods, self._lambda_bodies))),
        )

    def _find(self, name: str) -> list[ClassInfo]:
        """Patterns range over the inputs and libraries. A class of the JDK must be named."""
        if _WILDCARDS.search(name):
            names = filter(_pattern(name).fullmatch, self._names)
            return [info for each in names if (info := self._classes.find(internal_name(each)))]
        # Source code joins a nested class to its outer one with a dot.
        spellings = (
            "$".join(name.rsplit(".", nesting)) for nesting in range(name.count(".") + 1) if name
        )
        found = filter(None, (self._classes.find(internal_name(each)) for each in spellings))
        return list(found)[:1]

    def _lambda_bodies(self, method: MethodInfo) -> Iterator[MethodInfo]:
        declared = self._classes[method.owner].methods
        for owner, name, descriptor in map(MethodRef.parse, method.handled):
            body = declared.get((name, descriptor)) if owner == method.owner else None
            if body and body.access & SYNTHETIC:
                yield body


def _pattern(text: str) -> re.Pattern[str]:
    literal = re.escape(re.sub(r"\*+", "*", text))
    return re.compile(literal.replace(r"\*", ".*").replace(r"\?", "."))
