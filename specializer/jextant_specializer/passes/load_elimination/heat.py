"""Which methods run often enough for their loads to matter."""

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.cfg import loop_spans
from jextant_specializer.program import Program

# By default the profile counts no loop without a virtual call, and those gain most.
_ASSUMED_ITERATIONS = 100


def hot_methods(program: Program) -> list[MethodInfo]:
    """Those that may change, the hottest first."""
    profiled = program.matched.unchanged
    heat = {each: _heat(program, each) for each in profiled if not program.why_untouchable(each)}
    hot = (each for each in heat if heat[each] >= program.hot_threshold)
    return sorted(hot, key=lambda each: (-heat[each], each.id))


def _heat(program: Program, method: MethodInfo) -> int:
    """How often its busiest part runs."""
    code, entries = program.classes.code(method), program.entries(method)
    counted = {each.number: each.iterations for each in program.matched.unchanged[method].loops}
    calls = [call.position for call in code.virtual_calls()]
    iterations: dict[range, int] = {}
    for number, span in enumerate(loop_spans(code)):
        around = [count for outer, count in iterations.items() if span.start in outer]
        assumed = (around[-1] if around else entries) * _ASSUMED_ITERATIONS
        iterations[span] = counted.get(number, 0 if any(at in span for at in calls) else assumed)
    return max([entries, *iterations.values(), *(s.calls for s in program.sites(method).values())])
