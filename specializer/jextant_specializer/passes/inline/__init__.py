"""Inlining and scalar replacement, of the calls and allocations that devirtualization has tagged.

Before, behind a test that `policy` is a Halving:

    return policy.clamp(new Range(0, n));

After:

    int low = 0, high = n;
    return (high - low) / 2;

This is safe because the guard settles the callee, whose class is stable and in the caller's jar,
and because the callee's code links in the caller and cannot notice that its frame is gone. The
pass needs `--whole-program`: a weaver or a patch would no longer reach the copied code.

Both rewrites and the simplification after them share one session of the editor, since code may
move only if what is left at the end may stand in the caller.
"""

from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import TypeOperation
from jextant_bytecode.names import binary_name
from jextant_specializer.passes.interface import EditContext, Pass, Plan, Request
from jextant_specializer.remarks import CallNote
from jextant_specializer.settings import Promise
from jextant_specializer.tags import KnownTarget, Replaceable
from jextant_specializer.transforms.inliner import Inlined


class Inline(Pass[None]):
    promise = Promise.WHOLE_PROGRAM

    def plan(self, request: Request) -> Plan[None]:
        return Plan(incidental=dict.fromkeys(self.program.matched.unchanged))

    def apply(self, body: Body, item: None, edit: EditContext) -> Body:
        done, replaceable = self._inline(body), body.tagged(Replaceable)

        def note(position: int, index: int, reason: str) -> None:
            line = body.code.line_at(position)
            remark = CallNote(method=body.method.id, line=line, index=index, reason=reason)
            if remark not in edit.remarks:
                edit.remarks.append(remark)

        for position in sorted(done.inlined & body.origins.keys()):
            if (index := body.origins[position].index) is not None:
                note(position, index, "the method that it calls is inlined")
        for position in sorted(done.replaced & replaceable.keys()):
            new = body.code.items[position]
            assert isinstance(new, TypeOperation)
            reason = f"the new {binary_name(new.class_name)} is replaced by its fields"
            for index in replaceable[position].calls:
                note(position, index, reason)
        return done.body

    def trial(self, body: Body, item: None) -> Body:
        """Inlining is slow, and by itself stops at the only limit that an exhaustive plan has."""
        return body if self.program.cost_model.is_exhaustive else self._inline(body).body

    def _inline(self, body: Body) -> Inlined:
        targets = {at: each.method for at, each in body.tagged(KnownTarget).items() if each.inline}
        replaceable = body.tagged(Replaceable) if targets else ()
        return self.program.inliner.apply(body, targets, replaceable)
