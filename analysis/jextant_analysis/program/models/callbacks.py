"""Calls that come from outside the bytecode: from the JVM, native code and missing classes."""

from collections.abc import Iterator

import numpy as np

from jextant_analysis.program.builder import Builder, reference_parameters
from jextant_analysis.program.catalogue import CallOrigin, Member
from jextant_bytecode.classes import (
    ABSTRACT,
    CONSTRUCTOR,
    INTERFACE,
    NATIVE,
    OBJECT,
    PROTECTED,
    PUBLIC,
    STATIC,
)
from jextant_bytecode.descriptors import class_of, is_reference, return_type
from jextant_bytecode.facts.tables import LAMBDA, NONE, Provenance


def add_main(builder: Builder, main_class: str, main: Member) -> None:
    root, place = builder.root, CallOrigin(builder.root)
    builder.initialize(root, main_class)
    arguments = builder.allocate(root, "[Ljava/lang/String;")
    builder.element(arguments, builder.allocate(root, "java/lang/String"), store=True)
    receiver = NONE
    if not main.access & STATIC:
        constructor = builder.catalogue.find_method(main_class, CONSTRUCTOR, "()V")
        if constructor:
            receiver = builder.call_indirectly(place, constructor, NONE, NONE)
    builder.call(place, main, receiver, [arguments][: len(reference_parameters(main.descriptor))])


def add_callbacks(builder: Builder) -> None:
    _add_finalizers(builder)
    _add_natives(builder)
    _add_subclasses_of_missing_classes(builder)
    _add_arguments_of_missing_code(builder)


def _add_finalizers(builder: Builder) -> None:
    catalogue, methods = builder.catalogue, builder.catalogue.facts.methods
    named = methods.signature == builder.symbol("finalize.()V")
    for row in np.flatnonzero(named & catalogue.loaded[methods.owner]).tolist():
        finalizer = catalogue.method(row)
        if finalizer.owner != OBJECT:
            for method, instance in _instances(builder, finalizer.owner):
                builder.call(CallOrigin(method), finalizer, instance)


def _add_natives(builder: Builder) -> None:
    catalogue, methods = builder.catalogue, builder.catalogue.facts.methods
    is_native = methods.access & NATIVE != 0
    for row in np.flatnonzero(is_native & catalogue.loaded[methods.owner]).tolist():
        descriptor, frame = catalogue.method(row).descriptor, int(methods.frame[row])
        if catalogue.in_jdk(row):
            builder.copy(_new_object(builder, row, return_type(descriptor)), frame)
            continue
        if is_reference(return_type(descriptor)):
            builder.unknowns.append(frame)
        for place, type_ in enumerate(reference_parameters(descriptor)):
            _call_through_interface(builder, row, frame + 2 + place, type_)


def _new_object(builder: Builder, method: int, type_: str) -> int:
    if type_[0] == "[":
        array = builder.allocate(method, type_)
        builder.element(array, _new_object(builder, method, type_[1:]), store=True)
        return array
    name = class_of(type_)
    if not is_reference(type_) or name == OBJECT or builder.catalogue.access(name) & ABSTRACT:
        return NONE
    return builder.allocate(method, name)


def _add_subclasses_of_missing_classes(builder: Builder) -> None:
    """Missing code may call any public or protected method of a class with a missing supertype."""
    catalogue = builder.catalogue
    outside = catalogue.loaded & (catalogue.facts.classes.origin != Provenance.JDK)
    for name in map(catalogue.name, np.flatnonzero(outside).tolist()):
        if not catalogue.is_complete(name):
            offered = [
                each
                for each in catalogue.methods(name)
                if each.access & (PUBLIC | PROTECTED) and not each.access & (STATIC | ABSTRACT)
                if each.name != CONSTRUCTOR
            ]
            for method, instance in _instances(builder, name):
                for callee in offered:
                    _call_with_unknowns(builder, method, callee, instance)


def _add_arguments_of_missing_code(builder: Builder) -> None:
    catalogue, calls = builder.catalogue, builder.catalogue.facts.calls
    text = catalogue.facts.symbols
    owners = [
        owner
        for owner in np.unique(calls.owner).tolist()
        if text[owner][0] != "[" and not catalogue.is_complete(text[owner])
    ]
    for call in map(catalogue.call, np.flatnonzero(np.isin(calls.owner, owners)).tolist()):
        known = catalogue.find_method(call.owner, call.name, call.descriptor)
        if known is None and not catalogue.in_jdk(call.place.method):
            types = reference_parameters(call.descriptor)
            for argument, type_ in zip(call.arguments, types, strict=False):
                _call_through_interface(builder, call.place.method, argument, type_)


def _call_through_interface(builder: Builder, method: int, receiver: int, type_: str) -> None:
    catalogue = builder.catalogue
    if receiver != NONE and catalogue.access(type_) & INTERFACE:
        for each in catalogue.supertypes(type_):
            for callee in catalogue.methods(each):
                if callee.access & ABSTRACT:
                    _call_with_unknowns(builder, method, callee, receiver)


def _call_with_unknowns(builder: Builder, method: int, callee: Member, receiver: int) -> None:
    arguments = [builder.unknown(method, each) for each in reference_parameters(callee.descriptor)]
    builder.call(CallOrigin(method), callee, receiver, arguments)


def _instances(builder: Builder, name: str) -> Iterator[tuple[int, int]]:
    """A method and a variable that each object of the class passes through when it is new."""
    catalogue, facts = builder.catalogue, builder.catalogue.facts
    if catalogue.access(name) & LAMBDA:
        for variable in facts.allocations.variable[facts.allocations.type == builder.symbol(name)]:
            yield int(facts.variables.method[variable]), int(variable)
    for each in catalogue.methods(name):
        if each.name == CONSTRUCTOR:
            yield each.row, int(facts.methods.frame[each.row]) + 1
