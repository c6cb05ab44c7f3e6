"""What `ldc` loads and what bootstrap methods are given."""

from dataclasses import dataclass
from enum import IntEnum


class Tag(IntEnum):
    """The kinds of constant, numbered as in the constant pool."""

    INT = 3
    FLOAT = 4
    LONG = 5
    DOUBLE = 6
    CLASS = 7
    STRING = 8
    HANDLE = 15
    METHOD_TYPE = 16
    DYNAMIC = 17


class HandleKind(IntEnum):
    GET_FIELD = 1
    GET_STATIC = 2
    PUT_FIELD = 3
    PUT_STATIC = 4
    INVOKE_VIRTUAL = 5
    INVOKE_STATIC = 6
    INVOKE_SPECIAL = 7
    NEW_INVOKE_SPECIAL = 8
    INVOKE_INTERFACE = 9


@dataclass(frozen=True, slots=True)
class Number:
    """A number. A float or double is held as its bits, so that every NaN stays what it is."""

    tag: Tag
    bits: int


@dataclass(frozen=True, slots=True)
class Text:
    """A string, the name of a class, or the descriptor of a method type."""

    tag: Tag
    text: str


@dataclass(frozen=True, slots=True)
class Handle:
    kind: HandleKind
    owner: str
    name: str
    descriptor: str
    is_interface: bool


@dataclass(frozen=True, slots=True)
class Dynamic:
    """A dynamic constant or an `invokedynamic` site, with the method that will link it."""

    name: str
    descriptor: str
    bootstrap: Handle
    arguments: tuple["Constant", ...]


Constant = Number | Text | Handle | Dynamic

_TYPES = {
    Tag.INT: "I",
    Tag.FLOAT: "F",
    Tag.LONG: "J",
    Tag.DOUBLE: "D",
    Tag.CLASS: "Ljava/lang/Class;",
    Tag.STRING: "Ljava/lang/String;",
    Tag.METHOD_TYPE: "Ljava/lang/invoke/MethodType;",
}


def constant_type(constant: Constant) -> str:
    """The descriptor of the value that `ldc` pushes."""
    if isinstance(constant, Dynamic):
        return constant.descriptor
    if isinstance(constant, Handle):
        return "Ljava/lang/invoke/MethodHandle;"
    return _TYPES[constant.tag]
