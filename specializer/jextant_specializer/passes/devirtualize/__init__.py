"""Profile-guided devirtualization of the hot calls that the JIT leaves megamorphic.

Before:

    for (int x : values) sum += filter.apply(x);

After:

    if (filter != null && filter.getClass() == Blur.class)
        for (int x : values) sum += filter.apply(x);    // sees only Blur, so the JIT inlines it
    else
        for (int x : values) sum += filter.apply(x);

This is safe because each test is for an exact class, and the original call stays as the fallback
for any other. Every path runs the instructions that it ran before, in their order. The tests stand
before one call (a guard), before a copied region, or at the entry of a method with clones.

The steps are `candidates`, `placement`, `selection`, `propagation` and `rewrite`. `planner` runs
the first four over the whole program, and `decisions` puts the result into words. With
`--whole-program`, a caller may go straight to a clone, and a proved call needs no guard.
"""

from jextant_bytecode.ir.body import Body
from jextant_specializer.passes.devirtualize.candidates.finder import find_candidates
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.plan import MethodPlan
from jextant_specializer.passes.devirtualize.planner import Planner
from jextant_specializer.passes.devirtualize.rewrite.body_writer import write_bodies
from jextant_specializer.passes.interface import EditContext, Pass, Plan, Request
from jextant_specializer.program import Program
from jextant_specializer.settings import Promise

HOT_MEGAMORPHIC_SITES = "hot_megamorphic_sites"


class Devirtualize(Pass[MethodPlan]):
    promise = Promise.DROP_IN
    adds_guards = True

    def __init__(self, program: Program):
        super().__init__(program)
        self._context = PlanningContext(program)
        self._candidates = find_candidates(self._context)
        self._planner: Planner | None = None

    def plan(self, request: Request) -> Plan[MethodPlan]:
        """The planner is kept after a bailout, since most of its drafts still hold."""
        if self._planner is None or self._planner.only != request.only:
            self._planner = Planner(self._context, self._candidates, request)
        plans, decisions = self._planner.plan(request.bailouts)
        unbound = sum(map(len, self._candidates.unbound.values()))
        items = {each.method: each for each in plans}
        return Plan(items, remarks=decisions, statistics={HOT_MEGAMORPHIC_SITES: unbound})

    def apply(self, body: Body, item: MethodPlan, edit: EditContext) -> Body:
        """The pass runs first, so it finds the method's original code."""
        main, *clones = write_bodies(self.program.assumptions, item, edit.members)
        edit.clones += clones
        return main
