"""What `retrace` needs to know of a rewritten method's stack frames."""

from collections.abc import Iterator

from jextant_bytecode.ir.instructions import Line
from jextant_specializer.metadata.guards import Json
from jextant_specializer.remarks import Kind
from jextant_specializer.rewritten import RewrittenClass
from jextant_specializer.tags import Chain


def frame_entries(rewritten: RewrittenClass) -> Iterator[Json]:
    """Only for the methods whose frames differ."""
    for method in rewritten.methods:
        inlined = {
            (body.code.line_at(position), str(each.callee.id)): None
            for body in method.bodies
            for position, calls in body.inlined_calls.items()
            for each in calls
        }
        forwards = any(each.kind is Kind.CLONE for each in method.bodies[0].tagged(Chain).values())
        if inlined or forwards:
            lines = (item.number for item in method.original.items if isinstance(item, Line))
            yield method.method.id.to_json() | {
                "forwards": forwards,
                "lines": list(dict.fromkeys(lines)),
                "inlined": [{"line": line, "method": callee} for line, callee in inlined],
            }
