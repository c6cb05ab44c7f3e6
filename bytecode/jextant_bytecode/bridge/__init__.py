"""Reads, writes and verifies class files with ASM, in a JVM inside this process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from jextant_bytecode.bridge import jvm
from jextant_bytecode.bridge.decoding import read_class, read_code
from jextant_bytecode.bridge.encoding import ClassEdit, write_edit
from jextant_bytecode.bridge.jvm import JAR, BridgeError
from jextant_bytecode.bridge.messages import Reader, Writer
from jextant_bytecode.classes import ClassInfo, MethodInfo
from jextant_bytecode.ir.instructions import Code

# The names that are passed on from the modules above.
__all__ = ["JAR", "BridgeError", "ClassEdit"]


@dataclass(frozen=True)
class Damage:
    """The reason why some bytes cannot be read as a class."""

    cause: str


def describe(class_files: Sequence[bytes]) -> list[ClassInfo | Damage]:
    reader = Reader(jvm.call("describe", class_files))
    return [
        Damage(cause) if (cause := reader.optional_string()) else read_class(reader)
        for _ in class_files
    ]


@dataclass(frozen=True)
class ModuleDescriptor:
    """A module's name, and the names of the modules whose hashes it records."""

    name: str
    hashed: tuple[str, ...]


def module_descriptor(class_file: bytes) -> ModuleDescriptor:
    reader = Reader(jvm.call("module", class_file))
    return ModuleDescriptor(reader.string(), tuple(reader.each(reader.string)))


class ClassCode:
    """The code of a class's methods. Objects are built only for a method that is asked for."""

    def __init__(self, info: ClassInfo, class_file: bytes):
        with_code = [method for method in info.methods.values() if method.code_size]
        messages = jvm.call_for_list("decode", class_file)
        if len(messages) != len(with_code):
            raise BridgeError("it declares a method twice")
        self._messages = dict(zip(with_code, messages, strict=True))

    def of(self, method: MethodInfo) -> Code:
        return read_code(Reader(self._messages[method]))


def encode(class_file: bytes, edit: ClassEdit, join: Callable[[str, str], str]) -> bytes:
    """Applies an edit, and adds the frames it lacks. `join` gives two types' common supertype."""

    def answer(question: bytes) -> bytes:
        reader = Reader(question)
        return Writer().string(join(reader.string(), reader.string())).to_bytes()

    return jvm.call("encode", class_file, write_edit(edit), answer)


def verify(class_file: bytes, edit: ClassEdit, find: Callable[[str], bytes | None]) -> str | None:
    """The JVM verifier's error for the edited methods of a class, or None if they pass.

    `find` gives the class files that the verifier asks for. None of their code runs.
    """
    out = Writer()
    out.each([method.name + method.descriptor for method in edit.methods], out.string)
    problem = jvm.call(
        "verify", class_file, out.to_bytes(), lambda name: find(Reader(name).string()) or b""
    )
    return Reader(problem).optional_string()


def facts(names: Sequence[str], class_files: Sequence[bytes]) -> bytes:
    """The message that `jextant_bytecode.facts` reads. `names` are those that the files imply."""
    out = Writer()
    return jvm.call("facts", out.each(names, out.string).to_bytes(), class_files)


def jdk_facts() -> bytes:
    return jvm.call("jdkFacts")


def jdk_build() -> tuple[str, str]:
    """The home of the JDK, and its vendor and version."""
    reader = Reader(jvm.call("jdkBuild"))
    return reader.string(), reader.string()


def jdk_packages() -> frozenset[str]:
    reader = Reader(jvm.call("jdkPackages"))
    return frozenset(reader.each(reader.string))


def jdk_class(name: str) -> bytes | None:
    return jvm.call("jdkClass", Writer().string(name).to_bytes()) or None
