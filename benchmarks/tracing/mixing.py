"""Writes class paths on which some classes are specialized, and the rest are the originals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness.jars import read_jar, write_jar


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
        before, after = read_jar(original), read_jar(copy)
        changed = [
            name for name in before if name.endswith(".class") if before[name] != after[name]
        ]
        for side, mix in enumerate(mixes):
            taken = {name: after[name] for name in changed if choose(name) == bool(side)}
            mix.specialized.extend(taken)
            mix.jars.append(folder / str(side) / original.name if taken else original)
            if taken:
                write_jar(mix.jars[-1], before | taken)
    return mixes
