"""The pointer assignment graph of the internal world, and what each statement may modify."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from jextant_analysis.effects.declarations import Declarations
from jextant_analysis.effects.instructions import NO_EFFECT, Effect
from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.effects.locations import HeapLocation
from jextant_analysis.program import catalogue
from jextant_bytecode.classes import PUBLIC, MethodInfo
from jextant_bytecode.descriptors import is_reference, parameter_types
from jextant_bytecode.facts.tables import NONE
from jextant_bytecode.ir.instructions import Invoke, Item
from jextant_bytecode.ir.ssa import Value


class StoreSite(NamedTuple):
    """`base` is the variable of the object. A static field has none.

    A store `is_initial` if a class initializer makes it to an object that has not yet escaped.
    """

    place: HeapLocation
    base: int = NONE
    is_initial: bool = False


class Statement(NamedTuple):
    """`call` is the row of a virtual call, and `stores` numbers the statement's own stores."""

    instruction: Item
    effect: Effect
    call: int = NONE
    stores: tuple[int, ...] = ()


@dataclass
class MethodGraph:
    """The variable of each reference that a method uses, and its statements by their positions."""

    variables: dict[Value, int] = field(default_factory=dict)
    statements: dict[int, Statement] = field(default_factory=dict)


class Assignments:
    """`bodies` are those of the internal methods and of lambdas' classes, by their rows.

    `leaked` are the variables that are handed to unknown code, and `reflected` those of objects
    that reflection creates. `called` has the methods that some call is bound to.
    """

    def __init__(self, linkage: Linkage):
        self.linkage = linkage
        self.declared = Declarations(linkage)
        self.builder, self.outside = self.declared.builder, self.declared.outside
        self.bodies: dict[int, MethodGraph] = {}
        self.stores: dict[StoreSite, int] = {}
        self.leaked: list[int] = []
        self.reflected: list[int] = []
        self.called: set[MethodInfo] = set()

    def body_of(self, method: MethodInfo) -> MethodGraph | None:
        frame = self.declared.frames.get(method)
        return self.bodies.get(frame.row) if frame else None

    def leak(self, *variables: int) -> None:
        self.leaked += [each for each in variables if each not in (NONE, self.outside)]

    def store(self, store: StoreSite) -> int:
        return self.stores.setdefault(store, len(self.stores))

    def allocate(self, row: int, name: str) -> int:
        """Another class's constructor is unknown code, so its object counts as external."""
        is_own = name[0] == "[" or self.linkage.classes.is_input(name)
        is_followed = is_own and self.declared.declare(name)
        created = self.builder.allocate(row, name) if is_followed else self.outside
        if self.linkage.has_finalizer(name):
            self.leak(created)
        return created

    def call(
        self, row: int, call: Invoke, effect: Effect, operands: Sequence[int], result: int
    ) -> Statement:
        """Adds a call to the method in `row`. A primitive or null operand has no variable."""
        types = parameter_types(call.descriptor)
        first = len(operands) - len(types)
        this = operands[0] if first else NONE
        given = [each for each, t in zip(operands[first:], types, strict=True) if is_reference(t)]
        frames = self.declared.frames
        if effect.targets and all(target in frames for target in effect.targets):
            for target in effect.targets:
                self._enter(target, [this, *given], result)
            return Statement(call, effect)
        if effect.is_unknown and this != NONE and self._dispatches(call):
            callee = catalogue.Member(NONE, call.owner, call.name, call.descriptor, PUBLIC)
            place = catalogue.CallOrigin(row)
            return Statement(call, NO_EFFECT, self.builder.call(place, callee, this, given, result))
        is_specified = not (effect.is_unknown or effect.targets)
        self.leak(*((operands[at] for at in effect.leaks) if is_specified else operands))
        self.builder.copy(self.outside, result)
        return Statement(call, effect)

    def _enter(self, target: MethodInfo, arguments: Sequence[int], result: int) -> None:
        self.called.add(target)
        frame = self.declared.frames[target].result
        for parameter, argument in enumerate(arguments, frame + 1):
            self.builder.copy(argument, parameter)
        self.builder.copy(frame, result)

    def _dispatches(self, call: Invoke) -> bool:
        """Whether the receiver's objects choose the targets. Other calls are bound or unknown."""
        resolved = self.linkage.linker.resolve(call.ref) if call.is_virtual else None
        return resolved is not None and self.linkage.linker.is_overridable(resolved, call.owner)
