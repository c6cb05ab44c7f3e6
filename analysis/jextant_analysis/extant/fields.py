"""Resolves the names of fields (JVMS 5.4.3.2)."""

from dataclasses import dataclass
from functools import cache

from jextant_analysis.extant.wording import class_name
from jextant_bytecode.classes import FINAL, PRIVATE, STATIC
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.linking.hierarchy import Hierarchy


@dataclass(frozen=True, slots=True)
class Field:
    """`owner` declares it."""

    owner: str
    name: str
    descriptor: str
    access: int

    @property
    def signature(self) -> str:
        return f"{self.name}.{self.descriptor}"

    @property
    def type(self) -> str:
        return class_of(self.descriptor)

    @property
    def is_exposed(self) -> bool:
        """Whether code of other classes may set it, once that has the object."""
        return is_exposed(self.access, self.descriptor)

    def __str__(self) -> str:
        return f"{class_name(self.owner)}.{self.name}"


def is_exposed(access: int, descriptor: str) -> bool:
    return is_reference(descriptor) and not access & (PRIVATE | FINAL | STATIC)


class Fields:
    def __init__(self, hierarchy: Hierarchy):
        self._hierarchy, self._classes = hierarchy, hierarchy.classes
        self.resolve = cache(self._resolve)

    def _resolve(self, owner: str, signature: str) -> Field | None:
        """None if the search meets a class that is missing, or that depends on the JDK."""
        name, _, descriptor = signature.partition(".")
        pending, seen = [owner], set()
        while pending:
            if (current := pending.pop()) in seen:
                continue
            seen.add(current)
            info = self._classes.find(current)
            if info is None or self._classes.is_versioned(current):
                return None
            for each in info.fields:
                if each.name == name and each.descriptor == descriptor:
                    return Field(current, name, descriptor, each.access)
            pending += [*filter(None, [info.superclass]), *reversed(info.interfaces)]
        return None
