"""Reflection and method handles, where their names are constants or a profile has seen them."""

from jextant_analysis.program.builder import Builder
from jextant_analysis.program.catalogue import CallFact, CallOrigin, Member
from jextant_analysis.program.models.constants import ConstantTracer
from jextant_bytecode.classes import ABSTRACT, CONSTRUCTOR, ENUM
from jextant_bytecode.facts.tables import NONE

_CLASS = "java/lang/Class"
_FIELD = "java/lang/reflect/Field"
_LOOKUP = "java/lang/invoke/MethodHandles$Lookup"

# What `Field.set` stores in a field that is not known.
REFLECTED = "reflected"


def add_reflection(builder: Builder, constants: ConstantTracer) -> None:
    calls_of = builder.catalogue.calls_of
    for call in calls_of(_CLASS, "forName"):
        names = constants.looked_up(call)
        for name in names or ():
            builder.initialize(call.place.method, name)
        if names is None:
            builder.opaque.append(call.row)
    for call in calls_of(_CLASS, "newInstance"):
        members = constants.named(call.receiver, None)
        _invoke_all(builder, call, members and [m for m in members if m.descriptor == "()V"])
    for owner, name in (("Constructor", "newInstance"), ("Method", "invoke")):
        for call in calls_of(f"java/lang/reflect/{owner}", name):
            _invoke_all(builder, call, constants.members(call.receiver))
    _add_fields(builder, constants)
    _add_handles(builder, constants)
    _add_enums(builder)


def invoke(builder: Builder, call: CallFact, callee: Member) -> None:
    """Makes a call of `newInstance` or `invoke` run the callee."""
    if callee.name == CONSTRUCTOR and builder.catalogue.access(callee.owner) & ABSTRACT:
        return
    given = builder.variable(call.place.method)
    if call.arguments:
        builder.element(call.arguments[-1], given, store=False)
    receiver = call.arguments[0] if call.name == "invoke" else NONE
    builder.copy(builder.call_indirectly(call.place, callee, receiver, given), call.result)


def take_handle(builder: Builder, method: int, callee: Member) -> None:
    """The callee may be called with whatever any handle is called with."""
    given = builder.load_cell(method, "handles")
    result = builder.call_indirectly(CallOrigin(method), callee, given, given)
    builder.access_cell(method, "handles", result, store=True)


def _invoke_all(builder: Builder, call: CallFact, callees: list[Member] | None) -> None:
    builder.detached.append(call.row)
    if callees is None:
        builder.give_up(call)
    for callee in callees or ():
        invoke(builder, call, callee)


def _add_fields(builder: Builder, constants: ConstantTracer) -> None:
    for name in ("get", "set"):
        for call in builder.catalogue.calls_of(_FIELD, name):
            method, store = call.place.method, name == "set"
            value = call.arguments[1] if store else call.result
            builder.detached.append(call.row)
            fields = constants.members(call.receiver)
            for field in fields or ():
                builder.access(method, field, call.arguments[0], value, store=store)
            if fields is None and not builder.catalogue.in_jdk(method):
                if store:
                    builder.access_cell(method, REFLECTED, value, store=True)
                else:
                    builder.unknowns.append(value)


def _add_handles(builder: Builder, constants: ConstantTracer) -> None:
    catalogue = builder.catalogue
    finders = ("findVirtual", "findStatic", "findSpecial", "findConstructor")
    for name in (*finders, "unreflect", "unreflectSpecial", "unreflectConstructor"):
        for call in catalogue.calls_of(_LOOKUP, name):
            if catalogue.in_jdk(call.place.method):
                continue
            if name in finders:
                named = None if name == "findConstructor" else call.arguments[1]
                callees = constants.named(call.arguments[0], named)
            else:
                callees = constants.members(call.arguments[0])
            for callee in callees or ():
                take_handle(builder, call.place.method, callee)


def _add_enums(builder: Builder) -> None:
    """`EnumSet`, `EnumMap` and `valueOf` call `values` by reflection, given the class."""
    catalogue, facts = builder.catalogue, builder.catalogue.facts
    literals = facts.constants.where(facts.constants.is_class == 1)
    methods = facts.variables.method[literals.variable].tolist()
    for method, value in zip(methods, literals.value.tolist(), strict=True):
        name = facts.symbols[value]
        is_enum = catalogue.access(name) & ENUM
        if is_enum and (values := catalogue.find_method(name, "values", f"()[L{name};")):
            builder.call(CallOrigin(method), values)
