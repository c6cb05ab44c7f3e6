"""Adds classes, methods and statements to a program's facts."""

from collections.abc import Sequence
from dataclasses import replace

from jextant_analysis.program.catalogue import CallFact, CallOrigin, Catalogue, Member
from jextant_bytecode.classes import CONSTRUCTOR, FINAL, OBJECT, PRIVATE, PUBLIC, STATIC
from jextant_bytecode.descriptors import class_of, is_reference, parameter_types, return_type
from jextant_bytecode.facts.tables import JVM, NONE, TABLES, Facts, Provenance
from jextant_bytecode.ir.opcodes import Op

_BOXES = dict(
    zip("ZCBSIFJD", "Boolean Character Byte Short Integer Float Long Double".split(), strict=True)  # noqa: SIM905
)


def reference_parameters(descriptor: str) -> list[str]:
    return [class_of(each) for each in parameter_types(descriptor) if is_reference(each)]


class Builder:
    """The class `JVM` holds `root`, where execution starts, and the *cells*: static fields through
    which models pass objects to each other. Its method `elsewhere` stands for missing code.

    `unknowns` are variables that may hold objects of unknown classes. The calls in `opaque` may
    run unknown code, and those in `detached` pass on neither their arguments nor their result.
    """

    def __init__(self, catalogue: Catalogue):
        self.catalogue = catalogue
        self._facts = catalogue.facts
        self._ids = {text: place for place, text in enumerate(self._facts.symbols)}
        self._rows: dict[str, list[tuple[int, ...]]] = {name: [] for name in TABLES}
        self._sizes = {name: len(getattr(self._facts, name)) for name in TABLES}
        self._cells: dict[str, int] = {}
        self.unknowns: list[int] = []
        self.opaque: list[int] = []
        self.detached: list[int] = []
        self._jvm = self.declare_class(JVM, OBJECT, (), Provenance.JDK)
        self.root, _ = self.declare_method(self._jvm, "start", "()V")
        self.elsewhere, result = self.declare_method(self._jvm, "elsewhere", "()V")
        self.unknowns.append(result)
        self.thrown = self.cell("thrown", "java/lang/Throwable")

    def _add(self, table: str, *row: int) -> int:
        rows = self._rows[table]
        rows.append(row)
        return self._sizes[table] + len(rows) - 1

    def symbol(self, text: str | None) -> int:
        return NONE if text is None else self._ids.setdefault(text, len(self._ids))

    def finish(self) -> Facts:
        tables = {
            name: table.joined([getattr(self._facts, name), table.of_rows(self._rows[name])])
            for name, table in TABLES.items()
            if self._rows[name]
        }
        return replace(self._facts, symbols=list(self._ids), **tables)

    def declare_class(
        self,
        name: str,
        superclass: str | None,
        interfaces: Sequence[str],
        origin: Provenance,
        access: int = FINAL,
    ) -> int:
        row = self._add("classes", self.symbol(name), self.symbol(superclass), access, NONE, origin)
        for each in interfaces:
            self._add("interfaces", row, self.symbol(each))
        return row

    def declare_field(self, owner: int, name: str, descriptor: str, access: int) -> int:
        names = map(self.symbol, (f"{name}.{descriptor}", class_of(descriptor)))
        return self._add("fields", owner, *names, access)

    def declare_method(
        self, owner: int, name: str, descriptor: str, access: int = PUBLIC, this: str | None = None
    ) -> tuple[int, int]:
        """Returns the method and its frame. `this` is the type of its receiver."""
        method = self._sizes["methods"] + len(self._rows["methods"])
        result, parameters = return_type(descriptor), reference_parameters(descriptor)
        frame = self.variable(method, class_of(result) if is_reference(result) else None)
        for each in (this, *parameters):
            self.variable(method, each)
        signature = self.symbol(f"{name}.{descriptor}")
        return self._add("methods", owner, signature, access, frame, len(parameters)), frame

    def cell(self, name: str, type_: str = OBJECT) -> int:
        """The row of the field."""
        if name not in self._cells:
            self._cells[name] = self.declare_field(self._jvm, name, f"L{type_};", STATIC)
        return self._cells[name]

    def variable(self, method: int, type_: str | None = None) -> int:
        return self._add("variables", method, self.symbol(type_), self.symbol(type_))

    def allocate(self, method: int, type_: str) -> int:
        variable = self.variable(method, type_)
        self._add("allocations", variable, self.symbol(type_))
        return variable

    def unknown(self, method: int, type_: str | None = None) -> int:
        self.unknowns.append(self.variable(method, type_))
        return self.unknowns[-1]

    def copy(self, source: int, target: int) -> None:
        if NONE not in (source, target):
            self._add("copies", source, target)

    def element(self, array: int, value: int, *, store: bool) -> None:
        if NONE not in (array, value):
            self._add("elements", store, array, value)

    def access(self, method: int, field: Member, base: int, value: int, *, store: bool) -> None:
        is_static = field.access & STATIC
        if value != NONE and (is_static or base != NONE):
            names = map(self.symbol, (field.owner, f"{field.name}.{field.descriptor}"))
            self._add("accesses", method, store, NONE if is_static else base, value, *names)

    def access_cell(self, method: int, name: str, value: int, *, store: bool) -> None:
        signature = self._rows["fields"][self.cell(name) - self._sizes["fields"]][1]
        if value != NONE:
            self._add("accesses", method, store, NONE, value, self.symbol(JVM), signature)

    def load_cell(self, method: int, name: str) -> int:
        value = self.variable(method)
        self.access_cell(method, name, value, store=False)
        return value

    def initialize(self, method: int, name: str) -> None:
        """Makes the method initialize the class, by an access that names no field."""
        self._add("accesses", method, False, NONE, NONE, self.symbol(name), NONE)

    def call(
        self,
        place: CallOrigin,
        callee: Member,
        receiver: int = NONE,
        arguments: Sequence[int] = (),
        result: int = NONE,
    ) -> int:
        """Dispatches as an instruction would. Arguments that are left out are null."""
        opcode = Op.INVOKEVIRTUAL
        if callee.access & STATIC:
            opcode, receiver = Op.INVOKESTATIC, NONE
        elif callee.name == CONSTRUCTOR or callee.access & PRIVATE:
            opcode = Op.INVOKESPECIAL
        first = self._sizes["arguments"] + len(self._rows["arguments"])
        for argument in arguments:
            self._add("arguments", argument)
        site = (place.method, place.index, place.line, place.shown)
        names = map(self.symbol, (callee.owner, f"{callee.name}.{callee.descriptor}"))
        return self._add("calls", *site, opcode, *names, receiver, result, first, len(arguments))

    def call_indirectly(self, place: CallOrigin, callee: Member, receiver: int, given: int) -> int:
        """Calls as reflection does: any of `given` may be any argument, a constructor gets a new
        object, and a primitive result is boxed. Returns the variable of the result."""
        arguments = [given] * len(reference_parameters(callee.descriptor))
        returned = return_type(callee.descriptor)
        if callee.name == CONSTRUCTOR:
            created = self.allocate(place.method, callee.owner)
            self.call(place, callee, created, arguments)
            return created
        result = self.variable(place.method, class_of(returned)) if is_reference(returned) else NONE
        self.call(place, callee, receiver, arguments, result)
        box = _BOXES.get(returned)
        return self.allocate(place.method, f"java/lang/{box}") if box else result

    def give_up(self, call: CallFact) -> None:
        """Marks a call that may run unknown code and return an unknown object. Inside the JDK the
        object is ignored, since every program can reach such calls and few make them."""
        self.opaque.append(call.row)
        if call.result != NONE and not self.catalogue.in_jdk(call.place.method):
            self.unknowns.append(call.result)
