"""Finds what the lambda bodies and anonymous classes of a profile are called now.

An unchanged method names the ones that it creates. Where that method has changed, they are matched
by their own code, and left unpaired if that fits more than one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, product, takewhile
from typing import TypeVar

from jextant_analysis.rebuilds.shifts import (
    ANONYMOUS,
    LAMBDA_BODY,
    Renumbering,
    Shift,
    Version,
    lambda_bodies,
)
from jextant_bytecode.classes import CONSTRUCTOR, SYNTHETIC, ClassInfo, MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import Profile

_Old = TypeVar("_Old")
_New = TypeVar("_New")


class Correspondence:
    """`methods` and `classes` give the present form of what may have been renumbered, or None."""

    def __init__(self, classes: ClassPath, profile: Profile):
        self.methods: dict[Version, MethodInfo | None] = {}
        self.classes: dict[str, str | None] = {}
        self._class_path = classes
        self._files = {(internal_name(each.name), each.content_hash) for each in profile.classes}
        self._ran: dict[str, list[Version]] = defaultdict(list)
        for entry in profile.methods:
            name = internal_name(entry.method.class_name)
            self._ran[name].append((entry.method, entry.code_hash))
        self._nested: dict[str, list[str]] = defaultdict(list)
        outermost = []
        for name in self._ran:
            if (anonymous := ANONYMOUS.fullmatch(name)) and anonymous[1] in self._ran:
                self._nested[anonymous[1]].append(name)
            elif classes.is_input(name):
                outermost.append(name)
        for name in outermost:
            self._visit(name, name, {})

    def is_as_profiled(self, info: ClassInfo) -> bool:
        return (info.name, info.content_hash) in self._files

    def _visit(self, old: str, new: str | None, around: Mapping[str, str]) -> None:
        info = self._class_path.find(new) if new else None
        successors: dict[str, str] = {}
        if info is None:
            self.classes[old] = None
            self.methods |= dict.fromkeys(self._ran[old])
        else:
            if old != new:
                self.classes[old] = new
            around = {**around, info.name: old}
            if old == new and self._is_unchanged(info):
                successors = {name: name for name in self._nested[old]}
            else:
                host = Renumbering(self._class_path, info, around)
                successors = self._pair_methods(host, self._ran[old])
                successors |= self._pair_by_code(host, self._nested[old], successors)
        for name in self._nested[old]:
            self._visit(name, successors.get(name), around)

    def _is_unchanged(self, info: ClassInfo) -> bool:
        now = {(method.id, method.code_hash) for method in info.methods.values()}
        return self.is_as_profiled(info) or now.issuperset(self._ran[info.name])

    def _pair_methods(self, host: Renumbering, versions: Sequence[Version]) -> dict[str, str]:
        """Returns the old and new names of the anonymous classes that the paired methods make."""
        self.methods |= dict.fromkeys(versions)
        bodies = [version for version in versions if LAMBDA_BODY.fullmatch(version[0].name)]
        free = [m for m in host.info.methods.values() if LAMBDA_BODY.fullmatch(m.name)]
        successors: dict[str, str] = {}

        def follow(pairs: Iterable[tuple[Version, MethodInfo]]) -> None:
            for version, method in pairs:
                if (shift := host.shift_from(version, method)) is None:
                    continue
                self.methods[version] = method
                successors.update((host.old_name(n, shift), n) for n in _constructed(method))
                made = lambda_bodies(method)
                for body in [body for body in free if body.name in made]:
                    before = [v for v in bodies if v[0].name == host.old_name(body.name, shift)]
                    bodies[:] = [version for version in bodies if version not in before]
                    free[:] = [other for other in free if other is not body]
                    follow((version, body) for version in before)

        follow(_by_name(host, versions))
        follow(
            _clear_winners(
                {
                    (version, body): 1
                    for version, body in product(bodies, free)
                    if version[0].name.rpartition("$")[0] == body.name.rpartition("$")[0]
                    if host.shift_from(version, body)
                }
            )
        )
        return successors

    def _pair_by_code(
        self, host: Renumbering, nested: Sequence[str], known: Mapping[str, str]
    ) -> dict[str, str]:
        names = takewhile(self._class_path.is_input, (f"{host.info.name}${n}" for n in count(1)))
        free = [self._class_path[name] for name in names if name not in known.values()]
        unknown = [name for name in nested if name not in known]
        same = {i.name: i.name for i in free if i.name in unknown and self.is_as_profiled(i)}
        likeness = {}
        for old, info in product(unknown, free):
            if old not in same and info.name not in same:
                trial = Renumbering(self._class_path, info, {**host.former, info.name: old})
                likeness[old, info.name] = self._likeness(trial, self._ran[old])
        return same | dict(_clear_winners(likeness))

    def _likeness(self, trial: Renumbering, versions: Sequence[Version]) -> int:
        """How many methods fit. Constructors and bridges are alike in many anonymous classes."""
        names = {name for name, _ in trial.info.methods} - {CONSTRUCTOR}
        telling = [version for version in versions if version[0].name in names]
        return sum(
            not method.access & SYNTHETIC and trial.shift_from(version, method) is not None
            for version, method in (_by_name(trial, telling) if telling else ())
        )


def _by_name(host: Renumbering, versions: Iterable[Version]) -> list[tuple[Version, MethodInfo]]:
    named = {(old.name, old.descriptor): now for now, old in host.undone(Shift()).items()}
    return [
        (version, method)
        for version in versions
        if (method := named.get((version[0].name, version[0].descriptor)))
        if not LAMBDA_BODY.fullmatch(method.name)
    ]


def _constructed(method: MethodInfo) -> Iterator[str]:
    for ref in map(MethodRef.parse, method.called):
        anonymous = ANONYMOUS.fullmatch(ref.owner)
        if ref.name == CONSTRUCTOR and anonymous and anonymous[1] == method.owner:
            yield ref.owner


def _clear_winners(scores: Mapping[tuple[_Old, _New], int]) -> list[tuple[_Old, _New]]:
    """The pairs that are each other's single best match."""
    rivals: dict[tuple[str, object], list[int]] = defaultdict(list)
    for (old, new), score in scores.items():
        rivals["old", old].append(score)
        rivals["new", new].append(score)
    return [
        (old, new)
        for (old, new), score in scores.items()
        if score and sum(n >= score for n in rivals["old", old] + rivals["new", new]) == 2
    ]
