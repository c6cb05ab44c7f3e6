"""Writes class paths on which some classes are specialized, and the rest are the originals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile


@dataclass(frozen=True)
class Mix:
    """`specialized` names the changed class files that the `jars` have from the copies."""

    jars: list[Path]
    specialized: list[str]


def write_mixes(
    originals: Sequence[Path], copies: Sequence[Path], choose: Callable[[str], bool], folder: Path
) -> tuple[Mix, Mix]:
    """The mix of the class files that are chosen, and that of the others.

    So each specialized class runs once, and meets the original of each class in the other mix.
    """
    mixes = Mix([], []), Mix([], [])
    for original, copy in zip(originals, copies, strict=True):
        before, after = _entries(original), _entries(copy)
        changed = [
            name for name in before if name.endswith(".class") if before[name] != after[name]
        ]
        for side, mix in enumerate(mixes):
            taken = {name: after[name] for name in changed if choose(name) == bool(side)}
            mix.specialized.extend(taken)
            mix.jars.append(folder / str(side) / original.name if taken else original)
            if taken:
                _write(mix.jars[-1], before | taken)
    return mixes


def _entries(jar: Path) -> dict[str, bytes]:
    with ZipFile(jar) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _write(jar: Path, entries: dict[str, bytes]) -> None:
    jar.parent.mkdir(parents=True, exist_ok=True)
    with ZipFile(jar, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
