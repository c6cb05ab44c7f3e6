"""Undoes a shift in the compiler's numbering, to give methods their earlier names and hashes."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from jextant_bytecode import bridge
from jextant_bytecode.classes import ClassInfo, MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.instructions import FieldAccess, Invoke
from jextant_bytecode.names import Method

# A method as a profile has it: its name and its code hash.
Version = tuple[Method, int]

LAMBDA_BODY = re.compile(r"(lambda\$(?:.*\$)?)([0-9]{1,9})")
ANONYMOUS = re.compile(r"(.+)\$([0-9]{1,9})")

_FARTHEST = 8
_POOL_START = 10
_UTF8, _LONG, _DOUBLE = 1, 5, 6
# The length of each other kind of constant after its tag, where that is not 4.
_LENGTHS = {_LONG: 8, _DOUBLE: 8, 7: 2, 8: 2, 15: 3, 16: 2, 19: 2, 20: 2}


@dataclass(frozen=True, slots=True)
class Shift:
    """By how much the numbers of lambda bodies and of anonymous classes have grown.

    Those that one method makes are numbered in a row, so they all move by the same amount.
    """

    lambdas: int = 0
    classes: int = 0


def lambda_bodies(method: MethodInfo) -> set[str]:
    """The names of the bodies of the lambdas that a method makes."""
    own = (ref.name for ref in map(MethodRef.parse, method.handled) if ref.owner == method.owner)
    return set(filter(LAMBDA_BODY.fullmatch, own))


class Renumbering:
    """`former` has the old names of the class and of the anonymous classes around it."""

    def __init__(self, classes: ClassPath, info: ClassInfo, former: Mapping[str, str]):
        self.info = info
        self.former = former
        self._classes = classes
        self._views: dict[Shift, dict[MethodInfo, MethodInfo]] = {}
        if all(new == old for new, old in former.items()):
            self._views[Shift()] = {method: method for method in info.methods.values()}
        outermost = re.escape(min(former, key=len))
        self._nested = re.compile(rf"(?<![^L]){outermost}(?:\$[0-9]{{1,9}})+(?!\w)")

    def shift_from(self, old: Version, method: MethodInfo) -> Shift | None:
        """The smallest shift that explains all of the difference between the two, if any does."""
        for shift in self._shifts(method):
            before = self.undone(shift).get(method)
            if before and (before.descriptor, before.code_hash) == (old[0].descriptor, old[1]):
                return shift
        return None

    def _shifts(self, method: MethodInfo) -> Iterator[Shift]:
        """The shifts that could affect the method, smallest first. Each rereads the class."""
        yield Shift()
        steps = range(-_FARTHEST, _FARTHEST + 1)
        lambdas = steps if lambda_bodies(method) else [0]
        classes = steps if self._uses_anonymous_class(method) else [0]
        for pair in sorted(product(lambdas, classes), key=lambda pair: sum(map(abs, pair))):
            if 0 < sum(map(abs, pair)) <= _FARTHEST:
                yield Shift(*pair)

    def _uses_anonymous_class(self, method: MethodInfo) -> bool:
        """Fields count too: javac keeps the table of a switch on an enum in such a class."""
        if not method.code_size or not self._classes.is_input(f"{method.owner}$1"):
            return False
        code = self._classes.code(method).instructions()
        owners = {each.owner for each in code if isinstance(each, FieldAccess | Invoke)}
        return any(found and found[1] == method.owner for found in map(ANONYMOUS.fullmatch, owners))

    def undone(self, shift: Shift) -> Mapping[MethodInfo, MethodInfo]:
        """Each method, and what it is with the shift taken back."""
        if shift not in self._views:
            content = self._classes.read(self.info.name) or b""
            (old,) = bridge.describe([_renamed(content, lambda text: self.old_name(text, shift))])
            methods = self.info.methods.values()
            self._views[shift] = {}
            # An obfuscator's names may collide once they are shifted.
            if isinstance(old, ClassInfo) and len(old.methods) == len(methods):
                self._views[shift] = dict(zip(methods, old.methods.values(), strict=True))
        return self._views[shift]

    def old_name(self, text: str, shift: Shift) -> str:
        """`text` is the name of a method or class, or a descriptor."""
        if body := LAMBDA_BODY.fullmatch(text):
            return f"{body[1]}{int(body[2]) - shift.lambdas}"
        return self._nested.sub(lambda found: self._old_class(found[0], shift), text)

    def _old_class(self, name: str, shift: Shift) -> str:
        host, _, number = name.rpartition("$")
        if host == self.info.name:
            return f"{self.former[host]}${int(number) - shift.classes}"
        return self.former.get(name, name)


def _renamed(content: bytes, rename: Callable[[str], str]) -> bytes:
    """Rewrites the strings of a valid class file's constant pool. No offsets need adjusting."""
    parts, start = [content[:_POOL_START]], _POOL_START
    left = int.from_bytes(content[_POOL_START - 2 : _POOL_START]) - 1
    while left > 0:
        tag = content[start]
        if tag == _UTF8:
            end = start + 3 + int.from_bytes(content[start + 1 : start + 3])
            parts.append(_renamed_text(content[start:end], rename))
        else:
            end = start + 1 + _LENGTHS.get(tag, 4)
            parts.append(content[start:end])
        start, left = end, left - (2 if tag in (_LONG, _DOUBLE) else 1)
    return b"".join(parts) + content[start:]


def _renamed_text(constant: bytes, rename: Callable[[str], str]) -> bytes:
    if b"$" not in constant:
        return constant
    text = rename(constant[3:].decode(errors="surrogateescape")).encode(errors="surrogateescape")
    return constant[:1] + len(text).to_bytes(2) + text if len(text) <= 0xFFFF else constant
