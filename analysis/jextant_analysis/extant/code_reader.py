"""Turns the facts of a class into statements, when the analysis first needs that class."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from jextant_analysis.extant.statements import (
    CaughtException,
    ClassStatements,
    ElementUse,
    FieldUse,
    Formal,
    Invocation,
    NewObject,
    Procedure,
    Reference,
    Thrown,
    signature_of,
)
from jextant_analysis.reflection_api import LOOKUP, NEW_UPDATER, SEARCHES
from jextant_analysis.world.closed_world import ClosedWorld
from jextant_analysis.world.lambdas import creator_of
from jextant_bytecode import bridge
from jextant_bytecode.classes import ClassInfo, MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.facts.packs import unpack
from jextant_bytecode.facts.tables import JVM, LAMBDA, NONE, Facts, Ints
from jextant_bytecode.ir.opcodes import Op

_REFLECTION = {LOOKUP, NEW_UPDATER, *(key for key, search in SEARCHES.items() if search.is_direct)}
_HANDLE = "java/lang/invoke/MethodHandle"


class CodeReader:
    """Reads no code that may change with the Java release: the JDK's, and versioned classes."""

    def __init__(self, classes: ClassPath, world: ClosedWorld):
        self._classes, self._world = classes, world
        self.code = cache(self._read)

    def body(self, method: MethodInfo) -> Procedure | None:
        """None for a method whose code is not in the closed world."""
        if method not in self._world.methods or not method.code_size:
            return None
        code = self.code(method.owner)
        return code.bodies[method.owner, signature_of(method)] if code else None

    def forwarder(self, lambda_name: str, signature: str) -> Procedure | None:
        code = self.code(creator_of(lambda_name))
        return code.bodies.get((lambda_name, signature)) if code else None

    def _read(self, name: str) -> ClassStatements | None:
        """None for a class that is missing or damaged, or that is not the same on every JDK."""
        classes = self._classes
        info = None if classes.is_jdk(name) or classes.is_versioned(name) else classes.find(name)
        if info is None:
            return None
        facts = unpack(bridge.facts([name], [classes.read(name) or b""]))
        return _Conversion(classes, self._world, info, facts).code() if len(facts.classes) else None


def _rows(*columns: Ints) -> Iterator[tuple[Any, ...]]:
    return zip(*(column.tolist() for column in columns), strict=True)


def _link(variables: Iterable[Reference | None], use: FieldUse | ElementUse | Invocation) -> None:
    for variable in dict.fromkeys(variables):
        if variable:
            variable.uses.append(use)


class _Conversion:
    """`_variables` ends with None, so that the index `NONE` finds that."""

    def __init__(self, classes: ClassPath, world: ClosedWorld, info: ClassInfo, facts: Facts):
        self._classes, self._info, self._facts = classes, info, facts
        self._text = facts.symbols
        self._code = ClassStatements()
        self._forwarders: dict[str, list[Procedure]] = {}
        self._bodies = self._declare(world)
        types = [*facts.symbols, None]
        self._variables = [
            Reference(self._bodies[method], types[type_])
            if self._bodies[method].is_inside
            else None
            for method, type_ in _rows(facts.variables.method, facts.variables.type)
        ] + [None]

    def code(self) -> ClassStatements:
        facts, code = self._facts, self._code
        self._frames()
        self._assignments()
        self._fields()
        self._elements()
        self._calls()
        strings = facts.constants.value[facts.constants.is_class == 0]
        code.names = {self._text[each] for each in strings.tolist()}
        # Native code can reach any member, and a handle constant may stand for a field.
        code.is_reflective |= _HANDLE in self._text or any(
            method.is_native for method in self._info.methods.values()
        )
        return code

    def _declare(self, world: ClosedWorld) -> list[Procedure]:
        facts, text, info = self._facts, self._text, self._info
        creators = dict(
            _rows(facts.allocations.type, facts.variables.method[facts.allocations.variable])
        )
        owners = facts.methods.owner
        bodies: list[Procedure] = []
        for name, access, symbol in _rows(
            facts.classes.name[owners], facts.classes.access[owners], facts.methods.signature
        ):
            method_name, _, descriptor = text[symbol].partition(".")
            if access & LAMBDA:
                method = bodies[creators[name]].method
            else:
                method = info.methods[method_name, descriptor]
            body = Procedure(method, text[symbol], info.source_file, method in world.methods)
            bodies.append(body)
            self._code.bodies[text[name], text[symbol]] = body
            if access & LAMBDA:
                self._forwarders.setdefault(text[name], []).append(body)
        return bodies

    def _frames(self) -> None:
        methods = self._facts.methods
        for body, (frame, arity) in zip(
            self._bodies, _rows(methods.frame, methods.arity), strict=True
        ):
            body.result = self._variables[frame]
            body.parameters = tuple(self._variables[frame + 1 : frame + 2 + arity])
            for number, variable in enumerate(body.parameters):
                if variable:
                    variable.definitions.append(Formal(number))

    def _assignments(self) -> None:
        facts, variables = self._facts, self._variables
        for row, type_ in _rows(facts.allocations.variable, facts.allocations.type):
            if variable := variables[row]:
                allocation = NewObject(variable, self._text[type_])
                variable.definitions.append(allocation)
                for forwarder in self._forwarders.get(allocation.type, ()):
                    forwarder.created = allocation
        for source_row, target_row in _rows(facts.copies.source, facts.copies.target):
            if (source := variables[source_row]) and (target := variables[target_row]):
                target.definitions.append(source)
                source.uses.append(target)

    def _fields(self) -> None:
        table, text, variables = self._facts.accesses, self._text, self._variables
        for method, is_store, base, row, owner, signature in _rows(*table.columns):
            value = variables[row]
            if text[owner] == JVM:
                if value and is_store:
                    value.uses.append(Thrown())
                elif value:
                    value.definitions.append(CaughtException())
            elif row != NONE:
                body, names = self._bodies[method], (text[owner], text[signature])
                use = FieldUse(body, bool(is_store), variables[base], value, *names)
                self._code.fields.setdefault(use.signature, []).append(use)
                self._attach(use)

    def _elements(self) -> None:
        table, variables = self._facts.elements, self._variables
        for is_store, array_row, value_row in _rows(table.is_store, table.array, table.value):
            if (array := variables[array_row]) and (value := variables[value_row]):
                use = ElementUse(bool(is_store), array, value)
                self._code.element_stores += [use] if is_store else []
                self._attach(use)

    def _attach(self, use: FieldUse | ElementUse) -> None:
        if use.is_store:
            _link((use.base, use.value), use)
        elif use.value:
            use.value.definitions.append(use)

    def _calls(self) -> None:
        table, text, variables = self._facts.calls, self._text, self._variables
        arguments = [variables[row] for row in self._facts.arguments.variable.tolist()]

        @cache
        def ref_of(owner: int, signature: int) -> MethodRef:
            ref = MethodRef(text[owner], *text[signature].split(".", 1))
            self._code.is_reflective |= (ref.owner, ref.name) in _REFLECTION
            return ref

        for row in _rows(*table.columns):
            method, index, line, shown, opcode, owner, signature, this, result, first, arity = row
            body, ref = self._bodies[method], ref_of(owner, signature)
            if opcode == Op.INVOKEDYNAMIC:
                # The bootstrap method is given a lookup with the class's own rights.
                body.is_opaque = self._code.is_reflective = True
            if body.is_inside or not self._classes.is_jdk(ref.owner):
                operands = (variables[this], *arguments[first : first + arity])
                known_line = None if line == NONE else line
                call = Invocation(body, known_line, opcode, ref, operands, variables[result])
                self._code.calls.setdefault(text[signature], []).append(call)
                _link(operands, call)
                if call.result:
                    call.result.definitions.append(call)
                if body.is_inside and shown == signature:
                    body.calls[index] = call
