"""What a method does with references, as objects that can be followed in both directions."""

from dataclasses import dataclass, field

from jextant_analysis.extant.wording import member_name, site_name
from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import ResolvedField


@dataclass(eq=False, slots=True)
class Body:
    """A method, or a *forwarder*: the method of a lambda's class, which passes its calls on.

    A forwarder has its creator as its `method`, and the object that it belongs to in `created`.
    Only a body that `is_inside` the closed world has variables. `parameters` are `this`, which a
    static method leaves unused, and the references. `is_opaque` says that an `invokedynamic` may
    take any of the variables to unknown code.
    """

    method: MethodInfo
    signature: str
    source_file: str | None
    is_inside: bool
    created: "Allocation | None" = None
    is_opaque: bool = False
    result: "Variable | None" = None
    parameters: "tuple[Variable | None, ...]" = ()
    calls: "dict[int, Invocation]" = field(default_factory=dict)

    def __str__(self) -> str:
        return ("a lambda of " if self.created else "") + member_name(self.method)


@dataclass(eq=False, slots=True)
class Variable:
    """Another variable among the `definitions` or `uses` is a copy. With no `type`, any fits."""

    body: Body
    type: str | None
    definitions: "list[Definition]" = field(default_factory=list)
    uses: "list[Use]" = field(default_factory=list)


@dataclass(frozen=True, eq=False, slots=True)
class Parameter:
    number: int


@dataclass(frozen=True, eq=False, slots=True)
class Allocation:
    variable: Variable
    type: str


@dataclass(frozen=True, eq=False, slots=True)
class Caught:
    """The exception of a handler."""


@dataclass(frozen=True, eq=False, slots=True)
class Thrown:
    pass


@dataclass(frozen=True, eq=False, slots=True)
class FieldUse:
    """A load or a store. A static one has no `base`. A signature is `name.descriptor`."""

    body: Body
    is_store: bool
    base: Variable | None
    value: Variable | None
    owner: str
    signature: str


@dataclass(frozen=True, eq=False, slots=True)
class ElementUse:
    is_store: bool
    base: Variable
    value: Variable


@dataclass(frozen=True, eq=False, slots=True)
class Invocation:
    """`operands` match the callee's `parameters`. None is null, or a static call's receiver."""

    body: Body
    line: int | None
    opcode: int
    ref: MethodRef
    operands: tuple[Variable | None, ...]
    result: Variable | None

    @property
    def is_virtual(self) -> bool:
        return self.opcode in (Op.INVOKEVIRTUAL, Op.INVOKEINTERFACE)

    @property
    def callee(self) -> str:
        return member_name(self.ref)

    def __str__(self) -> str:
        if self.body.created:
            return str(self.body)
        return site_name(self.body.method, self.body.source_file, self.line)


Definition = Variable | Parameter | Allocation | Caught | FieldUse | ElementUse | Invocation
Use = Variable | Thrown | FieldUse | ElementUse | Invocation


@dataclass(eq=False)
class ClassCode:
    """The statements of one class and its lambdas.

    `bodies` goes by class and signature, and `calls` and `fields` by signature. Those two include
    what methods outside the world do to members that are not the JDK's. `names` are the strings
    that it may look members up by. `is_reflective` says that it may reach its own members without
    naming them in an instruction.
    """

    bodies: dict[tuple[str, str], Body] = field(default_factory=dict)
    calls: dict[str, list[Invocation]] = field(default_factory=dict)
    fields: dict[str, list[FieldUse]] = field(default_factory=dict)
    element_stores: list[ElementUse] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    is_reflective: bool = False


def signature_of(member: MethodInfo | MethodRef | ResolvedField) -> str:
    return f"{member.name}.{member.descriptor}"
