"""What the plan has proved of a method's calls, in the terms of the search for redundant loads."""

from collections.abc import Iterator

from jextant_analysis.loads import Binding
from jextant_bytecode.classes import STATIC
from jextant_bytecode.ir.instructions import Code, FieldAccess, Invoke
from jextant_bytecode.names import internal_name
from jextant_specializer.inlining.program import Program
from jextant_specializer.names import is_helper
from jextant_specializer.plan import Clone, MethodPlan
from jextant_specializer.rewrites.bodies import Version
from jextant_specializer.rewrites.helpers import GET_NAME
from jextant_specializer.stability import types_passed


def bound_calls(
    program: Program, plan: MethodPlan, version: Version
) -> Iterator[tuple[int, Binding]]:
    """By their positions in the version. The safety check holds each target against its tests."""
    linker, items = program.linker, version.body.code.items
    clones = {(link.index, link.clone.name): link.clone for link in plan.all_links()}
    directs = {direct.index: direct.target for direct in plan.directs}
    for copy in version.calls:
        call = items[copy.position]
        assert isinstance(call, Invoke)
        if clone := clones.get((copy.index, call.name)):
            yield copy.position, Binding(clone.method, _class_of_this(clone))
        elif copy.arm and copy.index in copy.arm.bound:
            name, resolved = internal_name(copy.arm.receiver), linker.resolve(call.ref)
            target = resolved and linker.select(name, resolved)
            if target and all(map(program.is_stable, types_passed(linker.hierarchy, name, target))):
                yield copy.position, Binding(target, name)
        elif copy.index in directs:
            yield copy.position, Binding(directs[copy.index])


def _class_of_this(clone: Clone) -> str | None:
    is_known = clone.arm.exact and clone.argument == 0 and not clone.method.access & STATIC
    return internal_name(clone.arm.receiver) if is_known else None


def class_test_parts(code: Code) -> dict[int, Binding]:
    """The class path knows nothing of these members. They touch none of the program's fields."""
    return {
        position: Binding(None)
        for position, item in enumerate(code.items)
        if isinstance(item, FieldAccess | Invoke)
        if is_helper(item.name) or item == GET_NAME
    }
