"""Adds a method's code to the pointer assignment graph. Each SSA value is a variable."""

from functools import cached_property

from jextant_analysis.effects.assignments import Assignments, MethodGraph, Statement, StoreSite
from jextant_analysis.effects.escape import EscapeAnalysis
from jextant_analysis.effects.instructions import NO_EFFECT, Effect, Instructions, unknown
from jextant_analysis.effects.lambdas import add_lambda
from jextant_analysis.effects.values import ALLOCATIONS
from jextant_analysis.java_types import ARRAY_LOADS
from jextant_analysis.program.catalogue import Member
from jextant_analysis.reflection_api import INSTANTIATORS
from jextant_analysis.world.lambdas import lambda_at
from jextant_bytecode.classes import INITIALIZER, MethodInfo
from jextant_bytecode.descriptors import is_reference, parameter_types, return_type
from jextant_bytecode.facts.tables import NONE
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, InvokeDynamic, NewMatrix
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Ssa, Value

_RESULTS = {Op.GETFIELD, Op.GETSTATIC, Op.AALOAD, Op.CHECKCAST}
_RESULTS |= {op for op in Op if Op.INVOKEVIRTUAL <= op <= Op.INVOKEDYNAMIC}
_MOVES = {Op.AALOAD, Op.AASTORE, Op.CHECKCAST, Op.ARETURN, Op.ATHROW}


def read_method(graph: Assignments, method: MethodInfo, ssa: Ssa) -> None:
    _GraphBuilder(graph, method, ssa).run()


class _GraphBuilder:
    def __init__(self, graph: Assignments, method: MethodInfo, ssa: Ssa):
        self._graph, self._builder, self._ssa = graph, graph.builder, ssa
        self._code = Instructions(graph.linkage, method, ssa)
        self._row, self._result = graph.declared.frames[method]
        self._body = graph.bodies[self._row] = MethodGraph()
        self._variables = self._body.variables
        self._phis: list[Phi] = []
        first = self._result + (2 if method.is_static else 1)
        numbers = (n for n, each in enumerate(method.argument_types) if is_reference(each))
        self._parameters = {number: first + place for place, number in enumerate(numbers)}

    def run(self) -> None:
        for position in self._ssa.operands:
            if statement := self._add(position):
                self._body.statements[position] = statement
        for phi in self._phis:
            for each in phi.inputs:
                self._builder.copy(self._variable(each), self._variables[phi])

    def _variable(self, value: Value) -> int:
        """The variable of a reference. Constants and caught exceptions share `outside`."""
        if (found := self._variables.get(value)) is None:
            found = self._variables[value] = self._new_variable(value)
        return found

    def _new_variable(self, value: Value) -> int:
        if isinstance(value, Parameter):
            return self._parameters.get(value.number, NONE)
        op, type_ = self._code.values.op_of(value), self._code.values.type(value)
        if op is Op.ACONST_NULL:
            return NONE
        if type_ and isinstance(value, Result) and op in ALLOCATIONS:
            return self._allocate(value, type_)
        if isinstance(value, Phi):
            self._phis.append(value)
        elif op not in _RESULTS:
            return self._graph.outside
        return self._builder.variable(self._row, type_)

    def _allocate(self, value: Result, type_: str) -> int:
        item = self._ssa.code.items[value.position]
        outer = created = self._graph.allocate(self._row, type_)
        for depth in range(1, item.dimensions if isinstance(item, NewMatrix) else 1):
            inner = self._graph.allocate(self._row, type_[depth:])
            self._builder.element(outer, inner, store=True)
            outer = inner
        return created

    def _add(self, position: int) -> Statement | None:
        item, operands = self._ssa.code.items[position], self._ssa.operands[position]
        effect, op = self._code.effect(position), getattr(item, "op", Op.NOP)
        statement = None if effect is NO_EFFECT else Statement(item, effect)
        if isinstance(item, Invoke):
            statement = self._call(position, item, effect)
        elif isinstance(item, InvokeDynamic):
            self._dynamic(position, item, effect)
        elif isinstance(item, FieldAccess):
            self._access(position, item)
        elif op in _MOVES:
            self._move(position, op)
        elif op in ARRAY_LOADS:
            self._variable(operands[0])
        if statement and (effect.writes or effect.own_writes):
            stores = list(map(StoreSite, effect.writes))
            for at, place in effect.own_writes:
                if (base := self._variable(operands[at])) != NONE:
                    stores.append(StoreSite(place, base, self._is_initial(operands[at], position)))
            return statement._replace(stores=tuple(map(self._graph.store, stores)))
        return statement

    def _is_initial(self, base: Value, position: int) -> bool:
        return self._code.method.name == INITIALIZER and self._escapes.is_local(base, position)

    @cached_property
    def _escapes(self) -> EscapeAnalysis:
        def effect_at(position: int) -> Effect:
            effect = self._code.effect(position)
            return unknown(len(self._ssa.operands[position])) if effect.targets else effect

        return EscapeAnalysis(self._ssa, self._code.values, effect_at)

    def _move(self, position: int, op: Op) -> None:
        operands = self._ssa.operands[position]
        first = self._variable(operands[0])
        if op is Op.AALOAD:
            self._builder.element(first, self._variable(Result(position)), store=False)
        elif op is Op.AASTORE:
            self._builder.element(first, self._variable(operands[2]), store=True)
        elif op is Op.CHECKCAST:
            self._builder.copy(first, self._variable(Result(position)))
        elif op is Op.ARETURN:
            self._builder.copy(first, self._result)
        else:
            self._graph.leak(first)

    def _access(self, position: int, item: FieldAccess) -> None:
        graph, operands = self._graph, self._ssa.operands[position]
        is_store, is_static = item.op in (Op.PUTFIELD, Op.PUTSTATIC), item.op < Op.GETFIELD
        base = NONE if is_static else self._variable(operands[0])
        field = graph.linkage.field(item)
        if field is None:
            # It may be any field, so its object is no longer known to be untouched.
            graph.leak(base)
        if not is_reference(item.descriptor):
            return
        value = self._variable(operands[-1] if is_store else Result(position))
        if field is None or not graph.declared.is_followed(field):
            if is_store:
                graph.leak(value)
            else:
                self._builder.copy(graph.outside, value)
        elif is_static:
            node = graph.declared.static(field)
            self._builder.copy(*((value, node) if is_store else (node, value)))
        else:
            member = Member(NONE, field.owner, field.name, field.descriptor, 0)
            self._builder.access(self._row, member, base, value, store=is_store)

    def _operands(self, position: int, descriptor: str) -> list[int]:
        values, types = self._ssa.operands[position], parameter_types(descriptor)
        are_references = [True] * (len(values) - len(types)) + list(map(is_reference, types))
        pairs = zip(values, are_references, strict=True)
        return [self._variable(value) if is_one else NONE for value, is_one in pairs]

    def _result_of(self, position: int, descriptor: str) -> int:
        return self._variable(Result(position)) if is_reference(return_type(descriptor)) else NONE

    def _call(self, position: int, item: Invoke, effect: Effect) -> Statement:
        graph, operands = self._graph, self._operands(position, item.descriptor)
        result = self._result_of(position, item.descriptor)
        if (item.owner, item.name) in INSTANTIATORS and result != NONE:
            graph.reflected.append(result)
            result = NONE
        entry = graph.linkage.specified(item.ref)
        if entry and entry.copied is not None:
            # The copies are not followed: they leave the world, and come back from outside.
            elements = self._builder.variable(self._row)
            self._builder.element(operands[entry.copied], elements, store=False)
            graph.leak(elements)
            if entry.filled is not None:
                self._builder.element(operands[entry.filled], graph.outside, store=True)
        return graph.call(self._row, item, effect, operands, result)

    def _dynamic(self, position: int, item: InvokeDynamic, effect: Effect) -> None:
        graph, descriptor = self._graph, item.site.descriptor
        operands, created = self._operands(position, descriptor), graph.outside
        if lambda_ := lambda_at(item.site):
            created = add_lambda(graph, self._code.method, lambda_, descriptor, operands)
        elif effect.is_unknown:
            graph.leak(*operands)
        self._builder.copy(created, self._result_of(position, descriptor))
