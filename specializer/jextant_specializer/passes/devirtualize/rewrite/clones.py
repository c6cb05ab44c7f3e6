"""Gives a method one clone for each frequent class of `this` or of an argument.

Before:

    int total(Tariff t, int n) { int sum = 0; while (n-- > 0) sum += t.price(n); return sum; }

After:

    int total(Tariff t, int n) {
        if (t != null && t.getClass() == Flat.class) return $jextant$total$0(t, n);
        ... the original code ...
    }
    private int $jextant$total$0(Tariff t, int n) {
        int sum = 0; while (n-- > 0) sum += t.price(n); return sum;
    }

The method is still entered, with its arguments, and keeps its modifiers and its monitor. A clone
stays in its class, so access and caller-sensitive methods work as before. With `--whole-program`, a
caller that knows the class calls the clone itself. `legality.clones` knows which methods cannot be
cloned.
"""

from jextant_bytecode.classes import (
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    STRICT,
    SYNCHRONIZED,
    SYNTHETIC,
)
from jextant_bytecode.descriptors import by_slot, return_type
from jextant_bytecode.ir.instructions import Item, Local, Simple
from jextant_bytecode.ir.opcodes import load_op, return_op
from jextant_specializer.passes.devirtualize.plan import EntryTests, MethodPlan
from jextant_specializer.passes.devirtualize.rewrite.calls import clone_call
from jextant_specializer.passes.devirtualize.rewrite.chains import class_tests
from jextant_specializer.tags import Clone
from jextant_specializer.transforms.class_tests.members import Members
from jextant_specializer.transforms.scratch import Scratch


def clone_access(clone: Clone, *, is_called_by_others: bool) -> int:
    """A clone that only its original calls need not take the monitor again."""
    access = clone.method.access
    kept = SYNTHETIC | access & (STATIC | STRICT | SYNCHRONIZED * is_called_by_others)
    return kept | (STATIC | access & (PUBLIC | PROTECTED | PRIVATE) if clone.shared else PRIVATE)


def entry_tests(
    plan: MethodPlan, entry: EntryTests, members: Members, scratch: Scratch
) -> list[Item]:
    """The code to put before the method's own."""
    types = by_slot(plan.method.argument_types)
    arguments = [Local(load_op(type_), slot) for slot, type_ in types.items()]
    leave = Simple(return_op(return_type(plan.method.descriptor)))
    bodies: list[list[Item]] = [
        [*arguments, clone_call(clone, members.host), leave] for clone in entry.clones
    ]
    tests = class_tests(
        plan, None, entry.arms, bodies, members, scratch, learns_first=entry.learns_first
    )
    return [arguments[entry.argument], *tests]
