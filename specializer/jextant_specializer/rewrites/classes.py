"""Turns the plans for one class's methods into a class file that the JVM has verified."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode import bridge
from jextant_bytecode.ir.instructions import Item
from jextant_specializer.plan import Clone, MethodPlan
from jextant_specializer.rewrites.members import Members
from jextant_specializer.rewrites.methods import MethodRewriter, RewrittenMethod
from jextant_specializer.rewrites.parameters import with_parameters


class RewriteError(Exception):
    """The rewritten class cannot be written or does not verify, so the original stays."""


@dataclass(frozen=True)
class RewrittenClass:
    """`named` has the instructions by which its tests get the classes that the code may name.

    `helpers` are the methods that the tests call.
    """

    name: str
    content: bytes
    methods: tuple[RewrittenMethod, ...]
    named: Mapping[Item, str]
    helpers: tuple[bridge.MethodBody, ...] = ()


def rewrite_class(
    rewriter: MethodRewriter, name: str, plans: Sequence[MethodPlan], linked: Container[Clone] = ()
) -> RewrittenClass:
    """`linked` are the clones that others than their originals call."""
    hierarchy, classes = rewriter.linker.hierarchy, rewriter.linker.classes
    members = Members(classes[name])
    methods = [rewriter.rewrite(plan, members, linked) for plan in plans]
    bodies = [
        replace(
            each.body, code=with_parameters(each.body.code, method.plan.method, method.original)
        )
        for method in methods
        for each in method.versions
    ]
    edit = bridge.ClassEdit(tuple(members.fields), (*bodies, *members.methods))
    try:
        content = bridge.encode(classes.read(name) or b"", edit, hierarchy.common_supertype)
        problem = bridge.verify(content, edit, classes.read)
    except bridge.BridgeError as error:
        raise RewriteError(f"the rewritten class cannot be written: {error}") from error
    if problem:
        raise RewriteError(f"the rewritten class does not verify: {_brief(problem)}")
    return RewrittenClass(name, content, tuple(methods), members.named, tuple(members.methods))


def _brief(problem: str) -> str:
    """The verifier's headline, and what is missing: the usual cause is a library left out."""
    lines = problem.splitlines()
    missing = [line for line in lines[1:] if line.startswith("Missing: ")]
    return lines[0] + "".join(f" ({line.removeprefix('Missing: ')} not found)" for line in missing)
