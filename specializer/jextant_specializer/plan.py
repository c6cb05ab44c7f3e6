"""A plan is plain data: the rewrites to make, and a decision with a reason for each call.

An *index* is a call's place among the calls of the original method, and a *position* a place in
the original's list of instructions.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import return_type
from jextant_bytecode.ir.instructions import TypeOperation
from jextant_bytecode.ir.ssa import Value
from jextant_specializer.names import clone_name
from jextant_specializer.remarks import Decision, TypeDecision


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
    """One class of a value, and what becomes of the calls that use the value.

    `receiver` is a name as `Class.getName()` gives it, or for lambdas how their names begin. In an
    `exact` arm the value is known to have the class that the host finds under that name. Only then
    may calls be `bound` to it, and some of those `inlined`. The other calls are plain copies, which
    are right for any class, and which the JIT binds because each copy sees one. `replaced` has the
    positions of the allocations that give way to their fields. The test passes only if the host's
    loader defined the first `local` of the class and its superclasses, and a lazy one only if the
    class `implements` these interfaces. In the profile, a `share` of the tests would have taken
    this arm.
    """

    receiver: str
    test: ClassTest
    exact: bool = False
    bound: frozenset[int] = frozenset()
    inlined: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()
    links: tuple["Link", ...] = ()
    local: int = 0
    implements: frozenset[str] = frozenset()
    share: float = field(default=0.0, compare=False)


@dataclass(slots=True, eq=False)
class Clone:
    """A copy of a method, in which the calls in `serves` are as `arm` has them, and have no test.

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
class Link:
    """The call with this index goes straight to a clone of the method that it would run."""

    index: int
    clone: Clone


@dataclass(frozen=True, slots=True)
class Guard:
    """Class tests in front of the call with this index, on its `operand`; 0 is the receiver."""

    index: int
    arms: tuple[Arm, ...]
    operand: int = 0


@dataclass(frozen=True, slots=True)
class Point:
    """Class tests stand before the instruction at `position`, unless the class is known there.

    They find the value in the local `slot`, or as an `operand` of a call, or else on the stack.
    """

    position: int
    slot: int | None = None
    operand: int | None = None


@dataclass(frozen=True, slots=True)
class Implied:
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
    points: tuple[Point, ...]
    arms: tuple[Arm, ...]
    loop: int | None = None
    implied: tuple[Implied, ...] = ()
    further: tuple[int, ...] = ()
    learns_first: bool = False


@dataclass(frozen=True, slots=True)
class Cloning:
    """Class tests on one argument at the method's entry, and for each arm the clone to call."""

    argument: int
    arms: tuple[Arm, ...]
    clones: tuple[Clone, ...]
    learns_first: bool = False


@dataclass(frozen=True, slots=True)
class Direct:
    """A call that is proved to run `target`, and needs no test.

    Its receiver is cast to the class `through`, if there is one.
    """

    index: int
    target: MethodInfo
    through: str | None
    inlined: bool


@dataclass(frozen=True, slots=True)
class Answer:
    """The objects of one class, or with `heirs` also those of its subclasses. `name` is as
    `Class.getName()` gives it. The host can name a class that is tested `by_literal`."""

    name: str
    by_literal: bool
    heirs: bool = False


@dataclass(frozen=True, slots=True)
class Shortcut:
    """Each `test` of the method, one for an interface, is skipped for the objects that are known
    to be `passing` or `failing` it. A cast has none of the latter."""

    test: TypeOperation
    passing: tuple[Answer, ...]
    failing: tuple[Answer, ...]


@dataclass(frozen=True)
class MethodPlan:
    """`clones` are all that the method has. Each gets the rewrites too, but for the calls that it
    serves and for `cloning`. `links` hold whatever the tests say. With `loads`, the redundant
    loads of what results are removed. `shortcuts` come last, in their order, as far as they fit.
    A method that `is_compact` has its lazy tests' states read by helpers, to save bytes.
    """

    method: MethodInfo
    guards: tuple[Guard, ...] = ()
    regions: tuple[Region, ...] = ()
    cloning: Cloning | None = None
    directs: tuple[Direct, ...] = ()
    links: tuple[Link, ...] = ()
    clones: tuple[Clone, ...] = ()
    loads: bool = False
    shortcuts: tuple[Shortcut, ...] = ()
    is_compact: bool = False

    def all_links(self) -> Iterator[Link]:
        arms = [arm for guard in self.guards for arm in guard.arms]
        arms += [arm for region in self.regions for arm in region.arms]
        arms += [clone.arm for clone in self.clones]
        yield from (*self.links, *(link for arm in arms for link in arm.links))


@dataclass(frozen=True)
class Plan:
    """`methods` and `decisions` have the hottest first.

    `hot_megamorphic_sites` counts the hot calls in changeable code that the JIT does not bind.
    `type_tests` has the slow ones. Of those that name classes, some may turn out not to fit.
    """

    methods: tuple[MethodPlan, ...]
    decisions: tuple[Decision, ...]
    hot_megamorphic_sites: int
    type_tests: tuple[TypeDecision, ...] = ()
