"""The JDK's methods that inlined code may call. The JDK's own code is never read or copied.

By their specification these run none of the program's code and do not look at their caller, and
none can be overridden.
"""

from jextant_bytecode.classes import CONSTRUCTOR, MethodRef
from jextant_bytecode.ir.instructions import REQUIRE_NON_NULL
from jextant_bytecode.linking.jdk_classes import EMPTY_CLASSES

_OBJECT = "Ljava/lang/Object;"
_STRING = "Ljava/lang/String;"


_BOXES = {
    "Boolean": ("Z", "boolean"),
    "Byte": ("B", "byte"),
    "Character": ("C", "char"),
    "Short": ("S", "short"),
    "Integer": ("I", "int"),
    "Long": ("J", "long"),
    "Float": ("F", "float"),
    "Double": ("D", "double"),
}
# For each class of java.lang and each descriptor, the names of its methods.
_TABLE = {
    "Object": {"()Ljava/lang/Class;": "getClass"},
    "Enum": {f"({_STRING}I)V": CONSTRUCTOR, "()I": "ordinal"},
    "System": {f"({_OBJECT}I{_OBJECT}II)V": "arraycopy"},
    "Math": {
        "(D)D": "abs acos asin atan cbrt ceil cos exp floor log log10 rint signum sin sqrt tan",
        "(DD)D": "atan2 hypot max min pow",
        "(D)J": "round",
        "(F)F": "abs signum",
        "(FF)F": "max min",
        "(F)I": "round",
        "(I)I": "abs",
        "(II)I": "addExact floorDiv floorMod max min multiplyExact subtractExact",
        "(J)J": "abs",
        "(JJ)J": "addExact floorDiv floorMod max min multiplyExact subtractExact",
        "(J)I": "toIntExact",
    },
    "String": {
        "()I": "hashCode length",
        "()Z": "isEmpty",
        "(I)C": "charAt",
        "(I)I": "codePointAt indexOf lastIndexOf",
        f"(I){_STRING}": "substring",
        f"(II){_STRING}": "substring",
        f"({_OBJECT})Z": "equals",
        f"({_STRING})I": "compareTo indexOf",
        f"({_STRING})Z": "endsWith startsWith",
        f"({_STRING}){_STRING}": "concat",
    },
}

HARMLESS = frozenset(
    {
        REQUIRE_NON_NULL.ref,
        *(MethodRef(name, CONSTRUCTOR, "()V") for name in EMPTY_CLASSES),
        *(
            MethodRef(f"java/lang/{owner}", name, descriptor)
            for owner, methods in _TABLE.items()
            for descriptor, names in methods.items()
            for name in names.split()
        ),
        *(
            MethodRef(f"java/lang/{box}", name, descriptor)
            for box, (type_, word) in _BOXES.items()
            for name, descriptor in (
                ("valueOf", f"({type_})Ljava/lang/{box};"),
                (f"{word}AbstractValue", f"(){type_}"),
                ("compare", f"({type_}{type_})I"),
                ("hashCode", f"({type_})I"),
            )
        ),
    }
)
