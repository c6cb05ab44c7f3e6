"""Finds the targets of a call, given what is known of its receiver's class."""

from functools import cache

from jextant_analysis.extant.code_reader import CodeReader
from jextant_analysis.extant.statements import Invocation, Procedure, signature_of
from jextant_analysis.world.closed_world import ClosedWorld
from jextant_analysis.world.lambdas import Lambda
from jextant_bytecode.classes import FINAL, OBJECT, PRIVATE, MethodInfo, MethodRef
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.linking.special_calls import special_ref
from jextant_bytecode.linking.visibility import Visibility


class Dispatch:
    """A class may be a lambda's or an array's. A body of None is code outside the world."""

    def __init__(self, linker: Linker, world: ClosedWorld):
        self.linker, self.world = linker, world
        self._hierarchy, self._classes = linker.hierarchy, linker.classes
        self.visibility = Visibility(linker.hierarchy)
        self.reader = CodeReader(linker.classes, world)
        self.is_stable = cache(self._is_stable)
        self.select = cache(self._select)
        self.body_for = cache(self._body_for)
        self.bodies_below = cache(self._bodies_below)

    def may_be(self, name: str, type_name: str) -> bool:
        """Whether an object of that class may be of that type. A missing class may hide either."""
        if name == type_name:
            return True
        if created := self.world.lambdas.get(name):
            return any(self.may_be(each, type_name) for each in created.possible_interfaces)
        element = name.lstrip("[")
        if self._hierarchy.is_subtype(name, type_name):
            return True
        if name[0] == "[":
            return is_reference(element) and not self._hierarchy.is_settled(class_of(element))
        return not self._hierarchy.is_settled(name)

    def is_fixed(self, ref: MethodRef) -> bool:
        """Whether a virtual call runs the method that it names, whatever its receiver.

        A call on a final class still dispatches, so that the report can name its receiver.
        """
        resolved = self.linker.resolve(ref)
        if resolved is None or resolved.is_static or not self.is_stable(ref.owner):
            return False
        return ref.owner[0] == "[" or bool(resolved.access & (PRIVATE | FINAL))

    def dispatches(self, call: Invocation) -> bool:
        return call.is_virtual and not self.is_fixed(call.ref)

    def bound_body(self, call: Invocation) -> Procedure | None:
        """The target of a call that does not dispatch, if that is certain."""
        ref = call.ref
        if call.opcode == Op.INVOKESPECIAL:
            ref = special_ref(self._hierarchy, call.body.method.owner, ref)
        is_certain = call.opcode != Op.INVOKEDYNAMIC and self.is_stable(ref.owner)
        method = self.linker.resolve(ref) if is_certain else None
        return self.reader.body(method) if method else None

    def possible_bodies(self, call: Invocation) -> tuple[Procedure | None, ...]:
        """The call's targets by class hierarchy analysis."""
        if not self.dispatches(call):
            return (self.bound_body(call),)
        return self.bodies_below(call.ref.owner, call.ref)

    def forwards(self, name: str, ref: MethodRef) -> Lambda | None:
        """The lambda of that class, if the call names the method that the lambda implements."""
        created = self.world.lambdas.get(name)
        is_own = created and created.name == ref.name and ref.descriptor in created.descriptors
        return created if is_own else None

    def _is_stable(self, name: str) -> bool:
        return not any(map(self._classes.is_versioned, self._hierarchy.supertypes(name)))

    def _select(self, name: str, ref: MethodRef) -> MethodInfo | None:
        resolved = self.linker.resolve(ref)
        if resolved is None:
            return None
        if (created := self.world.lambdas.get(name)) is None:
            return self.linker.select(name, resolved)
        # A lambda's class inherits from `Object`, or else the most specific default method.
        inherited = {self.linker.select(each, resolved) for each in (OBJECT, *created.interfaces)}
        methods = [method for method in inherited if method and not method.is_abstract]
        is_subtype = self._hierarchy.is_subtype
        best = (m for m in methods if all(is_subtype(m.owner, other.owner) for other in methods))
        return next(best, None)

    def _body_for(self, name: str, ref: MethodRef) -> Procedure | None:
        if self.forwards(name, ref):
            return self.reader.forwarder(name, signature_of(ref))
        created = self.world.lambdas.get(name)
        is_stable = all(map(self.is_stable, created.interfaces if created else (name,)))
        method = self.select(name, ref) if is_stable else None
        return self.reader.body(method) if method else None

    def _bodies_below(self, type_name: str, ref: MethodRef) -> tuple[Procedure | None, ...]:
        """The targets for any receiver of the type. Abstract classes count, for late subclasses."""
        closed = self.visibility.concrete_classes(type_name)
        names = (type_name, *self.world.subtypes(type_name)) if closed is None else closed
        bodies = [self.body_for(name, ref) for name in names]
        return tuple(dict.fromkeys([*bodies, None] if closed is None else bodies))
