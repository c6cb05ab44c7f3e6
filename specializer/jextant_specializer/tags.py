"""What devirtualization notes on the code that it writes, for later passes, `verify` and the agent.

An *index* is a call's place among the calls of the original method, and a *position* a place in
the original's list of instructions. The *host* is the class that holds a test.
"""

from dataclasses import dataclass, field
from enum import StrEnum

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import return_type
from jextant_specializer.names import clone_name
from jextant_specializer.remarks import Kind


class ClassTest(StrEnum):
    """How a class is recognised. `docs/rewrites.md` says when each way is used.

    The last two add no code: a branch of the program, or the caller, has settled the class.
    """

    LAZY = "lazy"
    LITERAL = "literal"
    LEARNED = "learned"
    NAME = "name"
    BRANCH = "branch"
    CALLER = "caller"


@dataclass(frozen=True, slots=True)
class Arm:
    """One class that a chain tests for. It is the tag of each call that stands behind that test.

    A call that is in none of the sets is only split: the copy is right for any class, and the JIT
    devirtualizes it because it sees just one.
    """

    # As `Class.getName()` gives it, or for lambdas how their names begin.
    receiver: str
    test: ClassTest
    # Whether the value is known to have the class that the host finds under that name.
    exact: bool = False
    # In an exact arm: the indexes of the calls whose receiver is cast to the class, of those among
    # them that are inlined, and the positions of the allocations that then give way to scalars.
    bound: frozenset[int] = frozenset()
    inlined: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()
    redirects: tuple["Redirect", ...] = ()
    # The host's loader must have defined so many classes, from the receiver's upwards.
    local: int = 0
    # A lazy test passes only if the class implements these interfaces.
    implements: frozenset[str] = frozenset()
    # The part of the chain's executions in the profile that would have taken this arm.
    share: float = field(default=0.0, compare=False)


@dataclass(slots=True, eq=False)
class Clone:
    """The tag of a copy of a method, in which the calls in `serves` are in `arm` with no test.

    `argument` is the one that the arm is about, if any, with `this` as the first. A `shared` clone
    is for callers in other classes. It is static, and its arm is never exact. The `number` is
    chosen last, once it is known which clones are kept.
    """

    method: MethodInfo
    argument: int | None
    arm: Arm
    serves: frozenset[int]
    shared: bool = False
    number: int = 0

    @property
    def name(self) -> str:
        return clone_name(self.method.name, self.number)

    @property
    def descriptor(self) -> str:
        method = self.method
        static = f"({''.join(method.argument_types)}){return_type(method.descriptor)}"
        return static if self.shared else method.descriptor


@dataclass(frozen=True, slots=True)
class Redirect:
    """The call with this index goes straight to a clone of the method that it would run."""

    index: int
    clone: Clone


@dataclass(frozen=True, slots=True)
class Chain:
    """The tag of the first `getClass` in a chain of class tests, which serves the calls with these
    `indexes`. In the profile, a part `expected` of its executions would have passed a test."""

    kind: Kind
    arms: tuple[Arm, ...]
    indexes: tuple[int, ...]
    expected: float = field(compare=False)


@dataclass(frozen=True, slots=True)
class KnownTarget:
    """The tag of a call that is sure to run `method`, perhaps on an object of a known class."""

    method: MethodInfo
    receiver: str | None = None
    inline: bool = False


@dataclass(frozen=True, slots=True)
class Replaceable:
    """The tag of a `new` whose object does not escape once these `calls` are inlined."""

    calls: tuple[int, ...]
