"""What devirtualization is to do in one method. `tags` defines *index* and *position*."""

from collections.abc import Iterator
from dataclasses import dataclass

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.ssa import Value
from jextant_specializer.tags import Arm, Clone, Redirect


@dataclass(frozen=True, slots=True)
class Guard:
    """Class tests in front of the call with this index, on its `operand`; 0 is the receiver."""

    index: int
    arms: tuple[Arm, ...]
    operand: int = 0


@dataclass(frozen=True, slots=True)
class GuardPoint:
    """Class tests stand before the instruction at `position`, unless the class is known there.

    They find the value in the local `slot`, or as an `operand` of a call, or else on the stack.
    """

    position: int
    slot: int | None = None
    operand: int | None = None


@dataclass(frozen=True, slots=True)
class ImpliedClass:
    """Control that goes from one position to the other has shown the class to be `receiver`."""

    source: int
    target: int
    receiver: str


@dataclass(frozen=True, slots=True)
class Region:
    """The code from `points` to the calls in `indexes`, copied for each class of one value.

    With `loop`, the position of a loop's header, the calls are on a field of the value. The first
    iteration tests what it has loaded, and the others stay in that copy of the loop. The copies
    also reach `further`. A chain that `learns_first` is not missed by the first object of a class.
    """

    value: Value
    indexes: tuple[int, ...]
    points: tuple[GuardPoint, ...]
    arms: tuple[Arm, ...]
    loop: int | None = None
    implied: tuple[ImpliedClass, ...] = ()
    further: tuple[int, ...] = ()
    learns_first: bool = False


@dataclass(frozen=True, slots=True)
class EntryTests:
    """Class tests on one argument at the method's entry, and for each arm the clone to call."""

    argument: int
    arms: tuple[Arm, ...]
    clones: tuple[Clone, ...]
    learns_first: bool = False


@dataclass(frozen=True, slots=True)
class Unguarded:
    """A call that is proved to run `target`, and needs no test.

    Its receiver is cast to the class `through`, if there is one.
    """

    index: int
    target: MethodInfo
    through: str | None
    inlined: bool


@dataclass(frozen=True)
class MethodPlan:
    """`clones` are all that the method has. Each gets the rewrites too, but for the calls that it
    serves and for `entry`. `redirects` hold whatever the tests say. A method that `is_compact` has
    its lazy tests' states read by helpers, to save bytes.
    """

    method: MethodInfo
    guards: tuple[Guard, ...] = ()
    regions: tuple[Region, ...] = ()
    entry: EntryTests | None = None
    unguarded: tuple[Unguarded, ...] = ()
    redirects: tuple[Redirect, ...] = ()
    clones: tuple[Clone, ...] = ()
    is_compact: bool = False
    # The clones that others call than the method's own entry.
    redirected_to: frozenset[Clone] = frozenset()
    # A later plan may number the same clones anew, and is equal only if it gives the same code.
    clone_numbers: tuple[int, ...] = ()

    def all_redirects(self) -> Iterator[Redirect]:
        arms = [arm for guard in self.guards for arm in guard.arms]
        arms += [arm for region in self.regions for arm in region.arms]
        arms += [clone.arm for clone in self.clones]
        yield from (*self.redirects, *(each for arm in arms for each in arm.redirects))
