"""Subtyping that holds on every JDK, for the rewrites.

    class Pool implements ExecutorService {}     // an AutoCloseable from Java 19 on, and not before

`Hierarchy` answers for the JDK that jextant runs on. Another release may give any of its types but
`Object` more supertypes or fewer, though never one of the program's.
"""

from jextant_bytecode.classes import OBJECT
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.hierarchy import Hierarchy


def is_always_subtype(hierarchy: Hierarchy, name: str, of: str) -> bool:
    """Whether that follows from the language and from what the program's own classes declare."""
    name, of = _elements(name, of)
    if not hierarchy.is_subtype(name, of):
        return False
    classes = hierarchy.classes
    if of in (name, OBJECT) or name[0] == "[" or not classes.is_jdk(of):
        return True
    own = (classes.find(each) for each in hierarchy.supertypes(name) if not classes.is_jdk(each))
    return any(info and of in (info.superclass, *info.interfaces) for info in own)


def may_be_subtype(hierarchy: Hierarchy, name: str, of: str) -> bool:
    """Whether it is one on any JDK. Both types and all above them must be on the class path."""
    name, of = _elements(name, of)
    if hierarchy.is_subtype(name, of):
        return True
    classes = hierarchy.classes
    if "[" in (name[0], of[0]) or not classes.is_jdk(of):
        return False
    above = filter(classes.is_jdk, hierarchy.supertypes(name) - {OBJECT})
    # An interface cannot come to extend a class.
    return any(_is_interface(hierarchy, of) or not _is_interface(hierarchy, each) for each in above)


def _is_interface(hierarchy: Hierarchy, name: str) -> bool:
    info = hierarchy.classes.find(name)
    return info is not None and info.is_interface


def _elements(left: str, right: str) -> tuple[str, str]:
    """Two arrays of references are related as their elements are."""
    while left[0] == right[0] == "[" and is_reference(left[1:]) and is_reference(right[1:]):
        left, right = class_of(left[1:]), class_of(right[1:])
    return left, right
