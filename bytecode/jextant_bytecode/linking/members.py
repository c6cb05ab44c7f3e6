"""What the JVM guarantees of fields and methods, beyond resolution and selection."""

from jextant_bytecode.classes import (
    FINAL,
    INITIALIZER,
    PROTECTED,
    PUBLIC,
    STATIC,
    ClassVersion,
    MethodInfo,
)
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.jdk_classes import is_core
from jextant_bytecode.linking.linker import ResolvedField


def is_set_once(classes: ClassPath, field: ResolvedField) -> bool:
    """Whether only the class's initializer sets it. Reflection cannot set a static final."""
    if ~field.access & (STATIC | FINAL):
        return False
    info = classes[field.owner]
    return info.version >= ClassVersion.STRICT_FINAL_WRITES or not any(
        isinstance(each, FieldAccess) and each.op is Op.PUTSTATIC and each.name == field.name
        for method in info.methods.values()
        if method.code_size and method.name != INITIALIZER
        for each in classes.code(method).items
    )


def depends_on_loaders(hierarchy: Hierarchy, selected: MethodInfo, resolved: MethodInfo) -> bool:
    """Whether a call may run another method than `selected`, with other class loaders.

    A method with package access is overridden only within its own loader, and a class may extend a
    public class of another loader.
    """
    if resolved.access & (PUBLIC | PROTECTED):
        return False
    chain = hierarchy.superclasses(selected.owner)
    above = [info for info in chain[1:] if hierarchy.is_subtype(info.name, resolved.owner)]
    others = (info.methods.get((resolved.name, resolved.descriptor)) for info in above)
    has_other = any(each and not each.is_abstract for each in others)
    return has_other and any(info.is_public for info in above)


def has_finalizer(hierarchy: Hierarchy, name: str) -> bool:
    """Whether a class outside the core of the JDK gives the objects of this class a finalizer."""
    chain = hierarchy.superclasses(name)
    return any(("finalize", "()V") in info.methods for info in chain if not is_core(info.name))
