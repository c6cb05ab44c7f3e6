"""Writes fast paths, and the helper that recognises their classes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from jextant_bytecode.classes import OBJECT
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import (
    GET_CLASS,
    Code,
    FieldAccess,
    Invoke,
    Item,
    Jump,
    Label,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.jdk_methods import STRING
from jextant_bytecode.names import internal_name
from jextant_specializer.passes.type_check_fast_path.plan import FastPath, KnownClass
from jextant_specializer.transforms.class_tests.helpers import (
    ARGUMENT,
    Expected,
    LazyTest,
    string_constant,
    write_of,
)
from jextant_specializer.transforms.class_tests.members import Members
from jextant_specializer.transforms.scratch import Scratch

_COMPARE = Invoke(Op.INVOKEVIRTUAL, "java/lang/String", "compareTo", f"({STRING})I")
_PROPERTY = Invoke(Op.INVOKESTATIC, "java/lang/System", "getProperty", f"({STRING}){STRING}")
# From JDK 23 on, HotSpot finds a class's interfaces by a hash, as fast as any fast path.
_HASHED_SINCE_CLASS_VERSION = "67"
_RETURN_TRUE = (Simple(Op.ICONST_1), Simple(Op.IRETURN))
_RETURN_FALSE = (Simple(Op.ICONST_0), Simple(Op.IRETURN))


@dataclass(frozen=True)
class _UnlessHashed:
    """Sets a field if the JVM needs no fast path, and then keeps each test from becoming live."""

    members: Members

    @property
    def field(self) -> FieldAccess:
        return self.members.shared_field("hashed", "I")

    def __call__(self, refused: Label) -> list[Item]:
        version = (string_constant("java.class.version"), _PROPERTY)
        is_newer = (*version, string_constant(_HASHED_SINCE_CLASS_VERSION), _COMPARE)
        return [*is_newer, Simple(Op.DUP), write_of(self.field), Jump(Op.IFGT, refused)]


def with_fast_paths(body: Body, paths: Sequence[FastPath], members: Members) -> Body:
    scratch, by_test = Scratch(body.code, members.host), {each.test: each for each in paths}
    return body.expanded(
        {
            position: list(_in_front(by_test[item], members, scratch))
            for position, item in enumerate(body.code.items)
            if isinstance(item, TypeOperation) and item in by_test
        }
    )


def _in_front(fast_path: FastPath, members: Members, scratch: Scratch) -> Iterator[Item]:
    """The agent finds a fast path by the name of its helper, and expects it to end in a `goto`."""
    hashed = _UnlessHashed(members)
    paths = [
        (members.lazy_tests(expected, None, hashed), body)
        for expected, body in _branches(fast_path)
    ]
    learner, done = members.learner([test for tests, _ in paths for test in tests]), scratch.label()
    for number, (tests, body) in enumerate(paths, start=1):
        code = _knows(tests, hashed.field, learner if number == len(paths) else None)
        knows = members.method("knows", f"(L{OBJECT};)Z", code)
        unknown = scratch.label()
        yield from (Simple(Op.DUP), knows, Jump(Op.IFEQ, unknown))
        yield from (*body, Jump(Op.GOTO, done), unknown)
    yield from (fast_path.test, done)


def _branches(fast_path: FastPath) -> Iterator[tuple[list[Expected], list[Item]]]:
    """The classes of each, and what it does in place of the test.

    Where the host cannot name the class, C2 learns it from the profile of that copy of the cast.
    """
    test = fast_path.test
    if test.op is Op.CHECKCAST:
        for each in fast_path.passing:
            cast = TypeOperation(Op.CHECKCAST, internal_name(each.name))
            yield [_expected(each)], [cast, test] if each.by_literal else [test]
        return
    for classes, passes in ((fast_path.passing, True), (fast_path.failing, False)):
        if classes:
            expected = [_expected(each, (test.class_name, passes)) for each in classes]
            yield expected, [Simple(Op.POP), Simple(Op.ICONST_1 if passes else Op.ICONST_0)]


def _expected(known: KnownClass, *interfaces: tuple[str, bool]) -> Expected:
    return Expected(known.name, known.by_literal, known.subclasses, interfaces=interfaces)


def _knows(tests: Sequence[LazyTest], hashed: FieldAccess, learner: Invoke | None) -> Code:
    """if (hashed > 0 || x == null) return false;
    if (state0 > 0 && x instanceof Branch || state1 > 0 && x.getClass() == Leaf.class) return true;
    learn(x.getClass());
    return false;
    """
    known, unknown = Label(len(tests)), Label(len(tests) + 1)
    items: list[Item] = [hashed, Jump(Op.IFGT, unknown), ARGUMENT, Jump(Op.IFNULL, unknown)]
    for number, test in enumerate(tests):
        items += [*test.unless_live(Label(number)), ARGUMENT]
        if test.expected.subclasses:
            items.append(TypeOperation(Op.INSTANCEOF, internal_name(test.expected.name)))
            items.append(Jump(Op.IFNE, known))
        else:
            items += [GET_CLASS, test.constant, Jump(Op.IF_ACMPEQ, known)]
        items.append(Label(number))
    items += [ARGUMENT, GET_CLASS, learner, Simple(Op.POP)] if learner else []
    return Code((*items, unknown, *_RETURN_FALSE, known, *_RETURN_TRUE), 1)
