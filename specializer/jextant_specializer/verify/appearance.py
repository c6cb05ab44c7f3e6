"""A rewritten class must look as the original does to reflection, scanners and debuggers."""

from collections.abc import Iterator
from itertools import takewhile

from jextant_bytecode.classes import PRIVATE, STATIC, SYNTHETIC, ClassInfo, MethodInfo
from jextant_bytecode.descriptors import width
from jextant_bytecode.ir.instructions import Code, Line, Marker
from jextant_specializer.names import PREFIX

_HIDDEN = PRIVATE | SYNTHETIC


def member_faults(old: ClassInfo, new: ClassInfo, *, whole_program: bool) -> Iterator[str]:
    """A whole program may gain clones that others call, and instance methods in interfaces."""
    if _declarations(old) != _declarations(new):
        yield "its declarations have changed"
    for field in new.fields:
        is_hidden = field.access & (_HIDDEN | STATIC) == _HIDDEN | STATIC
        if field.name.startswith(PREFIX) and field not in old.fields and not is_hidden:
            yield f"the added field {field.name} is not private, static and synthetic"
    wanted = SYNTHETIC if whole_program else _HIDDEN | STATIC * new.is_interface
    for key, method in new.methods.items():
        if key not in old.methods and (method.access & wanted != wanted or method.is_annotated):
            yield f"the added method {method.name} is not hidden"


def _declarations(info: ClassInfo) -> object:
    return (
        (info.access, info.version, info.superclass, info.interfaces, info.is_annotated),
        [field for field in info.fields if not field.name.startswith(PREFIX)],
        [
            (key, method.access, method.is_annotated)
            for key, method in info.methods.items()
            if not method.name.startswith(PREFIX)
        ],
    )


def debug_faults(method: MethodInfo, old: Code, new: Code) -> Iterator[str]:
    at_entry, new_entry, new_end = _markers(old, 1), _markers(new, 1), _markers(new, -1)
    slots = sum(map(width, method.argument_types))
    for each in (v for v in old.variables if v.slot < slots and v.start in at_entry):
        key = (each.slot, each.name, each.descriptor)
        own = [v for v in new.variables if (v.slot, v.name, v.descriptor) == key]
        if [(v.start in new_entry, v.end in new_end) for v in own] != [(True, True)]:
            yield f"the parameter {each.name} has lost its entry in the local variable table"
    if not _lines(new) <= _lines(old):
        yield "it has a line that the original lacks"


def first_line_faults(old: Code, new: Code) -> Iterator[str]:
    if old.line_at(0) is not None and old.line_at(0) != new.line_at(0):
        yield "it begins on another line"


def _markers(code: Code, step: int) -> set[Marker]:
    """Those before the first instruction, or with a step of -1 after the last."""
    found = takewhile(lambda item: isinstance(item, Marker), code.items[::step])
    return {item for item in found if isinstance(item, Marker)}


def _lines(code: Code) -> set[Line]:
    return {item for item in code.items if isinstance(item, Line)}
