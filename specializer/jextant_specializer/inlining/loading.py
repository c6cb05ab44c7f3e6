"""Which classes the verifier loads for a method.

    Shape make() { return new Star(); }     // checking `return` loads Shape, and perhaps Star

Inlined, that check becomes part of linking the host. If Star extends a class of a library that is
absent, the host would fail although it never runs this code. So these classes must be at hand.
"""

from collections.abc import Iterator

from jextant_bytecode.classes import OBJECT, MethodInfo
from jextant_bytecode.descriptors import class_of, is_reference, return_type
from jextant_bytecode.ir.instructions import FrameType, Label
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import binary_name
from jextant_specializer.inlining.dataflow import THROWABLE, Dataflow
from jextant_specializer.inlining.effects import operand_types
from jextant_specializer.inlining.listing import RefusedError
from jextant_specializer.inlining.program import Program
from jextant_specializer.inlining.values import frame_type


def loaded_to_verify(program: Program, method: MethodInfo) -> set[str]:
    return {name for names in _checks(program, method, program.dataflow(method)) for name in names}


def check_widenings(program: Program, host: MethodInfo, source: MethodInfo, code: Dataflow) -> None:
    """`code` is that of `source`, and is to stand in `host`.

    The host's loader may define a class of the program again, and leave its subclass to a parent.
    There the one is no kind of the other, and a host that needs it to be would fail to verify.
    """
    new = _checks(program, source, code) - _checks(program, host, program.dataflow(host))
    for wanted, found in sorted(names for names in new if len(names) == 2):
        if not program.classes.is_jdk(wanted):
            raise RefusedError(
                f"it uses a {binary_name(found)} as a {binary_name(wanted)},"
                " which the caller's loader may have defined again"
            )


def _checks(program: Program, method: MethodInfo, dataflow: Dataflow) -> set[tuple[str, ...]]:
    return {
        _loaded(program, found, wanted)
        for found, wanted in set(_assignments(method, dataflow))
        if isinstance(found, str) and isinstance(wanted, str)
    }


def _assignments(method: MethodInfo, dataflow: Dataflow) -> Iterator[tuple[FrameType, FrameType]]:
    yield from dataflow.widenings
    for index, node in enumerate(dataflow.nodes):
        if isinstance(node.item, Label):
            continue
        state = dataflow.states[index]
        yield from ((catch.caught, THROWABLE) for catch in node.context.catches if catch.caught)
        if node.op is Op.ATHROW:
            yield state.stack[-1].type, THROWABLE
        elif node.op is Op.ARETURN:
            yield state.stack[-1].type, frame_type(return_type(method.descriptor))
        elif wanted := operand_types(node.item):
            found = [value.type for value in state.operands(node.item)]
            yield from zip(found, map(frame_type, wanted), strict=False)


def _loaded(program: Program, found: str, wanted: str) -> tuple[str, ...]:
    while found[0] == wanted[0] == "[" and is_reference(found[1:]) and is_reference(wanted[1:]):
        found, wanted = class_of(found[1:]), class_of(wanted[1:])
    if wanted in (found, OBJECT) or wanted[0] == "[":
        return ()
    info = program.classes.find(wanted)
    # The verifier takes any object for an interface.
    return (wanted,) if found[0] == "[" or (info and info.is_interface) else (wanted, found)
