"""What is known of each load of a method."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import StrEnum

from jextant_analysis.loads.interference import Action, Step
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, Simple
from jextant_bytecode.ir.structure import Loop, Structure
from jextant_bytecode.names import binary_name


class Status(StrEnum):
    """The first two are redundant on every path. The next two become so if code is moved."""

    FROM_LOAD = "from-load"
    FROM_STORE = "from-store"
    INVARIANT = "invariant"
    PARTIAL = "partial"
    BLOCKED = "blocked"
    FIRST = "first"
    VOLATILE = "volatile"
    KEPT = "kept"


@dataclass(frozen=True, slots=True)
class Obstacle:
    """A step between an earlier access and the load, with the oracle's reason."""

    step: Step
    line: int | None
    why: str

    def __str__(self) -> str:
        return f"{_name(self.step)}{_on(self.line)} {self.why}"


@dataclass(frozen=True, slots=True)
class Join:
    """Paths meet at `position`, and run straight on to the load. The value is available on all but
    those that come from the positions in `lacking`."""

    position: int
    lacking: tuple[int, ...]


@dataclass(frozen=True)
class Load:
    """Loads of one `place` read the same field of one object, or the same element.

    `sources` are the positions of the loads and stores that give a redundant load its value.
    Throughout `loop`, only stores to the place itself change it.
    """

    position: int
    instruction: FieldAccess | Simple
    line: int | None
    field: str
    status: Status
    place: Hashable = None
    sources: tuple[int, ...] = ()
    source_lines: tuple[int | None, ...] = ()
    obstacle: Obstacle | None = None
    loop: Loop | None = None
    join: Join | None = None

    @property
    def is_redundant(self) -> bool:
        return self.status in (Status.FROM_LOAD, Status.FROM_STORE)

    @property
    def reason(self) -> str:
        """A lower-case clause."""
        if self.is_redundant:
            what = "a store" if self.status is Status.FROM_STORE else "a load"
            lines = sorted(set(filter(None, self.source_lines)))
            if len(lines) > 1:
                return f"the accesses on lines {', '.join(map(str, lines))} give its value"
            return f"{what}{_on(min(lines, default=None))} gives its value"
        if self.status is Status.BLOCKED:
            return str(self.obstacle)
        return _REASONS[self.status] + (f"; on others, {self.obstacle}" if self.obstacle else "")


@dataclass(frozen=True)
class Loads:
    """The reachable loads of a method, in the order of the code."""

    loads: tuple[Load, ...]
    structure: Structure = field(repr=False)


_REASONS = {
    Status.INVARIANT: "it gives the same value in every iteration of its loop",
    Status.PARTIAL: "an earlier access gives its value on some paths",
    Status.FIRST: "no earlier load or store is known to be of the same place",
    Status.VOLATILE: "the field is volatile, or its declaration is not known",
    Status.KEPT: "it is left alone",
}


def _name(step: Step) -> str:
    item = step.instruction
    match step.action, item:
        case Action.INITIALIZATION, _:
            return f"the initialization of {binary_name(step.initialized or 'a class')}"
        case Action.CALL, Invoke(_, owner, name):
            return f"the call of {binary_name(owner)}.{name}"
        case Action.CALL, _:
            return "the dynamic call"
        case Action.STORE, FieldAccess(_, owner, name):
            return f"the store to {binary_name(owner)}.{name}"
        case Action.VOLATILE, FieldAccess(_, owner, name):
            return f"the access to {binary_name(owner)}.{name}"
    return "the store to an array" if step.action is Action.STORE else "the monitor"


def _on(line: int | None) -> str:
    return "" if line is None else f" on line {line}"
