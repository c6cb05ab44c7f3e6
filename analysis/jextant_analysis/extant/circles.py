"""Gathers what a *circle* of classes does to members: a nest, a sealed package, or the world."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property

from jextant_analysis.extant.reading import MEMBER_LOOKUPS, CodeReader
from jextant_analysis.extant.statements import ElementUse, FieldUse, Invocation
from jextant_analysis.extant.wording import class_name
from jextant_analysis.world import ClosedWorld

_LOOKUPS = tuple(f"java/lang/Class.{name}." for name in MEMBER_LOOKUPS)


@dataclass
class Circle:
    """`calls` and `fields` go by signature. The last two say, in words, what those may lack."""

    calls: defaultdict[str, list[Invocation]] = field(default_factory=lambda: defaultdict(list))
    fields: defaultdict[str, list[FieldUse]] = field(default_factory=lambda: defaultdict(list))
    element_stores: list[ElementUse] = field(default_factory=list)
    unreadable: str | None = None
    reflective: str | None = None


class Circles:
    def __init__(self, world: ClosedWorld, reader: CodeReader):
        self._world, self._reader = world, reader
        self.of = cache(self._gather)

    @cached_property
    def whole_world(self) -> Circle:
        return self._gather(tuple(sorted({method.owner for method in self._world.methods})))

    def looked_up(self, name: str) -> str | None:
        """Says so if the world may ask reflection for a member of that name, in any class."""
        seeker = self._seekers.get(name)
        return seeker and f"may be looked up by its name in {class_name(seeker)}"

    @cached_property
    def _seekers(self) -> dict[str, str]:
        owners = {
            method.owner
            for method in self._world.methods
            if any(text.startswith(_LOOKUPS) for text in method.called)
        }
        codes = ((owner, self._reader.code(owner)) for owner in sorted(owners))
        return {name: owner for owner, code in codes if code for name in code.names}

    def _gather(self, names: tuple[str, ...]) -> Circle:
        circle = Circle()
        for name in names:
            if (code := self._reader.code(name)) is None:
                circle.unreadable = f"is open to {class_name(name)}, whose code is not known"
                continue
            if code.is_reflective:
                circle.reflective = f"is open to {class_name(name)}, which uses reflection"
            for signature, calls in code.calls.items():
                circle.calls[signature] += calls
            for signature, uses in code.fields.items():
                circle.fields[signature] += uses
            circle.element_stores += code.element_stores
        return circle
