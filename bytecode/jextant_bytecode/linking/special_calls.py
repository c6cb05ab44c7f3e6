"""Where `invokespecial` starts to look for its method (JVMS 6.5)."""

from jextant_bytecode.classes import CONSTRUCTOR, MethodRef
from jextant_bytecode.linking.hierarchy import Hierarchy


def special_ref(hierarchy: Hierarchy, caller: str, ref: MethodRef) -> MethodRef:
    """A `super` call starts at the caller's direct superclass, even if it names one further up."""
    info, named = hierarchy.classes.find(caller), hierarchy.classes.find(ref.owner)
    is_super = named and not named.is_interface and ref.owner != caller and ref.name != CONSTRUCTOR
    return ref._replace(owner=info.superclass) if is_super and info and info.superclass else ref
