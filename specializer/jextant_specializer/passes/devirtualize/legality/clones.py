"""Which methods can be cloned, and who may call the clones. The others are versioned in place."""

from collections.abc import Sequence

from jextant_analysis.reflection_api import STATELESS_BOOTSTRAPS
from jextant_bytecode.classes import CONSTRUCTOR, FINAL, INITIALIZER, STATIC, ClassInfo, MethodInfo
from jextant_bytecode.descriptors import width
from jextant_bytecode.ir.cfg import writes_local
from jextant_bytecode.ir.instructions import Code, Increment, InvokeDynamic, Local
from jextant_bytecode.ir.ssa import Value
from jextant_bytecode.linking.hierarchy import SERIALIZABLE, Hierarchy
from jextant_bytecode.names import internal_name
from jextant_specializer.passes.devirtualize.candidates.uses import Use
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.legality.stack_walkers import reaches_stack_walker


def linked_once(code: Code) -> int:
    """Counts each `invokedynamic` that must not be copied. A copy is linked anew, and its lambda
    would be another object and class."""
    sites = (item.site for item in code.items if isinstance(item, InvokeDynamic))
    return sum(site.bootstrap.owner not in STATELESS_BOOTSTRAPS for site in sites)


def can_clone(context: PlanningContext, method: MethodInfo) -> bool:
    # Only an initializer itself may write final fields.
    if not context.assumptions.may_clone or method.name in (CONSTRUCTOR, INITIALIZER):
        return False
    if context.assumptions.may_be_woven(method) or linked_once(context.classes.code(method)):
        return False
    # A clone has another name, and perhaps a frame more, which a logger would show.
    is_settled = context.linker.hierarchy.is_settled(method.owner)
    return is_settled and not reaches_stack_walker(context.linker, context.matched, method)


def can_forward(
    context: PlanningContext, method: MethodInfo, value: Value, uses: Sequence[Use]
) -> bool:
    """Whether the method may call its own clone for a value, which adds a frame to the stack."""
    is_static = method.is_static
    if context.classes[method.owner].is_interface and not is_static:
        return False  # An interface gains static methods at most.
    # The waiting frame would show old arguments to advice at the exit, and hold what the clone
    # lets go of, such as a lazy list's head.
    items, slots = context.classes.code(method).items, sum(map(width, method.argument_types))
    if any(isinstance(x, Local | Increment) and writes_local(x) and x.slot < slots for x in items):
        return False
    return _calls_known_code(
        context, method, value, uses
    ) and not context.program.cycles.may_recurse(method)


def _calls_known_code(
    context: PlanningContext, method: MethodInfo, value: Value, uses: Sequence[Use]
) -> bool:
    """In a clone, a plug-in's object may come to any call but those on the tested value."""
    classes, ssa = context.classes, context.flow(method).ssa
    receivers = (each.receiver for use in uses for each in use.shares.values())
    names = {internal_name(each.lambda_creator or each.name) for each in receivers}
    return all(classes.is_input(name) or classes.is_jdk(name) for name in names) and all(
        ssa.without_casts(ssa.operands[call.position][0]) == value
        for call in ssa.code.virtual_calls()
        if call.position in ssa.operands and context.program.cycles.is_open(call.instruction.ref)
    )


def can_share(context: PlanningContext, caller: MethodInfo, callee: MethodInfo) -> bool:
    """Whether a method of another class, which names the callee's, may call a static clone."""
    classes, hierarchy = context.classes, context.linker.hierarchy
    is_near = context.tests_in(caller).is_built_with(callee.owner)
    if not context.assumptions.is_stable(callee.owner) or not context.assumptions.is_stable(
        caller.owner
    ):
        return False
    if not context.assumptions.came_from_its_jar(callee.owner) and not is_near:
        return False
    # A static call waits for the class's initializer, and locks the class.
    if not callee.is_static and (
        callee.is_synchronized or not context.program.static_state.may_read(callee)
    ):
        return False
    if not callee.is_private and may_use_default_serial_version(hierarchy, classes[callee.owner]):
        return False
    user = classes[caller.owner]
    return callee.is_public or (
        is_near
        and context.linker.can_access_member(user, callee.owner, callee.access, caller.owner)
    )


def may_use_default_serial_version(hierarchy: Hierarchy, host: ClassInfo) -> bool:
    """The default depends on the methods that are not private."""
    if hierarchy.is_settled(host.name) and not hierarchy.is_subtype(host.name, SERIALIZABLE):
        return False
    if host.superclass == "java/lang/Record":
        return False
    declared = ("serialVersionUID", "J", STATIC | FINAL)
    return all((f.name, f.descriptor, f.access & (STATIC | FINAL)) != declared for f in host.fields)
