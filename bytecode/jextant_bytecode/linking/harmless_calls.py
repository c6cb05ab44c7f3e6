"""What class initializers commonly call, and that neither makes nor lets out a program's object.

These calls build values and collections, or fetch a logger by its name. At most they call the JDK's
methods, such as `hashCode`, on what they are given. None runs a lambda. `EnumMap` is not here,
since it initializes its enum.
"""

import re

from jextant_bytecode.classes import CONSTRUCTOR, MethodRef
from jextant_bytecode.descriptors import is_reference, parameter_types, return_type
from jextant_bytecode.ir.constants import Dynamic

_BOXES = "Boolean Byte Character Short Integer Long Float Double Void"
_COLLECTIONS = (
    "ArrayDeque ArrayList Collection HashMap HashSet IdentityHashMap LinkedHashMap"
    " LinkedHashSet LinkedList List Map Set WeakHashMap concurrent/ConcurrentHashMap"
    " concurrent/ConcurrentMap concurrent/CopyOnWriteArrayList"
)
# Their objects, and those in their static fields, hold nothing of the program.
_VALUES = frozenset(
    {
        *(f"java/lang/{name}" for name in f"{_BOXES} Math StrictMath".split()),
        *(f"java/math/{name}" for name in ("BigDecimal", "BigInteger", "MathContext")),
        *(f"java/time/{name}" for name in ("Duration", "Instant", "LocalDate", "ZoneOffset")),
        *(f"java/util/{name}" for name in ("BitSet", "Locale", "concurrent/TimeUnit")),
        *(f"java/util/concurrent/atomic/Atomic{name}" for name in ("Boolean", "Integer", "Long")),
        "java/math/RoundingMode",
        "java/nio/charset/StandardCharsets",
    }
)
_RUNNING_LAMBDAS = ("accumulateAndGet", "getAndAccumulate", "getAndUpdate", "updateAndGet")
_METHODS = {
    "java/lang/Class": "desiredAssertionStatus getName getSimpleName",
    "java/lang/Enum": "<init> name ordinal",
    "java/lang/Number": CONSTRUCTOR,
    "java/lang/Object": "<init> getClass",
    "java/lang/Record": CONSTRUCTOR,
    "java/lang/String": "<init> charAt concat equals equalsIgnoreCase getBytes hashCode indexOf"
    " intern isEmpty length repeat replace split startsWith substring toCharArray toLowerCase"
    " toUpperCase trim valueOf",
    "java/lang/StringBuilder": "<init> append toString",
    "java/lang/System": "arraycopy currentTimeMillis getLogger getProperty getenv lineSeparator"
    " nanoTime",
    "java/lang/ThreadLocal": "<init> withInitial",
    "java/time/format/DateTimeFormatter": "ofPattern",
    "java/util/Arrays": "asList copyOf copyOfRange fill",
    "java/util/Collections": "addAll emptyList emptyMap emptySet newSetFromMap singleton"
    " singletonList singletonMap synchronizedMap unmodifiableList unmodifiableMap unmodifiableSet",
    "java/util/concurrent/atomic/AtomicReference": CONSTRUCTOR,
    "java/util/concurrent/atomic/AtomicIntegerFieldUpdater": "newUpdater",
    "java/util/concurrent/atomic/AtomicLongFieldUpdater": "newUpdater",
    "java/util/concurrent/atomic/AtomicReferenceFieldUpdater": "newUpdater",
    "java/util/concurrent/locks/ReentrantLock": CONSTRUCTOR,
    "java/util/logging/Logger": "getLogger",
    "java/util/regex/Pattern": "compile quote",
    "com/google/common/flogger/FluentLogger": "forEnclosingClass",
    "io/netty/util/internal/logging/InternalLoggerFactory": "getInstance",
    "org/apache/commons/logging/LogFactory": "getLog",
    "org/apache/juli/logging/LogFactory": "getLog",
    "org/apache/log4j/Logger": "getLogger",
    "org/apache/logging/log4j/LogManager": "getFormatterLogger getLogger",
    "org/jboss/logging/Logger": "getLogger",
    "org/slf4j/LoggerFactory": "getLogger",
    "java/lang/invoke/MethodHandles": "lookup",
    "java/lang/invoke/MethodHandles$Lookup": "findVarHandle lookupClass",
} | {
    f"java/util/{name}": "<init> add addAll copyOf entry get of ofEntries put putAll"
    " putIfAbsent size"
    for name in _COLLECTIONS.split()
}
_HARMLESS = {(owner, name) for owner, names in _METHODS.items() for name in names.split()}

_BOOTSTRAPS = ("java/lang/invoke/StringConcatFactory", "java/lang/invoke/LambdaMetafactory")
_PLAIN_ARGUMENTS = {"Ljava/lang/String;", "Ljava/lang/Class;"}

LOGGING_PACKAGES = re.compile(r"/(logging|log4j|logback|slf4j|flogger|tinylog)/")


def is_harmless(owner: str, name: str) -> bool:
    is_of_a_value = owner in _VALUES and name not in _RUNNING_LAMBDAS
    return is_of_a_value or (owner, name) in _HARMLESS or (owner[0], name) == ("[", "clone")


def is_constant(owner: str) -> bool:
    """Whether the static fields of this class are harmless to read."""
    return owner in _VALUES


def is_harmless_site(site: Dynamic) -> bool:
    """A lambda may initialize its interface."""
    return site.bootstrap.owner in _BOOTSTRAPS and return_type(site.descriptor).startswith("Ljava/")


def may_call_back(ref: MethodRef) -> bool:
    """Whether a harmless call may run an override, in its receiver or an argument."""
    given = set(filter(is_reference, parameter_types(ref.descriptor))) - _PLAIN_ARGUMENTS
    is_open = ref.owner.startswith("java/util/") and "/logging/" not in ref.owner
    return ref.owner in _BOOTSTRAPS or (is_harmless(ref.owner, ref.name) and bool(given or is_open))
