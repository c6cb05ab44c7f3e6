"""Where `invokespecial` starts to look for its method (JVMS 6.5)."""

from jextant_bytecode.classes import CONSTRUCTOR, MethodRef
from jextant_bytecode.linking.hierarchy import Hierarchy


def special_ref(hierarchy: Hierarchy, caller: str, ref: MethodRef) -> MethodRef:
    """A `super` call starts at the caller's direct superclass, even if it names one further up."""
    above = [info.name for info in hierarchy.superclasses(caller)[1:]]
    return ref._replace(owner=above[0]) if ref.name != CONSTRUCTOR and ref.owner in above else ref
