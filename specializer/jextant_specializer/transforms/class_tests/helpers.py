"""The code of the methods that class tests call. Each docstring shows it as Java.

None of it makes the JVM load a class, the JDK's included, except `eager_literal`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import (
    Code,
    FieldAccess,
    Handler,
    Invoke,
    Item,
    Jump,
    Label,
    LoadConstant,
    Local,
    Simple,
    unused_labels,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.jdk_methods import STRING
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import LAMBDA_MARK

CLASS = "Ljava/lang/Class;"
_LOADER = "Ljava/lang/ClassLoader;"
GET_NAME = Invoke(Op.INVOKEVIRTUAL, "java/lang/Class", "getName", f"(){STRING}")
_GET_LOADER = Invoke(Op.INVOKEVIRTUAL, "java/lang/Class", "getClassLoader", f"(){_LOADER}")
_GET_SUPERCLASS = Invoke(Op.INVOKEVIRTUAL, "java/lang/Class", "getSuperclass", f"(){CLASS}")
_GET_PARENT = Invoke(Op.INVOKEVIRTUAL, "java/lang/ClassLoader", "getParent", f"(){_LOADER}")
_STARTS_WITH = Invoke(Op.INVOKEVIRTUAL, "java/lang/String", "startsWith", f"({STRING})Z")
_IS_ASSIGNABLE = Invoke(Op.INVOKEVIRTUAL, "java/lang/Class", "isAssignableFrom", f"({CLASS})Z")

ARGUMENT, _FOUND = Local(Op.ALOAD, 0), Local(Op.ALOAD, 1)
_RETURN_NULL = (Simple(Op.ACONST_NULL), Simple(Op.ARETURN))


# Gives the code that jumps to the label if a test is not to become live.
Precondition = Callable[[Label], Sequence[Item]]


@dataclass(frozen=True)
class Expected:
    """A class that a test waits for. `name` is as `Class.getName()` gives it, or how it begins.

    A test `by_literal` keeps a state, and any other the class itself. With `subclasses`, an object
    of any of them will do. The host's loader must have defined the first `local` of the class and
    its superclasses, and the class must implement each of `interfaces` or not, as that says.
    """

    name: str
    by_literal: bool
    subclasses: bool = False
    local: int = 1
    interfaces: tuple[tuple[str, bool], ...] = ()


@dataclass(frozen=True)
class LazyTest:
    """`field` reads what `admit` has found out about the class."""

    expected: Expected
    field: FieldAccess
    admit: Invoke

    def unless_live(self, otherwise: Label) -> list[Item]:
        """Must come before any instruction that names the class."""
        return self.if_waiting(otherwise) if self.expected.by_literal else []

    def if_waiting(self, target: Label) -> list[Item]:
        return [self.field, Jump(Op.IFLE if self.expected.by_literal else Op.IFNULL, target)]

    @property
    def constant(self) -> Item:
        return literal(self.expected.name) if self.expected.by_literal else self.field


def literal(name: str) -> LoadConstant:
    return LoadConstant(Text(Tag.CLASS, internal_name(name)))


def eager_literal(name: str) -> Code:
    """try { return Circle.class; } catch (Throwable absent) { return null; }

    It has at most 6 bytes, which the JIT inlines however rarely they run.
    """
    return _trying([literal(name), Simple(Op.ARETURN)], _RETURN_NULL)


def lazy_literal(test: LazyTest) -> Code:
    """return state > 0 ? Circle.class : null;"""
    dead = Label(0)
    return Code(
        (*test.unless_live(dead), test.constant, Simple(Op.ARETURN), dead, *_RETURN_NULL), 0
    )


def learn(tests: Sequence[LazyTest], admits: Invoke) -> Code:
    """return state0 > 0 && slot1 != null ? type : admitAny(type);

    The branches repeat those of the tests, so C2 drops them. One rare call is all that is left.
    """
    waiting = Label(0)
    items = [item for each in tests for item in each.if_waiting(waiting)]
    done = (ARGUMENT, Simple(Op.ARETURN))
    return Code((*items, *done, waiting, ARGUMENT, admits, Simple(Op.ARETURN)), 1)


def admit_any(tests: Sequence[LazyTest]) -> Code:
    """if (state0 == 0) type = admit0(type); if (slot1 == null) type = admit1(type); return type;

    The result is null if a test has just become live for the class.
    """
    items: list[Item] = [ARGUMENT]
    for number, test in enumerate(tests):
        if_settled = Op.IFNE if test.expected.by_literal else Op.IFNONNULL
        items += [test.field, Jump(if_settled, Label(number)), test.admit, Label(number)]
    return Code((*items, Simple(Op.ARETURN)), 1)


def admit(
    host: str,
    expected: Expected,
    field: FieldAccess,
    siblings: Sequence[FieldAccess],
    precondition: Precondition | None,
) -> Code:
    """Makes a test live if this is its class, and then returns null. Else it returns the class.

    if (type == null || type.getName() != "app.Circle") return type;
    if (type.getClassLoader() != Host.class.getClassLoader()) return type;
    state = -1;                                 // and it stays so if the literal fails to link
    if (Circle.class != type || !Shape.class.isAssignableFrom(type)) return type;
    state = 1;
    return null;

    The literal loads nothing, as the host's own loader has defined the class. A lambda's slot
    passes over the class that one of its `siblings` has. Threads may race here, and at worst leave
    a test dead.
    """
    refused, again, found, same = map(Label, range(4))
    items: list[Item] = [ARGUMENT, Local(Op.ASTORE, 1), again, _FOUND, Jump(Op.IFNULL, refused)]
    items += [_FOUND, GET_NAME, string_constant(expected.name)]
    if expected.name.endswith(LAMBDA_MARK):
        items += [_STARTS_WITH, Jump(Op.IFEQ, refused)]
    elif expected.subclasses:
        items += [Jump(Op.IF_ACMPEQ, found), _FOUND, _GET_SUPERCLASS, Local(Op.ASTORE, 1)]
        items += [Jump(Op.GOTO, again), found]
    else:
        items.append(Jump(Op.IF_ACMPNE, refused))
    for sibling in siblings:
        items += [_FOUND, sibling, Jump(Op.IF_ACMPEQ, refused)]
    items += precondition(refused) if precondition else ()
    if expected.by_literal:
        # Only the JDK can define a class of these packages.
        for above in range(0 if expected.name.startswith("java.") else expected.local):
            items += [_FOUND, *[_GET_SUPERCLASS] * above, _GET_LOADER, literal(host), _GET_LOADER]
            items.append(Jump(Op.IF_ACMPNE, refused))
        items += [Simple(Op.ICONST_M1), write_of(field)]
        items += [literal(expected.name), _FOUND, Jump(Op.IF_ACMPNE, refused)]
    else:
        items += _unless_kept_alive(host, Label(4), same, refused)
    for interface, passes in expected.interfaces:
        items += [literal(interface), _FOUND, _IS_ASSIGNABLE]
        items.append(Jump(Op.IFEQ if passes else Op.IFNE, refused))
    items += [
        Simple(Op.ICONST_1) if expected.by_literal else _FOUND,
        write_of(field),
        *_RETURN_NULL,
    ]
    unchanged = (ARGUMENT, Simple(Op.ARETURN))
    return _trying([*items, refused, *unchanged], unchanged, max_locals=3)


def _unless_kept_alive(host: str, again: Label, same: Label, refused: Label) -> list[Item]:
    """Holding a class is no leak if the host's loader or a parent defined it.

    ClassLoader own = Host.class.getClassLoader();
    for (; own != type.getClassLoader(); own = own.getParent()) if (own == null) return type;
    """
    own, store = Local(Op.ALOAD, 2), Local(Op.ASTORE, 2)
    items: list[Item] = [literal(host), _GET_LOADER, store, again]
    items += [own, _FOUND, _GET_LOADER, Jump(Op.IF_ACMPEQ, same), own, Jump(Op.IFNULL, refused)]
    return [*items, own, _GET_PARENT, store, Jump(Op.GOTO, again), same]


def write_of(read: FieldAccess) -> FieldAccess:
    return FieldAccess(Op.PUTSTATIC, read.owner, read.name, read.descriptor)


def string_constant(text: str) -> LoadConstant:
    return LoadConstant(Text(Tag.STRING, text))


def _trying(body: Sequence[Item], otherwise: Sequence[Item], max_locals: int = 1) -> Code:
    start, failed = islice(unused_labels(body), 2)
    handler = Handler(start, failed, failed, None)
    return Code((start, *body, failed, *otherwise), max_locals, (handler,))
