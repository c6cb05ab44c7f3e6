"""Which classes the JVM initializes together (JVMS 5.5)."""

from jextant_bytecode.classes import ABSTRACT, OBJECT, STATIC, ClassInfo, MethodInfo
from jextant_bytecode.linking.hierarchy import Hierarchy


def initialized_with(hierarchy: Hierarchy, name: str) -> list[str]:
    """The types that the first use of a class or interface initializes, in the JVM's order.

    A supertype that is missing is listed, since it may have an initializer.
    """
    if hierarchy.is_interface(name):
        return [name]
    order, seen = [OBJECT], {OBJECT}

    def visit(each: str) -> None:
        if each in seen:
            return
        seen.add(each)
        info = hierarchy.classes.find(each)
        for above in (info.superclass or OBJECT, *info.interfaces) if info else ():
            visit(above)
        if not hierarchy.is_interface(each) or has_default_methods(info):
            order.append(each)

    visit(name)
    return order


def started_before(hierarchy: Hierarchy, method: MethodInfo) -> list[str]:
    """The classes whose initialization is sure to have started while the method runs.

    A class's interfaces are not among them, since they come after its superclass's initializer.
    That initializer may make an instance, and call any of its methods, default methods too.
    """
    if hierarchy.is_interface(method.owner) and not method.is_static:
        return []
    return [info.name for info in hierarchy.superclasses(method.owner)]


def has_default_methods(info: ClassInfo | None) -> bool:
    """Such an interface is initialized with its classes. A missing one may have some."""
    return info is None or any(not m.access & (ABSTRACT | STATIC) for m in info.methods.values())
