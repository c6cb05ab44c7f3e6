"""Whether a method's code means the same in a caller's class as in its own.

That takes one loader for both. A jar's classes usually have that, but a loader may define some of
them again, and leave the others to its parent.
"""

from itertools import takewhile

from jextant_bytecode.classes import OBJECT, PROTECTED, PUBLIC, MethodInfo
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.constants import Number, Tag, Text
from jextant_specializer.passes.devirtualize.context import PlanningContext


def classes_to_check(context: PlanningContext, host: str, name: str, owner: str) -> int | None:
    """How many classes, from `name` upwards, a test must find in the host's loader to be sure that
    `owner` is there too. None if no test can tell. The host must have used the class `name`.

    The JVM itself sees to that for a class that is not public.
    """
    classes, hierarchy = context.classes, context.linker.hierarchy
    if name != owner and classes[owner].is_interface:
        between = [classes[each] for each in hierarchy.supertypes(name) if not classes.is_jdk(each)]
        return 0 if all(not info.is_public for info in between) else None
    below = takewhile(lambda info: info.name != owner, hierarchy.superclasses(name))
    path = [*below, classes[owner]]
    is_sure = path[0].name == host and len(path) == 1
    return 0 if is_sure or all(not info.is_public for info in path) else len(path)


def classes_to_link(context: PlanningContext, host: str, call: ir.Invoke, name: str) -> int | None:
    """As `classes_to_check`, to be sure that the call links, for a receiver of the class `name`.

    Package access holds within one loader only. Where a loader has split a package the call throws,
    and one that is bound or inlined would not.
    """
    resolved, named = context.linker.resolve(call.ref), context.classes.find(call.owner)
    if resolved is None or named is None:
        return None
    is_subclass = context.linker.hierarchy.is_subtype(host, resolved.owner)
    is_open = resolved.access & (PUBLIC | PROTECTED * is_subclass)
    owners = {*[named.name] * (not named.is_public), *[resolved.owner] * (not is_open)}
    counts = [_classes_up_to(context, name, owner) for owner in owners - {host}]
    return None if None in counts else max(filter(None, counts), default=0)


def _classes_up_to(context: PlanningContext, name: str, owner: str) -> int | None:
    hierarchy, classes = context.linker.hierarchy, context.classes
    below = [
        classes[each] for each in hierarchy.supertypes(name) if hierarchy.is_subtype(each, owner)
    ]
    public = [info for info in below if info.is_public]
    if any(info.is_interface for info in public):
        return None
    return sum(not info.is_interface for info in below) if public else 0


def is_self_contained(context: PlanningContext, method: MethodInfo) -> bool:
    """Whether its code names no class but the JDK's, and so fits into any loader."""
    code = context.classes.code(method)
    names = [handler.caught or OBJECT for handler in code.handlers]
    for item in code.instructions():
        match item:
            case ir.Invoke(owner=name) | ir.FieldAccess(owner=name) | ir.TypeOperation(_, name):
                names.append(name)
            case ir.LoadConstant(Number() | Text(Tag.STRING)):
                pass
            case ir.LoadConstant() | ir.InvokeDynamic() | ir.NewMatrix():
                return False
    return all(map(context.classes.is_jdk, names))
