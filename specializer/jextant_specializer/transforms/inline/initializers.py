"""Keeps a class's initialization where a static call or a `new` that caused it is removed.

Before:

    int n = Table.twice(i);

After:

    Object unused = Table.ANY_STATIC_FIELD;
    int n = 2 * i;

Reading the field runs the same initializers, waits for the same thread and throws the same errors.
Nothing is read if the class has no initializer to run and cannot fail to link.
"""

from jextant_bytecode.classes import STATIC, VOLATILE, ClassInfo, MethodInfo
from jextant_bytecode.descriptors import width
from jextant_bytecode.ir.instructions import FieldAccess, Instruction
from jextant_bytecode.ir.nodes import RefusedError
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import pop
from jextant_bytecode.linking.initialization import initialized_with
from jextant_bytecode.linking.jdk_classes import is_core
from jextant_bytecode.names import binary_name
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.transforms.inline.access import can_use
from jextant_specializer.transforms.inline.verifier_loads import VerifierLoads


class InitializerTriggers:
    def __init__(self, assumptions: Assumptions, verifier: VerifierLoads):
        self._assumptions, self._verifier = assumptions, verifier
        self._loaded: dict[str, set[str]] = {}

    def trigger(self, host: MethodInfo, name: str) -> list[Instruction]:
        """What stands in for an instruction of `host` that initializes the class."""
        assumptions = self._assumptions
        user = assumptions.classes[host.owner]
        # An instance method may run while its class is still, or for ever, uninitialized.
        if (name == host.owner and host.is_static) or self._goes_unnoticed(user, name):
            return []
        for field in assumptions.classes[name].fields if assumptions.can_name(user, name) else ():
            is_plain = field.access & (STATIC | VOLATILE) == STATIC
            if is_plain and can_use(assumptions, user, name, field.access):
                read = FieldAccess(Op.GETSTATIC, name, field.name, field.descriptor)
                return [read, pop(width(field.descriptor))]
        raise RefusedError(f"nothing else would initialize {binary_name(name)} at that point")

    def _goes_unnoticed(self, user: ClassInfo, name: str) -> bool:
        assumptions = self._assumptions
        if not assumptions.is_loadable(user, name):
            return False
        own = (each for each in initialized_with(assumptions.hierarchy, name) if not is_core(each))
        if any(not assumptions.is_stable(n) or assumptions.classes[n].initializer for n in own):
            return False
        unlinked = assumptions.hierarchy.supertypes(name) - assumptions.hierarchy.supertypes(
            user.name
        )
        return all(assumptions.classes.is_jdk(each) or self._links(user, each) for each in unlinked)

    def _links(self, user: ClassInfo, name: str) -> bool:
        """Programs probe for an optional library by using a class that needs it."""
        assumptions = self._assumptions
        try:
            if name not in self._loaded:
                methods = [m for m in assumptions.classes[name].methods.values() if m.code_size]
                self._loaded[name] = {c for m in methods for c in self._verifier.of(m)}
        except RefusedError:
            return False
        return all(assumptions.is_loadable(user, each) for each in self._loaded[name])
