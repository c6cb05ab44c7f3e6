"""Heap locations: the field or kind of array that a load or store accesses, in any object."""

from typing import NamedTuple, Self

from jextant_analysis.java_types import PRIMITIVE_NAMES
from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.linking.linker import ResolvedField
from jextant_bytecode.names import binary_name


class HeapLocation(NamedTuple):
    """A field, by the class that declares it, or with no `owner` all the elements of an array.

    `descriptor` is the type of what it holds. It is empty for an array of unknown type.
    """

    owner: str
    name: str
    descriptor: str

    @classmethod
    def of_field(cls, field: ResolvedField) -> Self:
        return cls(field.owner, field.name, field.descriptor)

    @classmethod
    def of_array(cls, array_type: str | None, otherwise: str = "") -> Self:
        """`otherwise` is the elements' type as far as an opcode tells it."""
        return cls("", "", array_type[1:] if array_type and array_type[0] == "[" else otherwise)

    @property
    def is_array(self) -> bool:
        return not self.owner

    @property
    def may_hold_references(self) -> bool:
        return not self.descriptor or is_reference(self.descriptor)

    def __str__(self) -> str:
        if not self.is_array:
            return f"{binary_name(self.owner)}.{self.name}"
        if not self.descriptor:
            return "any array"
        return PRIMITIVE_NAMES.get(self.descriptor, "Object") + "[]"
