"""What a class declares. Classes go by their internal names here: `java/lang/String`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Self

from jextant_bytecode.descriptors import parameter_types, type_of
from jextant_bytecode.names import Method, binary_name

OBJECT = "java/lang/Object"
CONSTRUCTOR = "<init>"
INITIALIZER = "<clinit>"

PUBLIC = 0x1
PRIVATE = 0x2
PROTECTED = 0x4
STATIC = 0x8
FINAL = 0x10
SYNCHRONIZED = 0x20
VOLATILE = 0x40
BRIDGE = 0x40
VARARGS = 0x80
NATIVE = 0x100
INTERFACE = 0x200
ABSTRACT = 0x400
STRICT = 0x800
SYNTHETIC = 0x1000
ENUM = 0x4000


class _Flag:
    def __init__(self, bit: int):
        self._bit = bit

    def __get__(self, declaration: "Declaration", _: object = None) -> bool:
        return bool(declaration.access & self._bit)


class Declaration:
    """A class or a member, with its access flags."""

    __slots__ = ()
    access: int

    is_public = _Flag(PUBLIC)
    is_private = _Flag(PRIVATE)
    is_protected = _Flag(PROTECTED)
    is_static = _Flag(STATIC)
    is_final = _Flag(FINAL)
    is_synchronized = _Flag(SYNCHRONIZED)
    is_volatile = _Flag(VOLATILE)
    is_native = _Flag(NATIVE)
    is_abstract = _Flag(ABSTRACT)
    is_interface = _Flag(INTERFACE)


class ClassVersion(IntEnum):
    """The first class file version that has each feature."""

    CLASS_LITERALS = 49
    STACK_MAP_FRAMES = 50
    MANDATORY_FRAMES = 51
    STRICT_FINAL_WRITES = 53
    NESTS = 55
    SEALED_CLASSES = 61
    STRICT_FLOATING_POINT = 61


def package_of(class_name: str) -> str:
    return class_name.rpartition("/")[0]


class MethodRef(NamedTuple):
    """A method as an instruction names it. `owner` may only inherit it."""

    owner: str
    name: str
    descriptor: str

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(*text.split(".", 2))


@dataclass(frozen=True, slots=True)
class FieldInfo(Declaration):
    access: int
    name: str
    descriptor: str


@dataclass(frozen=True, slots=True, eq=False)
class MethodInfo(Declaration):
    """A declared method. A class path makes one object for each, so they compare by identity.

    `called` holds what its instructions invoke, and `handled` what it takes method handles of, both
    as text for `MethodRef.parse`: a program has millions of them, and few are ever looked at.
    It `is_annotated` if the class file has an annotation on it or on one of its parameters.
    """

    owner: str
    access: int
    name: str
    descriptor: str
    code_size: int
    code_hash: int
    is_annotated: bool
    called: tuple[str, ...] = field(repr=False)
    handled: tuple[str, ...] = field(repr=False)

    @property
    def id(self) -> Method:
        return Method(binary_name(self.owner), self.name, self.descriptor)

    @property
    def argument_types(self) -> tuple[str, ...]:
        """The types of the parameters, after that of `this` if there is one."""
        receiver = () if self.is_static else (type_of(self.owner),)
        return receiver + parameter_types(self.descriptor)


@dataclass(frozen=True, slots=True, eq=False)
class ClassInfo(Declaration):
    """A class or interface. One that is `too_new` for ASM can be read, but not rewritten."""

    name: str
    access: int
    version: int
    too_new: bool
    content_hash: int
    superclass: str | None
    interfaces: tuple[str, ...]
    source_file: str | None
    nest_host: str | None
    permitted: tuple[str, ...]
    is_annotated: bool
    fields: tuple[FieldInfo, ...] = field(repr=False)
    methods: Mapping[tuple[str, str], MethodInfo] = field(repr=False)

    @property
    def is_concrete(self) -> bool:
        return not self.access & (INTERFACE | ABSTRACT)

    @property
    def nest(self) -> str:
        return self.nest_host or self.name

    @property
    def initializer(self) -> MethodInfo | None:
        return self.methods.get((INITIALIZER, "()V"))
