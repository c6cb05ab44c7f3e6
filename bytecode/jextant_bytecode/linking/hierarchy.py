"""Which types extend which, from class files alone. Missing classes are tolerated.

    class Pool implements ExecutorService {}     // an AutoCloseable from Java 19 on, and not before

`is_subtype` answers for the JDK that jextant runs on. Another release may give any of its types but
`Object` more supertypes or fewer, so rewrites ask `is_always_subtype` and `may_be_subtype`.
"""

from jextant_bytecode.classes import OBJECT, ClassInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.descriptors import class_of, is_reference, type_of

SERIALIZABLE = "java/io/Serializable"
ARRAY_SUPERTYPES = (OBJECT, "java/lang/Cloneable", SERIALIZABLE)


class Hierarchy:
    def __init__(self, classes: ClassPath):
        self.classes = classes
        self._supertypes: dict[str, frozenset[str]] = {}

    def superclasses(self, name: str) -> list[ClassInfo]:
        """The class and those above it, as far as they can be found. An array has `Object`."""
        chain: list[ClassInfo] = []
        info = self.classes.find(OBJECT if name[0] == "[" else name)
        while info is not None and info not in chain:
            chain.append(info)
            info = self.classes.find(info.superclass) if info.superclass else None
        return chain

    def supertypes(self, name: str) -> frozenset[str]:
        """The type and all classes and interfaces above it, with the first missing ones."""
        if name not in self._supertypes:
            found = {name, *(ARRAY_SUPERTYPES if name[0] == "[" else [OBJECT])}
            pending = [name]
            while pending:
                if info := self.classes.find(pending.pop()):
                    new = {info.superclass or OBJECT, *info.interfaces} - found
                    found |= new
                    pending += new
            self._supertypes[name] = frozenset(found)
        return self._supertypes[name]

    def is_complete(self, name: str) -> bool:
        """Whether the type and all its supertypes can be found."""
        return all(each[0] == "[" or self.classes.find(each) for each in self.supertypes(name))

    def is_settled(self, name: str) -> bool:
        """Whether the type and its supertypes are complete, and the same on every Java release."""
        return self.is_complete(name) and not any(
            map(self.classes.is_versioned, self.supertypes(name))
        )

    def is_subtype(self, name: str, of: str) -> bool:
        """True only if that is certain: a missing class may hide a supertype."""
        name, of = element_types(name, of)
        return of in self.supertypes(name)

    def is_always_subtype(self, name: str, of: str) -> bool:
        """Whether that holds on every JDK, by the language and the program's own declarations."""
        name, of = element_types(name, of)
        if of not in self.supertypes(name):
            return False
        classes = self.classes
        if of in (name, OBJECT) or name[0] == "[" or not classes.is_jdk(of):
            return True
        own = (classes.find(each) for each in self.supertypes(name) if not classes.is_jdk(each))
        return any(info and of in (info.superclass, *info.interfaces) for info in own)

    def may_be_subtype(self, name: str, of: str) -> bool:
        """Whether that holds on any JDK. Both types must be complete."""
        name, of = element_types(name, of)
        if of in self.supertypes(name):
            return True
        if "[" in (name[0], of[0]) or not self.classes.is_jdk(of):
            return False
        above = filter(self.classes.is_jdk, self.supertypes(name) - {OBJECT})
        # An interface cannot come to extend a class.
        return any(self.is_interface(of) or not self.is_interface(each) for each in above)

    def is_interface(self, name: str) -> bool:
        info = self.classes.find(name)
        return info is not None and info.is_interface

    def common_supertype(self, left: str, right: str) -> str:
        """The type for a stack map frame where the two meet. The verifier takes any reference
        for an interface, so `Object` will do where they share no superclass."""
        if left == right:
            return left
        if _holds_references(left) and _holds_references(right):
            return "[" + type_of(self.common_supertype(class_of(left[1:]), class_of(right[1:])))
        above_right = self._class_names(right)
        return next((name for name in self._class_names(left) if name in above_right), OBJECT)

    def _class_names(self, name: str) -> list[str]:
        return [name, *(info.superclass or OBJECT for info in self.superclasses(name))]


def _holds_references(name: str) -> bool:
    return name[0] == "[" and is_reference(name[1:])


def element_types(left: str, right: str) -> tuple[str, str]:
    """Two arrays of references are related as their elements are."""
    while _holds_references(left) and _holds_references(right):
        left, right = class_of(left[1:]), class_of(right[1:])
    return left, right
