"""Keeps the names of a method's parameters where frameworks look for them."""

from dataclasses import replace
from itertools import islice, takewhile

from jextant_bytecode.descriptors import width
from jextant_bytecode.ir.body import Body, MethodBody
from jextant_bytecode.ir.instructions import Code, Marker, unused_labels


def with_parameter_names(body: Body, original: Code) -> MethodBody:
    """Each parameter gets one entry in the local variable table, from offset 0 to the end."""
    at_entry = set(takewhile(lambda item: isinstance(item, Marker), original.items))
    code, slots = body.code, sum(map(width, body.argument_types))
    parameters = [v for v in original.variables if v.slot < slots and v.start in at_entry]
    if not parameters:
        return body
    start, end = islice(unused_labels(code.items), 2)
    whole = [replace(each, start=start, end=end) for each in parameters]
    others = [each for each in code.variables if replace(each, start=start, end=end) not in whole]
    code = replace(code, items=(start, *code.items, end), variables=(*whole, *others))
    return MethodBody(body.access, body.name, body.descriptor, code)
