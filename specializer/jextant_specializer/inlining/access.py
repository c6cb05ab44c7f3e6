"""Whether an instruction links in a class, and so whether it may move from one class to another.

    class Circle { private double r; double area() { return PI * r * r; } }

`area` can move into Circle's nestmates only. Code that moves must link in both classes, so that
it neither gains an `IllegalAccessError` nor loses one.
"""

from typing import NamedTuple

from jextant_bytecode.classes import (
    CONSTRUCTOR,
    FINAL,
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    ClassInfo,
    ClassVersion,
    FieldInfo,
    package_of,
)
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Instruction,
    Invoke,
    LoadConstant,
    NewMatrix,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import binary_name
from jextant_specializer.inlining.listing import RefusedError
from jextant_specializer.inlining.program import Program

_STATIC_OPS = (Op.GETSTATIC, Op.PUTSTATIC, Op.INVOKESTATIC)


class Field(NamedTuple):
    owner: str
    info: FieldInfo


def resolve_field(program: Program, access: FieldAccess) -> Field:
    """JVMS 5.4.3.2: the class itself, then its interfaces, then its superclass."""
    pending, seen = [access.owner], set()
    while pending and (info := program.classes.find(pending.pop())):
        for field in info.fields:
            if (field.name, field.descriptor) == (access.name, access.descriptor):
                return Field(info.name, field)
        if info.name not in seen:
            seen.add(info.name)
            pending += reversed([*info.interfaces, *filter(None, [info.superclass])])
    raise RefusedError(f"{binary_name(access.owner)}.{access.name} is not found")


def can_name(program: Program, user: ClassInfo, name: str) -> bool:
    if name[0] == "[":
        element = name.lstrip("[")
        return not is_reference(element) or can_name(program, user, class_of(element))
    info = program.classes.find(name)
    return info is not None and (bool(info.access & PUBLIC) or _share_package(program, user, name))


def check_class(program: Program, user: ClassInfo, name: str) -> None:
    if not can_name(program, user, name):
        raise RefusedError(f"the class {binary_name(name)} is not accessible")


def can_use(program: Program, user: ClassInfo, owner: str, access: int) -> bool:
    """Whether `user` may use a member of `owner`, leaving aside the rights of a subclass."""
    if access & PUBLIC or owner == user.name:
        return True
    if not _share_package(program, user, owner):
        return False
    other = program.classes[owner]
    has_nests = min(user.version, other.version) >= ClassVersion.NESTS
    if not access & PRIVATE:
        return True
    # The JVM loads the nest's host, and asks it for its members.
    is_sure = program.is_stable(user.nest) and program.is_at_hand(user, user.nest)
    return has_nests and other.nest == user.nest and is_sure


def check_links(
    program: Program, user: ClassInfo, item: Instruction, *, is_own: bool = True
) -> None:
    """`is_own` says that the instruction stands where its compiler put it."""
    match item:
        case TypeOperation(_, name) | NewMatrix(name) | LoadConstant(Text(Tag.CLASS, name)):
            check_class(program, user, name)
        case FieldAccess() | Invoke():
            check_class(program, user, item.owner)
            owner, access = _member(program, item)
            # The verifier ties a protected instance member to receivers of the using class.
            inherits = (
                access & PROTECTED
                and (is_own or access & STATIC)
                and program.hierarchy.is_always_subtype(user.name, owner)
            )
            fits = bool(access & STATIC) == (item.op in _STATIC_OPS)
            if not (fits and (inherits or can_use(program, user, owner, access))):
                raise RefusedError(f"{binary_name(owner)}.{item.name} is not accessible")


def check_moves(program: Program, source: ClassInfo, host: ClassInfo, item: Instruction) -> None:
    writes = isinstance(item, FieldAccess) and item.op in (Op.PUTFIELD, Op.PUTSTATIC)
    if (
        writes
        and isinstance(item, FieldAccess)
        and resolve_field(program, item).info.access & FINAL
    ):
        raise RefusedError("it writes a final field")
    if source is host:
        return
    if isinstance(item, Invoke) and item.op is Op.INVOKESPECIAL and item.name != CONSTRUCTOR:
        raise RefusedError("it makes a super or private call that only its own class may make")
    check_links(program, source, item)
    check_links(program, host, item, is_own=False)


def _member(program: Program, item: FieldAccess | Invoke) -> tuple[str, int]:
    if isinstance(item, FieldAccess):
        field = resolve_field(program, item)
        return field.owner, field.info.access
    if item.owner[0] == "[" and item.name == "clone":
        return item.owner, PUBLIC
    method, named = program.linker.resolve(item.ref), program.classes.find(item.owner)
    if method is None or (named and named.is_interface != item.is_interface):
        raise RefusedError(f"{binary_name(item.owner)}.{item.name} is not found")
    return method.owner, method.access


def _share_package(program: Program, user: ClassInfo, name: str) -> bool:
    return package_of(name) == package_of(user.name) and program.share_jar(user.name, name)
