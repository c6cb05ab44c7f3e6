"""Reads the compilations, inlining decisions and stack samples of a JDK flight recording."""

from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.bridge import jvm
from jextant_bytecode.bridge.messages import Reader, Writer
from jextant_bytecode.classes import ClassInfo, MethodInfo
from jextant_bytecode.names import Method, binary_name


@dataclass(frozen=True, slots=True)
class CodeOffset:
    """An instruction, by its offset in bytes in the method's code."""

    method: Method
    offset: int


@dataclass(frozen=True, slots=True)
class Compilation:
    """One compilation of a method. C1 compiles at the levels 1 to 3, and C2 at 4."""

    method: Method
    id: int
    level: int


@dataclass(frozen=True, slots=True)
class Inlining:
    call: CodeOffset
    compilation: int
    callee: Method
    succeeded: bool
    reason: str


@dataclass(frozen=True)
class FlightRecording:
    """The events of a recording. A stack has its innermost frame first, and a sample count."""

    compilations: tuple[Compilation, ...]
    inlinings: tuple[Inlining, ...]
    stacks: tuple[tuple[tuple[CodeOffset, ...], int], ...]


def read_flight(path: Path) -> FlightRecording:
    """Raises BridgeError for a file that is cut short or damaged."""
    reader = Reader(jvm.call("flight", Writer().string(str(path)).to_bytes()))

    def text() -> str:
        return reader.optional_string() or ""

    def method() -> Method:
        return Method(binary_name(text()), text(), text())

    def place() -> CodeOffset:
        return CodeOffset(method(), reader.number())

    return FlightRecording(
        reader.each(lambda: Compilation(method(), reader.number(), reader.number())),
        reader.each(lambda: Inlining(place(), reader.number(), method(), reader.flag(), text())),
        reader.each(lambda: (reader.each(place), reader.number())),
    )


def call_offsets(info: ClassInfo, class_file: bytes) -> dict[MethodInfo, tuple[int, ...]]:
    """For each method, the offsets of its calls in the order of their indexes."""
    reader = Reader(jvm.call("callOffsets", class_file))
    offsets = reader.each(lambda: reader.each(reader.number))
    return dict(zip(info.methods.values(), offsets, strict=False))
