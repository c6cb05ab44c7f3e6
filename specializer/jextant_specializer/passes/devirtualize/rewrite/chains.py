"""The chain of class tests that guards, regions and clones share.

    if (x != null) {
        if ($jextant$state0 > 0 && x.getClass() == Circle.class) { first body }  // lazy
        Class c = x.getClass();
        if (c == $jextant$slot2) { second body }                                 // learned
        if (c == $jextant$literal4()) { third body }                             // literal
        $jextant$learn5(c);
        if (c.getName() == "plugin.Star") { fourth body }                        // name
    }

A lazy or learned test is dead until the learner has met its class, so it loads none. Names are
compared by identity, since the JVM interns them. Only a test that stems from a literal proves that
the host can name the object's class. Every other body must be right for any class.

C2 makes the branch on a state a deoptimization point, where each value on the stack must exist. So
up to the last such branch the stack holds the object, and its `Class` is never loaded from memory.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import GET_CLASS, Item, Jump, LoadConstant, Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.passes.devirtualize.plan import MethodPlan
from jextant_specializer.tags import Arm, ClassTest
from jextant_specializer.transforms.class_tests.helpers import GET_NAME, Expected
from jextant_specializer.transforms.class_tests.members import Members
from jextant_specializer.transforms.scratch import Scratch

_DUP, _POP = Simple(Op.DUP), Simple(Op.POP)


def class_tests(
    plan: MethodPlan,
    key: Hashable,
    arms: Sequence[Arm],
    bodies: Sequence[Sequence[Item]],
    members: Members,
    scratch: Scratch,
    *,
    learns_first: bool = False,
) -> list[Item]:
    """Pops an object, and runs the body of the first arm that fits it, or else falls through.

    The copies of one chain have one `key`, and share what they learn. The first object of a class
    misses, unless the chain `learns_first`. No body may fall through itself. Arms that test a name
    must come last. The first call in the result is `getClass`.
    """
    waiting = [_expected(arm) for arm in arms if arm.test in (ClassTest.LAZY, ClassTest.LEARNED)]
    tests = members.lazy_tests(waiting, (plan.method, key))
    learner, lazy = members.learner(tests) if tests else None, iter(tests)
    learning: list[Item] = [_DUP, learner, _POP] if learner else []
    is_null, missed = scratch.label(), scratch.label()
    items: list[Item] = [_DUP, Jump(Op.IFNULL, is_null)]
    items += [_DUP, replace(GET_CLASS), learner, _POP] if learner and learns_first else []
    is_inline = [arm.test is ClassTest.LAZY and not plan.is_compact for arm in arms]
    on_object = max((number + 1 for number, each in enumerate(is_inline) if each), default=0)
    first_name = next((n for n, arm in enumerate(arms) if arm.test is ClassTest.NAME), None)
    for number, (arm, body) in enumerate(zip(arms, bodies, strict=True)):
        following = scratch.label()
        items += [replace(GET_CLASS)] if number == on_object else []
        items += [*learning, GET_NAME] if number == first_name else []
        subject: list[Item] = [_DUP, replace(GET_CLASS)] if number < on_object else [_DUP]
        expected: list[Item] = [LoadConstant(Text(Tag.STRING, arm.receiver))]
        if arm.test is ClassTest.LITERAL:
            is_static = plan.method.is_static
            expected = members.eager_literal(arm.receiver, is_static=is_static)
        elif arm.test is ClassTest.LAZY and plan.is_compact:
            expected = [members.lazy_literal(next(lazy))]
        elif arm.test is not ClassTest.NAME:
            test = next(lazy)
            items += test.unless_live(following)
            expected = [test.constant]
        if number == len(arms) - 1 and (first_name is not None or not learner):
            items += [*expected, Jump(Op.IF_ACMPNE, missed), *body]
        else:
            items += [*subject, *expected, Jump(Op.IF_ACMPNE, following), _POP, *body, following]
    if learner and on_object == len(arms):
        items += [_DUP, replace(GET_CLASS), learner, _POP]
    elif learner and first_name is None:
        # With one `pop` for both, a weaver that computes frames would look up the receiver's type.
        items += [learner, _POP, Jump(Op.GOTO, missed)]
    return [*items, is_null, _POP, missed]


def _expected(arm: Arm) -> Expected:
    if arm.test is ClassTest.LEARNED:
        return Expected(arm.receiver, by_literal=False)
    interfaces = tuple((name, True) for name in sorted(arm.implements))
    return Expected(arm.receiver, by_literal=True, local=max(1, arm.local), interfaces=interfaces)
