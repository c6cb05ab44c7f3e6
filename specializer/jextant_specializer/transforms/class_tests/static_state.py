"""Whether a method's class tests may keep their state in static fields of its class.

Reading a static field waits for its class's initializer, and throws if that has failed. A static
method is past that point. An instance method is too, unless an initializer lets an instance out:
that one may be used while the class is still, or for ever, uninitialized.
"""

from functools import cache

from jextant_bytecode.classes import (
    ABSTRACT,
    CONSTRUCTOR,
    NATIVE,
    STATIC,
    ClassInfo,
    MethodInfo,
    MethodRef,
)
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.constants import Dynamic
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking import harmless_calls
from jextant_bytecode.linking.harmless_calls import LOGGING_PACKAGES
from jextant_specializer.assumptions import Assumptions


class StaticState:
    def __init__(self, assumptions: Assumptions):
        self._assumptions = assumptions
        self._linker, self._classes = assumptions.linker, assumptions.classes
        self._is_quiet = cache(self._initializes_quietly)

    def may_read(self, method: MethodInfo) -> bool:
        hierarchy, host = self._linker.hierarchy, self._classes[method.owner]
        if host.is_interface:
            return False  # Its fields would have to be public.
        if method.is_static:
            return True
        above = hierarchy.supertypes(host.name)
        # A logger factory makes the handlers and appenders that its configuration names.
        if not hierarchy.is_settled(host.name) or any(map(LOGGING_PACKAGES.search, above)):
            return False
        return all(self._is_quiet(self._classes[name]) for name in above)

    def _initializes_quietly(self, info: ClassInfo) -> bool:
        """Whether its initializer runs only its own code and harmless calls. An instance that such
        code makes, as in `static Walker DEFAULT = new Walker()`, is then in reach only through the
        class's own static fields."""
        if info.initializer is None or self._classes.is_jdk(info.name):
            return True
        if info.is_interface and all(m.access & (STATIC | ABSTRACT) for m in info.methods.values()):
            return True  # A class does not wait for an interface that has no default method.
        reached = self._reach([info.initializer], info)
        if reached is None:
            return False
        code = (each for method in reached for each in self._classes.code(method).instructions())
        if ir.TypeOperation(Op.NEW, info.name) not in code:
            return True
        return self._reach(self._callbacks(info, reached), info) is not None

    def _reach(self, start: list[MethodInfo], info: ClassInfo) -> list[MethodInfo] | None:
        """All the methods that these may run, if they are quiet."""
        reached = list(start)
        for method in reached:
            if method.access & (NATIVE | ABSTRACT):
                return None
            for instruction in self._classes.code(method).instructions():
                callees = self._runs(instruction, info)
                if callees is None:
                    return None
                reached += set(callees).difference(reached)
        return reached

    def _runs(self, instruction: ir.Instruction, info: ClassInfo) -> list[MethodInfo] | None:
        """The methods that the instruction may run. None if it may run others, initialize another
        class of the program, or use another's static fields."""
        match instruction:
            case ir.Invoke() as call if harmless_calls.is_harmless(call.owner, call.name):
                return []
            case ir.Invoke() as call:
                callee = self._linker.resolve(call.ref)
                return [callee] if callee and self._may_follow(callee, info) else None
            case ir.TypeOperation(Op.NEW, name):
                is_quiet = name == info.name or harmless_calls.is_harmless(name, CONSTRUCTOR)
                return [] if is_quiet else None
            case ir.FieldAccess(Op.GETSTATIC | Op.PUTSTATIC, owner, name):
                is_declared = owner == info.name and any(f.name == name for f in info.fields)
                return [] if is_declared or harmless_calls.is_constant(owner) else None
            case ir.InvokeDynamic(site):
                return [] if harmless_calls.is_harmless_site(site) else None
            case ir.LoadConstant(Dynamic()):
                return None
        return []

    def _may_follow(self, callee: MethodInfo, info: ClassInfo) -> bool:
        if callee.owner == info.name:
            # A lambda may override a default method.
            return not info.is_interface or callee.is_static
        is_above = self._linker.hierarchy.is_subtype(info.name, callee.owner)
        is_trusted = self._assumptions.is_whole_program and self._assumptions.is_stable(
            callee.owner
        )
        return callee.name == CONSTRUCTOR and is_above and is_trusted

    def _callbacks(self, info: ClassInfo, reached: list[MethodInfo]) -> list[MethodInfo]:
        """A finalizer would get an instance that the initializer has dropped, even after it has
        failed. A map calls `hashCode`."""
        called = (MethodRef.parse(text) for m in reached for text in (*m.called, *m.handled))
        classes, hierarchy = self._classes, self._linker.hierarchy
        above = [classes[name] for name in sorted(hierarchy.supertypes(info.name))]
        keys = {("finalize", "()V")}
        if any(map(harmless_calls.may_call_back, called)):
            keys.update(key for each in above if classes.is_jdk(each.name) for key in each.methods)
        return [
            method
            for each in above
            for key, method in each.methods.items()
            if key in keys and method.name[0] != "<" and not classes.is_jdk(each.name)
        ]
