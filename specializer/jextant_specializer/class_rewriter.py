"""Takes the methods of one class through the passes, to a class file that the JVM has verified."""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

from jextant_bytecode import bridge
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_specializer.passes.interface import EditContext, Pass
from jextant_specializer.program import Program
from jextant_specializer.remarks import Remark
from jextant_specializer.rewritten import RewrittenClass, RewrittenMethod
from jextant_specializer.transforms.class_tests.members import Members
from jextant_specializer.transforms.parameter_names import with_parameter_names
from jextant_specializer.verify.drop_in import class_faults

# For each method, the passes that have work in it, in their order, each with its item.
Work = Mapping[MethodInfo, tuple[tuple[Pass[Any], Hashable], ...]]


class RewriteError(Exception):
    """The rewritten class cannot be written or fails a check, so the original stays."""


def rewrite_class(
    program: Program, name: str, work: Work, *, runtime_checks: bool = False
) -> RewrittenClass:
    classes, members = program.classes, Members(program.classes[name])
    methods = [_rewrite(program, method, work, members, runtime_checks) for method in work]
    bodies = [with_parameter_names(body, each.original) for each in methods for body in each.bodies]
    edit = bridge.ClassEdit(tuple(members.fields), (*bodies, *members.methods))
    join = program.linker.hierarchy.common_supertype
    try:
        content = bridge.encode(classes.read(name) or b"", edit, join)
        problem = bridge.verify(content, edit, classes.read)
    except bridge.BridgeError as error:
        raise RewriteError(f"the rewritten class cannot be written: {error}") from error
    if problem:
        raise RewriteError(f"the rewritten class does not verify: {_brief(problem)}")
    for fault in class_faults(classes, content, program.settings, program.cycles.may_recurse):
        raise RewriteError(f"the rewritten class fails its safety check: {fault}")
    return RewrittenClass(name, content, tuple(methods), members.named, tuple(members.methods))


def _rewrite(
    program: Program, method: MethodInfo, work: Work, members: Members, runtime_checks: bool
) -> RewrittenMethod:
    original = program.classes.code(method)
    bodies, guarded, remarks = [Body.of(method, original)], list[Body](), Counter[Remark]()
    for pass_, item in work[method]:
        before, contexts = bodies, [EditContext(members, runtime_checks) for _ in bodies]
        with program.timing(type(pass_)):
            bodies = [pass_.apply(b, item, each) for b, each in zip(before, contexts, strict=True)]
        for context in contexts:
            bodies += context.clones
            # The same edit in several clones counts once.
            remarks |= Counter(context.remarks)
        for fault in (fault for body in bodies if body not in before for fault in body.faults()):
            raise RewriteError(f"the pass {type(pass_).__name__} left malformed code: {fault}")
        guarded += bodies if pass_.adds_guards else ()
    return RewrittenMethod(method, original, tuple(bodies), tuple(guarded), (*remarks.elements(),))


def _brief(problem: str) -> str:
    """The verifier's headline, and what is missing: the usual cause is a library left out."""
    lines = problem.splitlines()
    missing = [line for line in lines[1:] if line.startswith("Missing: ")]
    return lines[0] + "".join(f" ({line.removeprefix('Missing: ')} not found)" for line in missing)
