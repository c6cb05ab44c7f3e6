"""Type-check fast paths: known classes skip the JVM's search for an interface.

Before:

    if (value instanceof Scriptable) return (Node) value;

After:

    if (!$jextant$knows0(value) && value instanceof Scriptable)     // a Double or a String
        return $jextant$knows1(value) ? (Node) (Branch) value : (Node) value;

A cast is always made, but a JIT drops the one whose operand it knows to pass. For `instanceof` the
JVM itself says whether a class passes, when its first object comes, and just before the original
instruction would have resolved the interface. So the plan can be wrong about a class at no cost but
speed, and neither the verifier nor a test loads anything.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import ClassInfo
from jextant_bytecode.ir.instructions import Code, Item, Jump, Simple, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.names import internal_name
from jextant_specializer.plan import Answer, Shortcut
from jextant_specializer.rewrites.helpers import Expected
from jextant_specializer.rewrites.members import Members
from jextant_specializer.rewrites.scratch import Scratch


@dataclass(frozen=True)
class Shortened:
    """`moved` has, for each old position, the first of the new ones that stand for it."""

    code: Code
    moved: Sequence[int]
    taken: tuple[Shortcut, ...]


def with_shortcuts(
    code: Code, shortcuts: Sequence[Shortcut], members: Members, room: int
) -> Shortened:
    """With those that fit, in turn, into `room` more bytes."""
    scratch, taken = Scratch(code, members.host), dict[Item, Shortcut]()
    for each in shortcuts:
        if 0 < (growth := growth_by(each, code, members.host)) <= room:
            taken[each.test], room = each, room - growth
    items, moved = list[Item](), []
    for item in code.items:
        moved.append(len(items))
        items += _in_front(taken[item], members, scratch) if item in taken else [item]
    return Shortened(replace(code, items=tuple(items)), moved, tuple(taken.values()))


def growth_by(shortcut: Shortcut, code: Code, host: ClassInfo) -> int:
    sample = _in_front(shortcut, Members(host), Scratch(code, host))
    return code.items.count(shortcut.test) * (size_of(sample) - size_of([shortcut.test]))


def _in_front(shortcut: Shortcut, members: Members, scratch: Scratch) -> Iterator[Item]:
    """The agent expects each fast path to end in a `goto`."""
    paths = [
        (members.lazy_tests(expected, None, for_shortcut=True), body)
        for expected, body in _fast_paths(shortcut)
    ]
    learner, done = members.learner([test for tests, _ in paths for test in tests]), scratch.label()
    for number, (tests, body) in enumerate(paths, start=1):
        knows = members.knower(tests, learner if number == len(paths) else None)
        unknown = scratch.label()
        yield from (Simple(Op.DUP), knows, Jump(Op.IFEQ, unknown))
        yield from (*body, Jump(Op.GOTO, done), unknown)
    yield from (shortcut.test, done)


def _fast_paths(shortcut: Shortcut) -> Iterator[tuple[list[Expected], list[Item]]]:
    """The classes of each, and what it does in place of the test.

    Where the host cannot name the class, C2 learns it from the profile of that copy of the cast.
    """
    test = shortcut.test
    if test.op is Op.CHECKCAST:
        for each in shortcut.passing:
            cast = TypeOperation(Op.CHECKCAST, internal_name(each.name))
            yield [_expected(each)], [cast, test] if each.by_literal else [test]
        return
    for answers, passes in ((shortcut.passing, True), (shortcut.failing, False)):
        if answers:
            expected = [_expected(each, (test.class_name, passes)) for each in answers]
            yield expected, [Simple(Op.POP), Simple(Op.ICONST_1 if passes else Op.ICONST_0)]


def _expected(answer: Answer, *interfaces: tuple[str, bool]) -> Expected:
    return Expected(answer.name, answer.by_literal, answer.heirs, interfaces=interfaces)
