"""The methods that Java serialization calls by itself, private ones too."""

from jextant_bytecode.classes import CONSTRUCTOR, ClassInfo, MethodInfo

_HOOKS = ("readObject", "readObjectNoData", "readResolve", "writeObject", "writeReplace")


def is_record_constructor(info: ClassInfo, method: MethodInfo) -> bool:
    return method.name == CONSTRUCTOR and info.superclass == "java/lang/Record"


def is_serialization_hook(info: ClassInfo, method: MethodInfo) -> bool:
    """Whether serialization may call a method of `info`, if that or a subclass is serializable."""
    if method.name != CONSTRUCTOR:
        return method.name in _HOOKS
    # This constructor runs for the serializable subclasses of a class that is not serializable.
    is_inherited = method.descriptor == "()V" and not method.is_private
    return is_inherited or is_record_constructor(info, method)
