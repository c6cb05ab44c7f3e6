"""Whether an instruction links in a class, and so whether it may move from one class to another.

    class Circle { private double r; double area() { return PI * r * r; } }

`area` can move into Circle's nestmates only. Code that moves must link in both classes, so that
it neither gains an `IllegalAccessError` nor loses one.
"""

from jextant_bytecode.classes import CONSTRUCTOR, PRIVATE, PROTECTED, PUBLIC, STATIC, ClassInfo
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Instruction,
    Invoke,
    LoadConstant,
    NewMatrix,
    TypeOperation,
)
from jextant_bytecode.ir.nodes import RefusedError
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import ResolvedField
from jextant_bytecode.names import binary_name
from jextant_specializer.assumptions import Assumptions

_STATIC_OPS = (Op.GETSTATIC, Op.PUTSTATIC, Op.INVOKESTATIC)


def resolve_field(assumptions: Assumptions, access: FieldAccess) -> ResolvedField:
    field = assumptions.linker.resolve_field(access.owner, access.name, access.descriptor)
    if field is None:
        raise RefusedError(f"{binary_name(access.owner)}.{access.name} is not sure to be found")
    return field


def check_class(assumptions: Assumptions, user: ClassInfo, name: str) -> None:
    if not assumptions.can_name(user, name):
        raise RefusedError(f"the class {binary_name(name)} is not accessible")


def can_use(assumptions: Assumptions, user: ClassInfo, owner: str, access: int) -> bool:
    """Whether `user` is sure to have access to a member, leaving aside the rights of a subclass."""
    if access & PUBLIC or owner == user.name:
        return True
    if not assumptions.linker.can_access_member(user, owner, access):
        return False
    # The JVM loads the nest's host, and asks it for its members.
    has_host = assumptions.is_stable(user.nest) and assumptions.is_loadable(user, user.nest)
    return assumptions.share_jar(user.name, owner) and (has_host or not access & PRIVATE)


def check_links(
    assumptions: Assumptions, user: ClassInfo, item: Instruction, *, is_own: bool = True
) -> None:
    """`is_own` says that the instruction stands where its compiler put it."""
    match item:
        case TypeOperation(_, name) | NewMatrix(name) | LoadConstant(Text(Tag.CLASS, name)):
            check_class(assumptions, user, name)
        case FieldAccess() | Invoke():
            check_class(assumptions, user, item.owner)
            owner, access = _member(assumptions, item)
            # The verifier ties a protected instance member to receivers of the using class.
            inherits = (
                access & PROTECTED
                and (is_own or access & STATIC)
                and assumptions.hierarchy.is_always_subtype(user.name, owner)
            )
            fits = bool(access & STATIC) == (item.op in _STATIC_OPS)
            if not (fits and (inherits or can_use(assumptions, user, owner, access))):
                raise RefusedError(f"{binary_name(owner)}.{item.name} is not accessible")


def check_moves(
    assumptions: Assumptions, source: ClassInfo, host: ClassInfo, item: Instruction
) -> None:
    writes = isinstance(item, FieldAccess) and item.op in (Op.PUTFIELD, Op.PUTSTATIC)
    if writes and isinstance(item, FieldAccess) and resolve_field(assumptions, item).is_final:
        raise RefusedError("it writes a final field")
    if source is host:
        return
    if isinstance(item, Invoke) and item.op is Op.INVOKESPECIAL and item.name != CONSTRUCTOR:
        raise RefusedError("it makes a super or private call that only its own class may make")
    check_links(assumptions, source, item)
    check_links(assumptions, host, item, is_own=False)


def _member(assumptions: Assumptions, item: FieldAccess | Invoke) -> tuple[str, int]:
    if isinstance(item, FieldAccess):
        field = resolve_field(assumptions, item)
        return field.owner, field.access
    if item.owner[0] == "[" and item.name == "clone":
        return item.owner, PUBLIC
    method, named = assumptions.linker.resolve(item.ref), assumptions.classes.find(item.owner)
    if method is None or (named and named.is_interface != item.is_interface):
        raise RefusedError(f"{binary_name(item.owner)}.{item.name} is not found")
    return method.owner, method.access
