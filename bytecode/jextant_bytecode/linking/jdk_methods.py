"""What the JDK specifies of a few methods. Its code is never read, since it may change.

None of these can be overridden, runs code of the program, looks at its caller or is specified to
synchronize. Beyond what its entry says, it writes only the private state of the JDK's own objects,
and keeps no argument that has state which the program can read directly.
"""

from typing import NamedTuple

from jextant_bytecode.classes import CONSTRUCTOR, MethodRef
from jextant_bytecode.descriptors import is_reference, parameter_types
from jextant_bytecode.ir.constants import Dynamic

_OBJECT = "Ljava/lang/Object;"
STRING = "Ljava/lang/String;"


class Specified(NamedTuple):
    """Numbers of operands: one that may be kept or returned, an array whose elements are copied to
    another, and an array whose elements are written."""

    kept: int | None = None
    copied: int | None = None
    filled: int | None = None


_MATH = """abs acos addExact asin atan atan2 cbrt ceil copySign cos cosh decrementExact exp expm1
    floor floorDiv floorMod fma hypot incrementExact log log10 log1p max min multiplyExact
    negateExact pow rint round signum sin sinh sqrt subtractExact tan tanh toDegrees toIntExact
    toRadians"""
_BOX = "compare hashCode toString valueOf"
_NUMBER = f"{_BOX} byteValue doubleValue floatValue intValue longValue shortValue"
_BITS = """bitCount highestOneBit lowestOneBit max min numberOfLeadingZeros numberOfTrailingZeros
    reverse reverseBytes rotateLeft rotateRight signum sum toHexString"""
_FLOATING = "isFinite isInfinite isNaN max min sum"

# For each class of java.lang, the methods that qualify if they take only primitives and strings.
BY_NAME = {
    f"java/lang/{owner}": frozenset(names.split())
    for owner, names in {
        "Object": f"{CONSTRUCTOR} getClass",
        "Record": CONSTRUCTOR,
        "Number": CONSTRUCTOR,
        "Enum": f"{CONSTRUCTOR} name ordinal",
        "Class": "desiredAssertionStatus",
        "Math": _MATH,
        "StrictMath": _MATH,
        "String": """charAt codePointAt compareTo concat endsWith hashCode indexOf isEmpty
            lastIndexOf length regionMatches startsWith substring toCharArray trim valueOf""",
        "StringBuilder": f"{CONSTRUCTOR} append charAt length setLength toString",
        "Boolean": f"{_BOX} booleanValue",
        "Character": f"""{_BOX} charCount charValue isDigit isHighSurrogate isLetter
            isLetterOrDigit isLowSurrogate isLowerCase isUpperCase isWhitespace""",
        "Byte": _NUMBER,
        "Short": _NUMBER,
        "Integer": f"{_NUMBER} {_BITS} parseInt",
        "Long": f"{_NUMBER} {_BITS} parseLong",
        "Float": f"{_NUMBER} {_FLOATING} floatToIntBits floatToRawIntBits intBitsToFloat",
        "Double": f"{_NUMBER} {_FLOATING} doubleToLongBits doubleToRawLongBits longBitsToDouble",
    }.items()
}

BY_DESCRIPTOR = {
    MethodRef("java/lang/String", "equals", f"({_OBJECT})Z"): Specified(),
    MethodRef("java/lang/System", "arraycopy", f"({_OBJECT}I{_OBJECT}II)V"): Specified(
        copied=0, filled=2
    ),
    **{
        MethodRef("java/util/Objects", "requireNonNull", f"({each}){_OBJECT}"): Specified(kept=0)
        for each in (_OBJECT, _OBJECT + STRING)
    },
    **{
        MethodRef("java/util/Arrays", name, descriptor): entry
        for each in "ZBCSIJFD"
        for name, descriptor, entry in (
            ("fill", f"([{each}{each})V", Specified(filled=0)),
            ("fill", f"([{each}II{each})V", Specified(filled=0)),
            ("copyOf", f"([{each}I)[{each}", Specified()),
            ("copyOfRange", f"([{each}II)[{each}", Specified()),
        )
    },
}

_FAILURES = """ArithmeticException ArrayIndexOutOfBoundsException AssertionError ClassCastException
    Error Exception IllegalArgumentException IllegalStateException IndexOutOfBoundsException
    NullPointerException NumberFormatException RuntimeException UnsupportedOperationException"""
_UTILITIES = """ArrayDeque ArrayList BitSet ConcurrentModificationException HashMap HashSet
    IdentityHashMap LinkedHashMap LinkedHashSet LinkedList NoSuchElementException TreeMap TreeSet"""

# Their constructors qualify if they take only primitives and strings, and if the object is of the
# very class: one of a subclass may be called back, as by `fillInStackTrace`.
CONSTRUCTED = frozenset(
    f"java/{package}/{name}"
    for package, names in (("lang", _FAILURES), ("util", _UTILITIES), ("io", "IOException"))
    for name in names.split()
)


def specified(ref: MethodRef) -> Specified | None:
    if ref.owner[0] == "[":
        return Specified(copied=0) if ref.name == "clone" else None
    if ref.name in BY_NAME.get(ref.owner, ()) and takes_only_values(ref.descriptor):
        return Specified()
    return BY_DESCRIPTOR.get(ref)


def is_plain_constructor(ref: MethodRef) -> bool:
    is_listed = ref.name == CONSTRUCTOR and ref.owner in CONSTRUCTED
    return is_listed and takes_only_values(ref.descriptor)


def takes_only_values(descriptor: str) -> bool:
    return all(each == STRING or not is_reference(each) for each in parameter_types(descriptor))


def is_plain_concatenation(site: Dynamic) -> bool:
    """Whether an `invokedynamic` joins only primitives and strings, and so calls no `toString`."""
    is_concatenation = site.bootstrap.owner == "java/lang/invoke/StringConcatFactory"
    return is_concatenation and takes_only_values(site.descriptor)
