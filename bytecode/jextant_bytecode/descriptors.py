"""Field and method descriptors, such as `[J` and `(ILjava/lang/String;)V`."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

_TYPE = re.compile(r"\[*(?:L[^;]*;|[A-Z])")


@lru_cache(maxsize=1 << 14)
def _types(descriptor: str) -> tuple[str, ...]:
    # A class name may hold a parenthesis, so the list cannot be cut at the first one.
    return tuple(_TYPE.findall(descriptor))


def parameter_types(descriptor: str) -> tuple[str, ...]:
    return _types(descriptor)[:-1]


def return_type(descriptor: str) -> str:
    return _types(descriptor)[-1]


def width(type_: str) -> int:
    """How many slots a value takes in the locals or on the stack."""
    return 0 if type_ == "V" else 2 if type_ in ("J", "D") else 1


def by_slot(types: Sequence[str]) -> dict[int, str]:
    """The types of a method's arguments, by the local that each comes in."""
    return dict(zip(accumulate(map(width, types), initial=0), types, strict=False))


def is_reference(type_: str) -> bool:
    return type_[0] in "L["


def class_of(type_: str) -> str:
    """A reference type as instructions name it: `java/lang/String`, but `[I` for an array."""
    return type_[1:-1] if type_[0] == "L" else type_


def type_of(class_name: str) -> str:
    """The inverse of `class_of`."""
    return class_name if class_name[0] == "[" else f"L{class_name};"
