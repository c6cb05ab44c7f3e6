"""Which classes the JVM initializes together (JVMS 5.5)."""

from jextant_bytecode.classes import ABSTRACT, STATIC, ClassInfo, MethodInfo
from jextant_bytecode.linking.hierarchy import Hierarchy


def initialized_with(hierarchy: Hierarchy, name: str) -> list[str]:
    """The types that the first use of a class or interface initializes, itself last.

    A supertype that is missing is listed, since it may have an initializer.
    """
    if hierarchy.is_interface(name):
        return [name]
    superclasses = [info.name for info in hierarchy.superclasses(name)] or [name]
    others = sorted(hierarchy.supertypes(name).difference(superclasses))
    interfaces = [each for each in others if has_default_methods(hierarchy.classes.find(each))]
    return [*reversed(superclasses[1:]), *interfaces, name]


def started_before(hierarchy: Hierarchy, method: MethodInfo) -> list[str]:
    """The classes whose initialization is sure to have started while the method runs.

    A class's interfaces are not among them, since they come after its superclass's initializer.
    That initializer may make an instance, and call any of its methods, default methods too.
    """
    if hierarchy.is_interface(method.owner) and not method.access & STATIC:
        return []
    return [info.name for info in hierarchy.superclasses(method.owner)]


def has_default_methods(info: ClassInfo | None) -> bool:
    """Such an interface is initialized with its classes. A missing one may have some."""
    return info is None or any(not m.access & (ABSTRACT | STATIC) for m in info.methods.values())
