"""The method that a call runs whatever classes load later, if there is just one."""

from jextant_bytecode.classes import (
    ABSTRACT,
    CONSTRUCTOR,
    FINAL,
    PRIVATE,
    STATIC,
    ClassInfo,
    MethodInfo,
    MethodRef,
    package_of,
)
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.inlining.jdk_methods import CORE_PACKAGES
from jextant_specializer.inlining.program import Program
from jextant_specializer.stability import types_passed


def is_overridable(program: Program, call: Invoke) -> bool:
    if not call.is_virtual or call.owner[0] == "[":
        return False
    resolved, named = program.linker.resolve(call.ref), program.classes.find(call.owner)
    if resolved is None or named is None:
        return True
    return not (resolved.access & (PRIVATE | FINAL) or named.access & FINAL)


def fixed_target(program: Program, user: ClassInfo, call: Invoke) -> MethodInfo | None:
    """For a call in the code of `user`."""
    if is_overridable(program, call):
        return None
    start = call.owner
    is_super = call.op is Op.INVOKESPECIAL and call.name != CONSTRUCTOR and start != user.name
    if is_super and not call.is_interface and user.superclass:
        start = user.superclass
    method = program.linker.resolve(MethodRef(start, call.name, call.descriptor))
    if method is None or (call.name == CONSTRUCTOR and method.owner != start):
        return None
    if bool(method.access & STATIC) != (call.op is Op.INVOKESTATIC):
        return None
    if method.owner != start and program.classes[method.owner].is_interface:
        method = program.linker.select(start, method)
    return _if_certain(program, start, method)


def exact_target(program: Program, receiver: str, call: Invoke) -> MethodInfo | None:
    """For a virtual call on an object of a known class."""
    resolved = program.linker.resolve(call.ref)
    if resolved is None or not program.hierarchy.is_always_subtype(receiver, call.owner):
        return None
    return _if_certain(program, receiver, program.linker.select(receiver, resolved))


def _if_certain(program: Program, start: str, method: MethodInfo | None) -> MethodInfo | None:
    """Another version of a class on the way up to the method might declare one of its own."""
    if method is None or method.access & ABSTRACT:
        return None
    above = types_passed(program.hierarchy, start, method)
    # The JDK's own methods are only ever matched against a table, and never copied.
    allowed = CORE_PACKAGES if program.classes.is_jdk(method.owner) else ()
    is_certain = all(program.is_stable(name) or package_of(name) in allowed for name in above)
    return method if is_certain else None
