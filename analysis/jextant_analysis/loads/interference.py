"""What the search for redundant loads asks of a side-effect analysis.

The search finds the instructions that could matter, and asks about each of them and each load. It
settles three things by itself: which fields may be volatile, which classes are sure to be
initialized already, and that a store changes only a field of its own name and descriptor, or an
array of its own kind.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess, Instruction, Simple
from jextant_bytecode.ir.ssa import Ssa


class Action(StrEnum):
    """A static call is two steps, an initialization and a call. So is a store to a static field.

    `invokedynamic` and the load of a dynamic constant are calls. An access to a field that cannot
    be found counts as volatile.
    """

    STORE = "store"
    CALL = "call"
    INITIALIZATION = "initialization"
    MONITOR = "monitor"
    VOLATILE = "volatile"


@dataclass(frozen=True, slots=True)
class Binding:
    """A call is proved to run `target`, on an object of exactly the class `receiver` if given.

    With no `target` it is one of the specializer's own class tests, which change nothing.
    """

    target: MethodInfo | None
    receiver: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """One thing that the instruction at `position` does.

    An initialization is of the class `initialized`, with its supertypes, or of an unknown class.
    A search makes each step once, so steps compare by identity and are cheap keys.
    """

    position: int
    instruction: Instruction
    action: Action
    binding: Binding | None = None
    initialized: str | None = None


@dataclass(frozen=True, slots=True)
class Location:
    """What the load at `position` reads. Its object, if any, is its first operand."""

    position: int
    instruction: FieldAccess | Simple


class Interference(Protocol):
    """The alias and side-effect queries for one method."""

    def obstacle(self, step: Step, location: Location) -> str | None:
        """Why a value that the location had before the step may not be used after it, or None.

        Either the step may change the location, even if it then throws, or it may synchronize with
        another thread that can reach the location. The answer is a lower-case clause that can
        follow the step's name, such as "may run unknown code".
        """


class Oracle(Protocol):
    def within(self, method: MethodInfo, ssa: Ssa) -> Interference:
        """Positions are those of `ssa`. The specializer passes code that it has rewritten."""
