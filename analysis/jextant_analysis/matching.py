"""Matches a profile to a program. A method's counts apply only if its code is unchanged."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePath

from jextant_analysis.rebuilds.translation import carry_over
from jextant_bytecode import bridge
from jextant_bytecode.archives import Archive
from jextant_bytecode.classes import CONSTRUCTOR, INITIALIZER, ClassInfo, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, internal_name
from jextant_profiler.jxp import read_profiles
from jextant_profiler.jxp.layout import METHODS
from jextant_profiler.jxp.reader import read_counted
from jextant_profiler.jxp.table_sum import summed
from jextant_profiler.jxp.tables import Tables
from jextant_profiler.jxp.to_objects import build_profile
from jextant_profiler.profile import MethodProfile, Profile


@dataclass(frozen=True)
class MatchedProfile:
    """`unchanged` has the methods that ran, of inputs and libraries alike.

    `profile` names lambda bodies and anonymous classes as the inputs do now.
    `share` is the part of the inputs' profiled calls whose code is unchanged, from 0 to 1.
    """

    profile: Profile
    unchanged: Mapping[MethodInfo, MethodProfile]
    share: float


def match_profiles(classes: ClassPath, paths: Sequence[Path]) -> MatchedProfile:
    profile = carry_over(classes, read_related(classes.inputs, paths))
    unchanged = {
        method: entry
        for entry in profile.methods
        if (method := find_method(classes, entry.method)) and method.code_hash == entry.code_hash
    }
    ours = _classes_of_inputs(classes, profile)
    total = sum(_calls(entry) for entry in profile.methods if entry.method.class_name in ours)
    matched = sum(_calls(entry) for entry in unchanged.values() if entry.method.class_name in ours)
    return MatchedProfile(profile, unchanged, matched / total if total else 0.0)


def find_method(classes: ClassPath, method: Method) -> MethodInfo | None:
    info = classes.find(internal_name(method.class_name))
    return info.methods.get((method.name, method.descriptor)) if info else None


def read_related(inputs: Sequence[Archive], paths: Sequence[Path]) -> Profile:
    """Reads and sums the profiles. One that has nothing to do with the inputs is refused."""
    return build_profile(summed(_related_runs(inputs, paths)))


def _related_runs(inputs: Sequence[Archive], paths: Sequence[Path]) -> Iterator[Tables]:
    # A `ClassPath` would refuse damaged classes, which a call graph tolerates.
    files = {each.name: (archive, each) for archive in reversed(inputs) for each in archive.classes}

    @cache
    def methods_of(name: str) -> Mapping[tuple[str, str], MethodInfo]:
        if name not in files:
            return {}
        archive, entry = files[name]
        (info,) = bridge.describe([archive.read(entry)])
        return info.methods if isinstance(info, ClassInfo) else {}

    for path in paths:
        is_related = False
        for _, tables in read_counted(path):
            is_related = is_related or any(
                _is_related(methods_of(internal_name(owner)).get((name, descriptor)), code_hash)
                for owner, name, descriptor, _, code_hash, _, _ in tables.rows(METHODS)
            )
            yield tables
        if not is_related and (ran := read_profiles([path]).methods):
            names = [str(archive.path) for archive in inputs]
            listed = ", ".join(names[:3]) + (", ..." if len(names) > 3 else "")
            raise InputError(
                f"{path}: is the profile of another program: it ran {max(ran, key=_calls).method}, "
                f"and no code of {listed}"
            )


def _is_related(method: MethodInfo | None, profiled_hash: int) -> bool:
    """Many programs have a class `Main` with a `main` method and a default constructor."""
    if method is None or method.name == CONSTRUCTOR:
        return False
    return method.code_hash == profiled_hash or method.name not in ("main", INITIALIZER)


def _classes_of_inputs(classes: ClassPath, profile: Profile) -> set[str]:
    """The profiled classes that are in the inputs, or that a rebuild has removed from them."""
    files = {archive.path.name for archive in classes.inputs}
    removed = {
        loaded.name
        for loaded in profile.classes
        if loaded.source and PurePath(loaded.source).name in files
        if classes.origin(internal_name(loaded.name)) is None
    }
    ran = {entry.method.class_name for entry in profile.methods}
    return removed | {name for name in ran if classes.is_input(internal_name(name))}


def _calls(entry: MethodProfile) -> int:
    return entry.calls + sum(site.calls for site in entry.sites)
