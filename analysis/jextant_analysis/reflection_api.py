"""The JDK's reflection, as the analyses recognize it. Each table answers one question.

`program.models.reflection` goes further for call graphs, and follows what the calls do.
"""

from enum import Enum, auto
from typing import NamedTuple

_CLASS, _HANDLES = "java/lang/Class", "java/lang/invoke/MethodHandles"
_UPDATER = "java/util/concurrent/atomic/AtomicReferenceFieldUpdater"


class MemberKind(Enum):
    FIELD = auto()
    METHOD = auto()
    CONSTRUCTOR = auto()


class Search(NamedTuple):
    """Finds members, private ones too, from the class that is its first operand.

    Unless it `is_direct`, it leads from that class to more: to its nest, or to the one around it.
    One that goes `by_name` has the member's name for its second operand.
    """

    kinds: tuple[MemberKind, ...]
    is_direct: bool = True
    by_name: bool = False


SEARCHES = {
    (_CLASS, "getDeclaredField"): Search((MemberKind.FIELD,), by_name=True),
    (_CLASS, "getDeclaredFields"): Search((MemberKind.FIELD,)),
    (_CLASS, "getDeclaredMethod"): Search((MemberKind.METHOD,), by_name=True),
    (_CLASS, "getDeclaredMethods"): Search((MemberKind.METHOD,)),
    (_CLASS, "getDeclaredConstructor"): Search((MemberKind.CONSTRUCTOR,)),
    (_CLASS, "getDeclaredConstructors"): Search((MemberKind.CONSTRUCTOR,)),
    (_CLASS, "getEnclosingMethod"): Search((MemberKind.METHOD,), is_direct=False),
    (_CLASS, "getEnclosingConstructor"): Search((MemberKind.CONSTRUCTOR,), is_direct=False),
    (_HANDLES, "privateLookupIn"): Search(tuple(MemberKind), is_direct=False),
}

# What these two return has the access rights of their caller. An updater sets no static field.
LOOKUP, NEW_UPDATER = (_HANDLES, "lookup"), (_UPDATER, "newUpdater")

# Any other bootstrap method but that of lambdas may use its caller's rights as it likes.
STATELESS_BOOTSTRAPS = (
    "java/lang/invoke/StringConcatFactory",
    "java/lang/runtime/ObjectMethods",
    "java/lang/runtime/SwitchBootstraps",
)

INSTANTIATORS = ((_CLASS, "newInstance"), ("java/lang/reflect/Constructor", "newInstance"))

# The calls that may run any method or set any field, as prefixes of `MethodInfo.called`.
UNBOUNDED_CALLS = (
    *(f"{owner}.{name}." for owner, name in INSTANTIATORS),
    f"{_CLASS}.forName.",
    f"{_HANDLES}$Lookup.",
    f"{_UPDATER}.",
    "java/lang/reflect/Method.invoke.",
    "java/lang/reflect/Field.",
    "java/lang/reflect/Proxy.",
    "java/lang/ClassLoader.",
    "java/net/URLClassLoader.",
    "java/util/ServiceLoader.",
    "java/io/ObjectInputStream.",
    "java/io/ObjectOutputStream.",
    "sun/misc/Unsafe.",
)
