"""Gives a method one clone for each frequent class of `this` or of an argument.

Before:

    int total(Tariff t, int n) { int sum = 0; while (n-- > 0) sum += t.price(n); return sum; }

After:

    int total(Tariff t, int n) {
        if (t != null && t.getClass() == Flat.class) return total(t, n, false, false);
        ... the original code ...
    }
    private int total(Tariff t, int n, boolean unused1, boolean unused2) {
        int sum = 0; while (n-- > 0) sum += ((Flat) t).price(n); return sum;
    }

A clone keeps its class and name, so loggers and caller-sensitive methods see the same caller, and
differs by unused parameters. The original keeps its modifiers. A caller that knows the class calls
the clone itself. `planning.cloning` knows which methods cannot be cloned.
"""

from collections.abc import Sequence

from jextant_bytecode.classes import (
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    STRICT,
    SYNCHRONIZED,
    SYNTHETIC,
    MethodInfo,
)
from jextant_bytecode.code.instructions import Code, Item, Local, Simple
from jextant_bytecode.code.opcodes import Op, load_op, return_op
from jextant_bytecode.descriptors import return_type, width
from jextant_specializer.plan import Clone, Cloning
from jextant_specializer.rewrites.calls import clone_call
from jextant_specializer.rewrites.class_tests import class_tests
from jextant_specializer.rewrites.members import Members
from jextant_specializer.rewrites.scratch import Scratch


def clone_access(clone: Clone, *, is_linked: bool) -> int:
    """A clone that only its original calls need not take the monitor again."""
    access = clone.method.access
    kept = SYNTHETIC | access & (STATIC | STRICT | SYNCHRONIZED * is_linked)
    return kept | (STATIC | access & (PUBLIC | PROTECTED | PRIVATE) if clone.shared else PRIVATE)


def entry_tests(
    method: MethodInfo, code: Code, cloning: Cloning, members: Members, scratch: Scratch
) -> list[Item]:
    """The code to put before the method's own."""
    arguments: list[Local] = []
    slot = 0
    for type_ in method.argument_types:
        arguments.append(Local(load_op(type_), slot))
        slot += width(type_)
    release = _release(method, code, arguments)
    leave = Simple(return_op(return_type(method.descriptor)))
    bodies = [
        [*arguments, *release, *clone_call(clone, members.host), leave] for clone in cloning.clones
    ]
    tests = class_tests(method, None, cloning.arms, bodies, members, scratch)
    return [arguments[cloning.argument], *tests]


def _release(method: MethodInfo, code: Code, arguments: Sequence[Local]) -> list[Item]:
    """The waiting frame must not hold what the clone lets go of, such as a lazy list's head."""
    keeps_this = not method.access & STATIC and Local(Op.ASTORE, 0) not in code.items
    return [
        item
        for load in arguments[keeps_this:]
        if load.op is Op.ALOAD
        for item in (Simple(Op.ACONST_NULL), Local(Op.ASTORE, load.slot))
    ]
