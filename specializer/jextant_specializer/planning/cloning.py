"""Which methods can be cloned, and who may call the clones. The others are versioned in place."""

from jextant_bytecode.classes import (
    CONSTRUCTOR,
    INITIALIZER,
    PRIVATE,
    PUBLIC,
    STATIC,
    SYNCHRONIZED,
    MethodInfo,
)
from jextant_bytecode.code.instructions import Code, InvokeDynamic, Local
from jextant_bytecode.code.opcodes import Op
from jextant_bytecode.descriptors import width
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.stack_walking import reaches_stack_walker
from jextant_specializer.planning.statics import may_use_default_serial_version

_STATELESS_BOOTSTRAPS = (
    "java/lang/invoke/StringConcatFactory",
    "java/lang/runtime/ObjectMethods",
    "java/lang/runtime/SwitchBootstraps",
)


def linked_once(code: Code) -> int:
    """Counts each `invokedynamic` that must not be copied. A copy is linked anew, and its lambda
    would be another object and class."""
    sites = (item.site for item in code.items if isinstance(item, InvokeDynamic))
    return sum(site.bootstrap.owner not in _STATELESS_BOOTSTRAPS for site in sites)


def can_clone(context: Context, method: MethodInfo) -> bool:
    # Only an initializer itself may write final fields.
    if not context.settings.clones or method.name in (CONSTRUCTOR, INITIALIZER):
        return False
    if context.stability.may_be_woven(method) or linked_once(context.classes.code(method)):
        return False
    # A clone has another name, and perhaps a frame more, which a logger would show.
    is_settled = context.linker.hierarchy.is_settled(method.owner)
    return is_settled and not reaches_stack_walker(context.linker, context.matched, method)


def can_forward(context: Context, method: MethodInfo) -> bool:
    """Whether the method may call its own clone, which puts one more frame on the stack."""
    is_static = bool(method.access & STATIC)
    if context.classes[method.owner].is_interface and not is_static:
        return False  # An interface gains static methods at most.
    # The waiting frame would hold what the clone lets go of, such as a lazy list's head.
    slots = range(sum(map(width, method.argument_types)))
    if any(Local(Op.ASTORE, slot) in context.classes.code(method).items for slot in slots):
        return False
    return not context.cycles.may_recurse(method)


def can_share(context: Context, caller: MethodInfo, callee: MethodInfo) -> bool:
    """Whether a method of another class, which names the callee's, may call a static clone."""
    classes, hierarchy = context.classes, context.linker.hierarchy
    is_near = context.tests_in(caller).is_built_with(callee.owner)
    if not context.is_stable(callee.owner) or not context.is_stable(caller.owner):
        return False
    if not context.stability.came_from_its_jar(callee.owner) and not is_near:
        return False
    # A static call waits for the class's initializer, and locks the class.
    if not callee.access & STATIC and (
        callee.access & SYNCHRONIZED or not context.statics.may_read(callee)
    ):
        return False
    if not callee.access & PRIVATE and may_use_default_serial_version(
        hierarchy, classes[callee.owner]
    ):
        return False
    return bool(callee.access & PUBLIC) or (
        is_near and context.linker.can_access_method(classes[caller.owner], callee, caller.owner)
    )
