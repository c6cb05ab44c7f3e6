"""Why a method's code cannot move into another, whichever call it would replace.

`check_shape` looks at the method as a whole, and `check_code` at those of its instructions that
remain: where an object is replaced, the uses of its private fields do not.
"""

from collections.abc import Sequence

from jextant_bytecode.classes import CONSTRUCTOR, INITIALIZER, STRICT, ClassVersion, MethodInfo
from jextant_bytecode.ir.editor import check_editable
from jextant_bytecode.ir.frames import Frames
from jextant_bytecode.ir.instructions import Instruction, Label
from jextant_bytecode.ir.nodes import RefusedError
from jextant_bytecode.ir.stack_effects import FLOATING_POINT, MONITORS, RETURNS
from jextant_bytecode.names import binary_name
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.transforms.inline.access import check_class, check_moves
from jextant_specializer.transforms.inline.initializers import InitializerTriggers
from jextant_specializer.transforms.inline.stack_safety import StackSafety
from jextant_specializer.transforms.inline.verifier_loads import VerifierLoads


class Legality:
    """Each check raises RefusedError."""

    def __init__(self, assumptions: Assumptions):
        self.assumptions = assumptions
        self._stack_safety = StackSafety(assumptions)
        self.verifier = VerifierLoads(assumptions)
        self.initializers = InitializerTriggers(assumptions, self.verifier)

    def check(self, host: MethodInfo, callee: MethodInfo) -> None:
        assumptions = self.assumptions
        if callee.name in (CONSTRUCTOR, INITIALIZER):
            raise RefusedError("a constructor is inlined only where its object is replaced")
        self.check_shape(host, callee)
        check_class(assumptions, assumptions.classes[host.owner], callee.owner)
        items = [node.item for node in self.verifier.frames(callee).nodes]
        self.check_code(host, callee, [item for item in items if not isinstance(item, Label)])
        if callee.owner != host.owner:
            self.verifier.check_widenings(host, callee, self.verifier.frames(callee))
        if callee.is_static:
            self.initializers.trigger(host, callee.owner)

    def check_code(self, host: MethodInfo, source: MethodInfo, code: Sequence[Instruction]) -> None:
        classes = self.assumptions.classes
        self._stack_safety.check(host, source, code)
        for instruction in code:
            check_moves(self.assumptions, classes[source.owner], classes[host.owner], instruction)

    def check_shape(self, host: MethodInfo, callee: MethodInfo) -> None:
        assumptions = self.assumptions
        if assumptions.classes.is_jdk(callee.owner):
            raise RefusedError("the method belongs to the JDK")
        if not assumptions.is_stable(callee.owner):
            raise RefusedError("its class may differ at run time")
        if assumptions.must_be_entered(callee):
            raise RefusedError("--keep names the method, or other tools may weave it")
        if not assumptions.share_jar(host.owner, callee.owner):
            raise RefusedError("its class is in another jar")
        if callee is host:
            raise RefusedError("the method calls itself")
        check_editable(assumptions.classes[host.owner], assumptions.classes.code(host))
        frames = self.verifier.frames(callee)
        _check_exits(frames)
        _check_monitors(callee, frames)
        version = assumptions.classes[host.owner].version
        if assumptions.classes[callee.owner].version > version:
            raise RefusedError("its class file is newer than the caller's")
        loses_strictness = callee.access & ~host.access & STRICT
        computes = any(node.op in FLOATING_POINT for node in frames.nodes)
        if loses_strictness and computes and version < ClassVersion.STRICT_FLOATING_POINT:
            raise RefusedError("it is strictfp and the caller is not")
        if callee.owner != host.owner:
            self._check_linking(host, callee, frames)

    def _check_linking(self, host: MethodInfo, callee: MethodInfo, frames: Frames) -> None:
        assumptions = self.assumptions
        user = assumptions.classes[host.owner]
        for name in sorted(self.verifier.of(callee)):
            if not assumptions.is_loadable(user, name):
                raise RefusedError(f"verifying it loads {binary_name(name)}, which may be absent")
        caught = {catch.caught for node in frames.nodes for catch in node.scope.catches}
        for name in sorted(filter(None, caught)):
            check_class(assumptions, user, name)


def _check_exits(frames: Frames) -> None:
    exits = [(at, node.op) for at, node in enumerate(frames.nodes) if node.op in RETURNS]
    if not exits:
        raise RefusedError("the method never returns")
    if any(op is not None and len(frames.states[at].stack) != op.pops for at, op in exits):
        raise RefusedError("it returns with more than its result on the stack")


def _check_monitors(callee: MethodInfo, frames: Frames) -> None:
    """HotSpot compiles no method whose monitors it cannot pair, or that locks one object twice."""
    if any(node.op in MONITORS for node in frames.nodes):
        held = frames.graph.monitors
        if held is None:
            raise RefusedError("its monitors do not come in pairs")
        if max(held.values()) + callee.is_synchronized > 1:
            raise RefusedError("it holds two monitors at once")
