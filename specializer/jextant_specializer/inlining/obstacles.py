"""Why a method's code cannot move into another, whichever call it would replace.

`check_shape` looks at the method as a whole, and `check_code` at those of its instructions that
remain: where an object is replaced, the uses of its private fields do not.
"""

from collections.abc import Sequence

from jextant_bytecode.classes import (
    CONSTRUCTOR,
    INITIALIZER,
    STATIC,
    STRICT,
    SYNCHRONIZED,
    MethodInfo,
)
from jextant_bytecode.ir.instructions import Instruction, Label
from jextant_bytecode.names import binary_name
from jextant_specializer.inlining.access import check_class, check_moves
from jextant_specializer.inlining.dataflow import Dataflow
from jextant_specializer.inlining.effects import FLOATING_POINT, MONITORS, RETURNS
from jextant_specializer.inlining.initialization import Initialization
from jextant_specializer.inlining.listing import RefusedError
from jextant_specializer.inlining.loading import check_widenings, loaded_to_verify
from jextant_specializer.inlining.program import Program
from jextant_specializer.inlining.reach import Reach

_FIRST_ALWAYS_STRICT_VERSION = 61


class Obstacles:
    """Each check raises RefusedError."""

    def __init__(self, program: Program):
        self._program = program
        self._reach = Reach(program)
        self.initialization = Initialization(program)

    def check(self, host: MethodInfo, callee: MethodInfo) -> None:
        program = self._program
        if callee.name in (CONSTRUCTOR, INITIALIZER):
            raise RefusedError("a constructor is inlined only where its object is replaced")
        self.check_shape(host, callee)
        check_class(program, program.classes[host.owner], callee.owner)
        items = [node.item for node in program.dataflow(callee).nodes]
        self.check_code(host, callee, [item for item in items if not isinstance(item, Label)])
        if callee.owner != host.owner:
            check_widenings(program, host, callee, program.dataflow(callee))
        if callee.access & STATIC:
            self.initialization.trigger(host, callee.owner)

    def check_code(self, host: MethodInfo, source: MethodInfo, code: Sequence[Instruction]) -> None:
        classes = self._program.classes
        self._reach.check(classes[host.owner], classes[source.owner], code)
        for instruction in code:
            check_moves(self._program, classes[source.owner], classes[host.owner], instruction)

    def check_shape(self, host: MethodInfo, callee: MethodInfo) -> None:
        program = self._program
        if program.classes.is_jdk(callee.owner):
            raise RefusedError("the method belongs to the JDK")
        if not program.is_stable(callee.owner):
            raise RefusedError("its class may differ at run time")
        if callee in program.kept:
            raise RefusedError("--keep names the method")
        if not program.share_jar(host.owner, callee.owner):
            raise RefusedError("its class is in another jar")
        if callee is host:
            raise RefusedError("the method calls itself")
        program.check_format(host)
        dataflow = program.dataflow(callee)
        _check_exits(dataflow)
        _check_monitors(callee, dataflow)
        version = program.classes[host.owner].version
        if program.classes[callee.owner].version > version:
            raise RefusedError("its class file is newer than the caller's")
        loses_strictness = callee.access & ~host.access & STRICT
        computes = any(node.op in FLOATING_POINT for node in dataflow.nodes)
        if loses_strictness and computes and version < _FIRST_ALWAYS_STRICT_VERSION:
            raise RefusedError("it is strictfp and the caller is not")
        if callee.owner != host.owner:
            self._check_linking(host, callee, dataflow)

    def _check_linking(self, host: MethodInfo, callee: MethodInfo, dataflow: Dataflow) -> None:
        program = self._program
        user = program.classes[host.owner]
        for name in sorted(loaded_to_verify(program, callee)):
            if not program.is_at_hand(user, name):
                raise RefusedError(f"verifying it loads {binary_name(name)}, which may be absent")
        caught = {catch.caught for node in dataflow.nodes for catch in node.context.catches}
        for name in sorted(filter(None, caught)):
            check_class(program, user, name)


def _check_exits(dataflow: Dataflow) -> None:
    exits = [(at, node.op) for at, node in enumerate(dataflow.nodes) if node.op in RETURNS]
    if not exits:
        raise RefusedError("the method never returns")
    if any(op is not None and len(dataflow.states[at].stack) != op.pops for at, op in exits):
        raise RefusedError("it returns with more than its result on the stack")


def _check_monitors(callee: MethodInfo, dataflow: Dataflow) -> None:
    """HotSpot compiles no method whose monitors it cannot pair, or that locks one object twice."""
    if any(node.op in MONITORS for node in dataflow.nodes):
        held = dataflow.flow.monitors
        if held is None:
            raise RefusedError("its monitors do not come in pairs")
        if max(held.values()) + bool(callee.access & SYNCHRONIZED) > 1:
            raise RefusedError("it holds two monitors at once")
