"""What `retrace` needs to know of a rewritten method's stack frames."""

from collections.abc import Iterator

from jextant_bytecode.ir.instructions import Line
from jextant_specializer.metadata.guards import Json
from jextant_specializer.rewrites import RewrittenClass


def frame_entries(rewritten: RewrittenClass) -> Iterator[Json]:
    """Only for the methods whose frames differ."""
    for method in rewritten.methods:
        inlined = {
            (version.body.code.line_at(position), str(mark.callee.id)): None
            for version in method.versions
            for position, marks in version.marks.items()
            for mark in marks
        }
        if inlined or method.plan.cloning:
            lines = (item.number for item in method.original.items if isinstance(item, Line))
            yield method.plan.method.id.to_json() | {
                "forwards": method.plan.cloning is not None,
                "lines": list(dict.fromkeys(lines)),
                "inlined": [{"line": line, "method": callee} for line, callee in inlined],
            }
