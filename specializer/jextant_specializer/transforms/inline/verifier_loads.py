"""Which classes the verifier loads for a method.

    Shape make() { return new Star(); }     // checking `return` loads Shape, and perhaps Star

Inlined, that check becomes part of linking the host. If Star extends a class of a library that is
absent, the host would fail although it never runs this code. So those classes must be loadable.
"""

from collections.abc import Iterator
from functools import lru_cache

from jextant_bytecode.classes import OBJECT, MethodInfo
from jextant_bytecode.descriptors import return_type
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.editor import check_editable
from jextant_bytecode.ir.frame_state import frame_type
from jextant_bytecode.ir.frames import THROWABLE, Frames
from jextant_bytecode.ir.instructions import FrameType, Label
from jextant_bytecode.ir.node_graph import pruned
from jextant_bytecode.ir.nodes import RefusedError, read_nodes
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import operand_types
from jextant_bytecode.linking.hierarchy import Hierarchy, element_types
from jextant_bytecode.names import binary_name
from jextant_specializer.assumptions import Assumptions


class VerifierLoads:
    def __init__(self, assumptions: Assumptions):
        self._assumptions, self._classes = assumptions, assumptions.classes
        self.frames = lru_cache(maxsize=1024)(self._frames)

    def _frames(self, method: MethodInfo) -> Frames:
        """Those of the method's original code."""
        if not method.code_size:
            raise RefusedError("the method has no code")
        body = Body.of(method, self._classes.code(method))
        check_editable(self._classes[method.owner], body.code)
        return Frames(self._assumptions.hierarchy, body, pruned(read_nodes(body)))

    def of(self, method: MethodInfo) -> set[str]:
        return {name for names in self._checks(method, self.frames(method)) for name in names}

    def check_widenings(self, host: MethodInfo, source: MethodInfo, code: Frames) -> None:
        """`code` is that of `source`, and is to stand in `host`.

        The host's loader may define a class of the program again, and leave its subclass to a
        parent. Those two are unrelated, and a host that needs them not to be fails to verify.
        """
        new = self._checks(source, code) - self._checks(host, self.frames(host))
        for wanted, found in sorted(names for names in new if len(names) == 2):
            if not self._classes.is_jdk(wanted):
                raise RefusedError(
                    f"it uses a {binary_name(found)} as a {binary_name(wanted)},"
                    " which the caller's loader may have defined again"
                )

    def _checks(self, method: MethodInfo, frames: Frames) -> set[tuple[str, ...]]:
        return {
            _loaded(self._assumptions.hierarchy, found, wanted)
            for found, wanted in set(_assignments(method, frames))
            if isinstance(found, str) and isinstance(wanted, str)
        }


def _assignments(method: MethodInfo, frames: Frames) -> Iterator[tuple[FrameType, FrameType]]:
    yield from frames.widenings
    for index, node in enumerate(frames.nodes):
        if isinstance(node.item, Label):
            continue
        state = frames.states[index]
        yield from ((catch.caught, THROWABLE) for catch in node.scope.catches if catch.caught)
        if node.op is Op.ATHROW:
            yield state.stack[-1].type, THROWABLE
        elif node.op is Op.ARETURN:
            yield state.stack[-1].type, frame_type(return_type(method.descriptor))
        elif wanted := operand_types(node.item):
            found = [value.type for value in state.operands(node.item)]
            yield from zip(found, map(frame_type, wanted), strict=False)


def _loaded(hierarchy: Hierarchy, found: str, wanted: str) -> tuple[str, ...]:
    found, wanted = element_types(found, wanted)
    if wanted in (found, OBJECT) or wanted[0] == "[":
        return ()
    # The verifier takes any object for an interface.
    return (wanted,) if found[0] == "[" or hierarchy.is_interface(wanted) else (wanted, found)
