"""Chooses the methods whose redundant loads are removed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from jextant_bytecode.bridge import MethodBody
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.progress import Progress
from jextant_specializer.plan import MethodPlan
from jextant_specializer.planning.context import Context, Restrictions
from jextant_specializer.planning.obstacles import obstacle

# By default the profile counts no loop without a virtual call, and those gain most.
_ASSUMED_TURNS = 100


def hot_methods(context: Context, progress: Progress) -> dict[MethodInfo, bool]:
    """Those that may change, the hottest first, and whether each has a load to lose as it is."""
    remover, classes, profiled = context.remover, context.classes, context.matched.unchanged
    if remover is None:
        return {}
    heat = {m: _heat(context, m) for m, e in profiled.items() if not obstacle(context, e, m)}
    hot = sorted((m for m in heat if heat[m] >= context.threshold), key=lambda m: (-heat[m], m.id))
    found = {}
    for done, method in enumerate(hot):
        progress("Looking for redundant loads", done, len(hot))
        body = MethodBody(method.access, method.name, method.descriptor, classes.code(method))
        found[method] = remover.apply(method, body, {}, {}) is not None
    return found


def _heat(context: Context, method: MethodInfo) -> int:
    """How often its busiest part runs."""
    code, entries = context.classes.code(method), context.entries(method)
    counted = {each.number: each.iterations for each in context.matched.unchanged[method].loops}
    calls = [call.position for call in code.virtual_calls()]
    turns: dict[range, int] = {}
    for number, span in enumerate(loop_spans(code)):
        around = [count for outer, count in turns.items() if span.start in outer]
        assumed = (around[-1] if around else entries) * _ASSUMED_TURNS
        turns[span] = counted.get(number, 0 if any(at in span for at in calls) else assumed)
    return max([entries, *turns.values(), *(s.calls for s in context.sites(method).values())])


def with_loads(
    plans: Sequence[MethodPlan], hot: Mapping[MethodInfo, bool], restrictions: Restrictions
) -> Iterator[MethodPlan]:
    """The methods that only lose loads come last, so that calls get their share of the budget."""
    open_ = {method: gains for method, gains in hot.items() if method not in restrictions}
    yield from (replace(plan, loads=plan.method in open_) for plan in plans)
    planned = {plan.method for plan in plans}
    yield from (
        MethodPlan(m, loads=True) for m, gains in open_.items() if gains and m not in planned
    )
