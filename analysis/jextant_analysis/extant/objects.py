"""The abstract objects of the points-to analysis. A set of them is an integer, one bit for each."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from jextant_analysis.extant.dispatch import Dispatch
from jextant_analysis.extant.statements import NewObject
from jextant_bytecode.classes import OBJECT


class AbstractObject(NamedTuple):
    """The objects of one `site`, or without one, any others of the class `type`.

    One that is not `exact` has come through a boundary point. It may be of any subtype of `type`,
    known or yet to be loaded, and may be any of the world's own objects as well.
    """

    type: str
    exact: bool = True
    site: NewObject | None = None


@dataclass(slots=True)
class _Filter:
    """A type's filter. Of the objects `seen`, those `kept`, and those to be `narrowed` to it."""

    seen: int = 0
    kept: int = 0
    narrowed: int = 0


class ObjectTable:
    """`inexact` and `with_site` are the sets of those kinds of object."""

    def __init__(self, dispatch: Dispatch):
        self.hierarchy, self._dispatch = dispatch.linker.hierarchy, dispatch
        self._all: list[AbstractObject] = []
        self._numbers: dict[AbstractObject, int] = {}
        self._filters: dict[str, _Filter] = {}
        self.inexact = self.with_site = 0
        self.any_of = cache(self._any_of)

    def only(self, member: AbstractObject) -> int:
        number = self._numbers.setdefault(member, len(self._all))
        if number == len(self._all):
            self._all.append(member)
            self.inexact |= (not member.exact) << number
            self.with_site |= (member.site is not None) << number
        return 1 << number

    def members(self, objects: int) -> Iterator[tuple[int, AbstractObject]]:
        """Each object of a set, as a pair of its singleton set and itself."""
        while objects:
            number = objects.bit_length() - 1
            objects ^= (single := 1 << number)
            yield single, self._all[number]

    def admitted(self, objects: int, type_name: str | None) -> int:
        """Filters a set by the type of a variable."""
        if type_name is None or type_name == OBJECT:
            return objects
        known = self._filters.get(type_name) or self._filters.setdefault(type_name, _Filter())
        if objects & known.kept == objects:
            return objects
        for single, member in self.members(objects & ~known.seen):
            fits = self._dispatch.may_be if member.exact else self.hierarchy.is_subtype
            if fits(member.type, type_name):
                known.kept |= single
            elif not member.exact:
                known.narrowed |= single
        known.seen |= objects
        return objects & known.kept | (self.any_of(type_name) if objects & known.narrowed else 0)

    def _any_of(self, type_name: str) -> int:
        """Whatever code outside the world can supply for the type."""
        classes = self._dispatch.visibility.concrete_classes(type_name)
        if classes is None:
            return self.only(AbstractObject(type_name, exact=False))
        return sum(self.only(AbstractObject(name)) for name in dict.fromkeys(classes))
