"""A method's operations on references, as statements with def-use and use-def links."""

from dataclasses import dataclass, field

from jextant_analysis.extant.short_names import member_name, site_name
from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import ResolvedField


@dataclass(eq=False, slots=True)
class Procedure:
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
    created: "NewObject | None" = None
    is_opaque: bool = False
    result: "Reference | None" = None
    parameters: "tuple[Reference | None, ...]" = ()
    calls: "dict[int, Invocation]" = field(default_factory=dict)

    def __str__(self) -> str:
        return ("a lambda of " if self.created else "") + member_name(self.method)


@dataclass(eq=False, slots=True)
class Reference:
    """Another variable among the `definitions` or `uses` is a copy. With no `type`, any fits."""

    body: Procedure
    type: str | None
    definitions: "list[Definition]" = field(default_factory=list)
    uses: "list[Use]" = field(default_factory=list)


@dataclass(frozen=True, eq=False, slots=True)
class Formal:
    number: int


@dataclass(frozen=True, eq=False, slots=True)
class NewObject:
    variable: Reference
    type: str


@dataclass(frozen=True, eq=False, slots=True)
class CaughtException:
    """The exception of a handler."""


@dataclass(frozen=True, eq=False, slots=True)
class Thrown:
    """The operand of a `throw`."""


@dataclass(frozen=True, eq=False, slots=True)
class FieldUse:
    """A load or a store. A static one has no `base`. A signature is `name.descriptor`."""

    body: Procedure
    is_store: bool
    base: Reference | None
    value: Reference | None
    owner: str
    signature: str


@dataclass(frozen=True, eq=False, slots=True)
class ElementUse:
    is_store: bool
    base: Reference
    value: Reference


@dataclass(frozen=True, eq=False, slots=True)
class Invocation:
    """`operands` match the callee's `parameters`. None is null, or a static call's receiver."""

    body: Procedure
    line: int | None
    opcode: int
    ref: MethodRef
    operands: tuple[Reference | None, ...]
    result: Reference | None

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


Definition = Reference | Formal | NewObject | CaughtException | FieldUse | ElementUse | Invocation
Use = Reference | Thrown | FieldUse | ElementUse | Invocation


@dataclass(eq=False)
class ClassStatements:
    """The statements of one class and its lambdas.

    `bodies` goes by class and signature, and `calls` and `fields` by signature. Those two include
    what methods outside the world do to members that are not the JDK's. `names` are the strings
    that it may look members up by. `is_reflective` says that it may reach its own members without
    naming them in an instruction.
    """

    bodies: dict[tuple[str, str], Procedure] = field(default_factory=dict)
    calls: dict[str, list[Invocation]] = field(default_factory=dict)
    fields: dict[str, list[FieldUse]] = field(default_factory=dict)
    element_stores: list[ElementUse] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    is_reflective: bool = False


def signature_of(member: MethodInfo | MethodRef | ResolvedField) -> str:
    return f"{member.name}.{member.descriptor}"
