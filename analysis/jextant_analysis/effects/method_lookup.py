"""Finds the one method that a user names."""

import re
from collections.abc import Sequence

from jextant_analysis.program.loader import nearest
from jextant_analysis.world.listed import Finder
from jextant_analysis.world.selection import can_run
from jextant_bytecode.classes import SYNTHETIC, ClassInfo, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import binary_name

_SHOWN = 20


def method_named(classes: ClassPath, wanted: str) -> MethodInfo:
    """`pkg.Class.name`, with parameters as in a world file if it is overloaded.

    The package may be left out, or the class too, as long as only one method fits.
    """
    qualified, parenthesis, rest = wanted.partition("(")
    owner, _, name = re.sub("::|#", ".", binary_name(qualified.strip())).rpartition(".")
    owners = _classes_named(classes, owner) if owner else classes.input_classes
    named = [each for info in owners for each in info.methods.values() if each.name == name]
    if not named:
        raise InputError(f"{wanted}: no such method; {_advice(classes, owner, name)}")
    fitting = list(filter(can_run, named))
    if not fitting:
        raise InputError(f"{wanted}: is abstract; {_advice(classes, '', name)}")
    if parenthesis:
        match, signature = Finder(classes, ()).match, parenthesis + rest.strip().rstrip(";")
        fitting = [each for each in fitting if each in match(f"{each.id}{signature}").methods]
    # A bridge is no overload to the user.
    fitting = [each for each in fitting if not each.access & SYNTHETIC] or fitting
    if len(fitting) != 1:
        problem = "is ambiguous" if fitting else "no such method"
        listed = [f"{each.id}{each.descriptor}" for each in fitting or named]
        raise InputError(f"{wanted}: {problem}; {_candidates(listed)}")
    return fitting[0]


def _classes_named(classes: ClassPath, name: str) -> list[ClassInfo]:
    exact = [info for info in classes.input_classes if binary_name(info.name) == name]
    ending = f".{name}".replace("$", ".")
    return exact or [
        info
        for info in classes.input_classes
        if f".{binary_name(info.name)}".replace("$", ".").endswith(ending)
    ]


def _advice(classes: ClassPath, owner: str, name: str) -> str:
    """The methods of the class that was meant, those spelled most alike first, or else others."""
    wanted = f"{owner}.{name}" if owner else name
    owners = _classes_named(classes, wanted) or _classes_named(classes, owner or wanted)
    if not owners and owner:
        close = nearest(owner, [binary_name(info.name) for info in classes.input_classes])
        owners = [info for each in close for info in _classes_named(classes, each)]
    known = sorted({str(each.id) for each in _methods(owners)})
    namesakes = [str(each.id) for each in _methods(classes.input_classes) if each.name == name]
    found = [*nearest(wanted, known), *namesakes, *known]
    if not found:
        every = sorted({str(each.id) for each in _methods(classes.input_classes)})
        found = nearest(wanted, every) or every
    return _candidates(list(dict.fromkeys(found))) if found else "expected pkg.Class.name"


def _methods(owners: Sequence[ClassInfo]) -> list[MethodInfo]:
    return [each for info in owners for each in info.methods.values() if can_run(each)]


def _candidates(names: Sequence[str]) -> str:
    more = f", and {len(names) - _SHOWN} more" if len(names) > _SHOWN else ""
    return f"the candidates are {', '.join(names[:_SHOWN])}{more}"
