"""Indexes the calls and field accesses of an *access scope*: a nest, sealed package or world."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property

from jextant_analysis.extant.code_reader import CodeReader
from jextant_analysis.extant.short_names import class_name
from jextant_analysis.extant.statements import ElementUse, FieldUse, Invocation
from jextant_analysis.reflection_api import SEARCHES
from jextant_analysis.world.closed_world import ClosedWorld

_LOOKUPS = tuple(f"{owner}.{name}." for (owner, name), search in SEARCHES.items() if search.by_name)


@dataclass
class AccessScope:
    """`calls` and `fields` go by signature. The last two say why those may be incomplete."""

    calls: defaultdict[str, list[Invocation]] = field(default_factory=lambda: defaultdict(list))
    fields: defaultdict[str, list[FieldUse]] = field(default_factory=lambda: defaultdict(list))
    element_stores: list[ElementUse] = field(default_factory=list)
    unreadable: str | None = None
    reflective: str | None = None


class AccessScopes:
    def __init__(self, world: ClosedWorld, reader: CodeReader):
        self._world, self._reader = world, reader
        self.of = cache(self._gather)

    @cached_property
    def whole_world(self) -> AccessScope:
        return self._gather(tuple(sorted({method.owner for method in self._world.methods})))

    def looked_up(self, name: str) -> str | None:
        """Says so if the world may ask reflection for a member of that name, in any class."""
        owner = self._lookups_by_name.get(name)
        return owner and f"may be looked up by its name in {class_name(owner)}"

    @cached_property
    def _lookups_by_name(self) -> dict[str, str]:
        owners = {
            method.owner
            for method in self._world.methods
            if any(text.startswith(_LOOKUPS) for text in method.called)
        }
        codes = ((owner, self._reader.code(owner)) for owner in sorted(owners))
        return {name: owner for owner, code in codes if code for name in code.names}

    def _gather(self, names: tuple[str, ...]) -> AccessScope:
        scope = AccessScope()
        for name in names:
            if (code := self._reader.code(name)) is None:
                scope.unreadable = f"is open to {class_name(name)}, whose code is not known"
                continue
            if code.is_reflective:
                scope.reflective = f"is open to {class_name(name)}, which uses reflection"
            for signature, calls in code.calls.items():
                scope.calls[signature] += calls
            for signature, uses in code.fields.items():
                scope.fields[signature] += uses
            scope.element_stores += code.element_stores
        return scope
