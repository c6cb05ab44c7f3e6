"""The methods that `--keep` names. They are not rewritten, cloned, inlined or relied on."""

from collections.abc import Sequence
from dataclasses import dataclass

from jextant_analysis.world.listed import Finder
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_specializer.stability import Stability


@dataclass(frozen=True)
class Kept:
    """`unmatched` are the patterns that name nothing in the inputs."""

    methods: frozenset[MethodInfo]
    unmatched: tuple[str, ...]


class EveryMethod:
    """With `--no-clones`, the code of no method is relied on."""

    def __contains__(self, method: object) -> bool:
        return True


@dataclass(frozen=True)
class Entered:
    """The methods that are never inlined, so that each call still enters them."""

    kept: Kept
    stability: Stability

    def __contains__(self, method: object) -> bool:
        assert isinstance(method, MethodInfo)
        return method in self.kept.methods or self.stability.may_be_woven(method)


def kept_by(classes: ClassPath, patterns: Sequence[str]) -> Kept:
    """A pattern is written as a line of a world file."""
    finder = Finder(classes, ())
    found = {pattern: finder.match(pattern.strip().rstrip(";")) for pattern in patterns}
    return Kept(
        frozenset(method for each in found.values() for method in each.methods),
        tuple(text for text, each in found.items() if not any(map(classes.is_input, each.classes))),
    )
