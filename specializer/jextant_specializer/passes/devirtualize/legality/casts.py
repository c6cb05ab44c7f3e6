"""Whether a call's receiver may be cast to its exact class, so that a JIT binds the call."""

from jextant_bytecode.classes import ClassInfo
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import Linker


def can_bind(linker: Linker, host: ClassInfo, call: Invoke, receiver: str) -> bool:
    """True if the call runs a known method on that class, and still verifies after the casts.

    The arm's test must stem from a class literal, which shows that `host` can name the class.
    """
    resolved, is_subtype = linker.resolve(call.ref), linker.hierarchy.is_subtype
    if (
        not resolved
        or resolved.is_static
        or not linker.hierarchy.is_always_subtype(receiver, call.owner)
    ):
        return False
    # The verifier wants the host's own type on a receiver of a superclass's protected method.
    if resolved.is_protected and call.owner != host.name and is_subtype(host.name, call.owner):
        return False
    target = linker.select(receiver, resolved)
    return target is not None and (call.op is Op.INVOKEVIRTUAL or target.is_public)
