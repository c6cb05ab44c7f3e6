"""Says why a modification set is incomplete, by naming the nearest unknown code behind it."""

from functools import cache

from scipy.sparse.csgraph import dijkstra

from jextant_analysis.effects.assignments import Statement
from jextant_analysis.effects.modifications import UNKNOWN_CODE, Modifications
from jextant_analysis.effects.world import InternalWorld
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, InvokeDynamic
from jextant_bytecode.names import binary_name


class Causes:
    def __init__(self, world: InternalWorld, modifications: Modifications):
        self._world, self._modifications, self._parts = world, modifications, modifications.parts
        self._linkage, self._classes = world.linkage, world.linkage.classes
        starts = [node for node, own in enumerate(modifications.calls.own) if own & UNKNOWN_CODE]
        self._distances, _, self._nearest = dijkstra(
            modifications.calls.edges.T.tocsr(),
            indices=starts,
            unweighted=True,
            min_only=True,
            return_predecessors=True,
        )
        self._in_method = cache(self._first_in)

    def of(self, statement: Statement, host: MethodInfo) -> str | None:
        """A noun phrase, or None if the set is complete."""
        own, nodes = self._parts(statement)
        if own & UNKNOWN_CODE:
            return self._described(statement)
        if nodes := [node for node in nodes if self._nearest[node] >= 0]:
            return self._in_method(int(self._nearest[min(nodes, key=self._distances.__getitem__)]))
        name = self._modifications.unknown_initializer(statement, host)
        return name and f"unknown code to initialize {binary_name(name)}"

    def _first_in(self, row: int) -> str:
        statements = self._world.graph.bodies[row].statements.values()
        return self._described(next(s for s in statements if self._parts(s)[0] & UNKNOWN_CODE))

    def _described(self, statement: Statement) -> str:
        item = statement.instruction
        if isinstance(item, Invoke):
            return self._callee(item)
        if isinstance(item, FieldAccess):
            return f"the unknown class of the field {binary_name(item.owner)}.{item.name}"
        if isinstance(item, InvokeDynamic):
            return f"what {binary_name(item.site.bootstrap.owner)} links to {item.site.name}"
        return "the code behind a dynamic constant"

    def _callee(self, call: Invoke) -> str:
        method = self._linkage.linker.resolve(call.ref)
        if method is None:
            return f"the missing method {binary_name(call.owner)}.{call.name}"
        if method.is_abstract:
            return f"an unknown implementation of {method.id}"
        if self._classes.is_jdk(method.owner):
            return f"the JDK's {method.id}"
        if method.is_native:
            return f"the native method {method.id}"
        if not self._classes.is_input(method.owner):
            return f"the library's {method.id}"
        if not self._world.graph.body_of(method):
            return f"{method.id}, whose code is not read"
        return f"an unknown override of {method.id}"
