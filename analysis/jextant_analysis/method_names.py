"""Finds the methods that a user names, in an option or in a line of a world file."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Self

from jextant_analysis.java_types import PRIMITIVE_NAMES
from jextant_bytecode.descriptors import class_of, is_reference, parameter_types
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, binary_name, internal_name

# The class of a lambda has a number in its name, as in `Main$$Lambda$main#2.run`.
_SEPARATOR = re.compile(r"::|#(?![0-9]+\.)")
_NEAREST, _LISTED = 3, 20


@dataclass(frozen=True)
class MethodName:
    """`pkg.Class.name`, `pkg.Class::name` or `pkg.Class#name`, and perhaps a `signature`.

    That is a descriptor, with or without the result, or the parameters as in source code.
    """

    owner: str
    name: str
    signature: str

    @classmethod
    def parse(cls, text: str) -> Self:
        qualified, parenthesis, rest = text.strip().partition("(")
        owner, _, name = _SEPARATOR.sub(".", binary_name(qualified.strip())).rpartition(".")
        # A line of a world file loses the semicolon at its end, so none counts.
        return cls(owner, name, parenthesis + rest.rstrip(";"))

    def admits(self, descriptor: str) -> bool:
        whole, parameters = descriptor.rstrip(";"), descriptor.partition(")")[0] + ")"
        if internal_name(self.signature) in ("", whole, parameters):
            return True
        listing = re.fullmatch(r"\((.+)\)", re.sub(r"\s", "", self.signature).replace("...", "[]"))
        given = listing[1].split(",") if listing else []
        declared = [_source_name(each) for each in parameter_types(descriptor)]
        return 0 < len(given) == len(declared) and all(map(_is_short_for, given, declared))


def methods_named(text: str, methods: Collection[Method]) -> list[Method]:
    """One or more of `methods`. The package may be left out, or the class too."""
    wanted = MethodName.parse(text)
    owners = _classes_named(wanted.owner, {each.class_name for each in methods})
    namesakes = [each for each in methods if each.name == wanted.name]
    overloads = [each for each in namesakes if each.class_name in owners or not wanted.owner]
    if not overloads:
        raise InputError(f"{text}: no such method; {advice(_similar(wanted, methods))}")
    found = [each for each in overloads if wanted.admits(each.descriptor)]
    found = found or [each for each in overloads if each.descriptor.startswith(wanted.signature)]
    if not found:
        listed = [f"{each}{each.descriptor}" for each in overloads]
        raise InputError(f"{text}: no such method; {advice(listed)}")
    return found


def advice(candidates: Sequence[str]) -> str:
    if not candidates:
        return "expected pkg.Class.name"
    more = f", and {len(candidates) - _LISTED} more" if len(candidates) > _LISTED else ""
    return f"the candidates are {', '.join(candidates[:_LISTED])}{more}"


def nearest(wanted: str, names: Collection[str]) -> list[str]:
    """Names that end as `wanted` does, or else those that are spelled most like it."""
    last = wanted.rpartition(".")[2].lower()
    ending = [name for name in names if name.lower().rpartition(".")[2] == last]
    found = get_close_matches(wanted, ending, _NEAREST, cutoff=0)
    found += get_close_matches(wanted, names, _NEAREST, cutoff=0.5)
    return list(dict.fromkeys(found))[:_NEAREST]


def _similar(wanted: MethodName, methods: Collection[Method]) -> list[str]:
    """The methods of that name or of the class that was meant, or else all. The nearest lead."""
    text = f"{wanted.owner}.{wanted.name}".removeprefix(".")
    classes = {each.class_name for each in methods}
    owners = _classes_named(text, classes) or _classes_named(wanted.owner, classes)
    owners = owners or set(nearest(wanted.owner, classes))
    related = [each for each in methods if each.class_name in owners or each.name == wanted.name]
    known = sorted(set(map(str, related or methods)))
    return list(dict.fromkeys(nearest(text, known) + known))


def _classes_named(name: str, classes: set[str]) -> set[str]:
    return {name} & classes or {each for each in classes if _is_short_for(name, each)}


def _is_short_for(given: str, full: str) -> bool:
    """Source code may leave out the package, and joins a nested class to its outer one by a dot."""
    return f".{full}".replace("$", ".").endswith(f".{given}".replace("$", "."))


def _source_name(descriptor: str) -> str:
    element = descriptor.lstrip("[")
    name = binary_name(class_of(element)) if is_reference(element) else PRIMITIVE_NAMES[element]
    return name + "[]" * (len(descriptor) - len(element))
