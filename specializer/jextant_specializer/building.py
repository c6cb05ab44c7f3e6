"""Plans, rewrites and checks, and plans again with less until all is sound and within the budget.

Nothing is taken out of a finished plan, since other methods may call a method's clones.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.names import binary_name
from jextant_bytecode.progress import Progress
from jextant_specializer.loads import Checks
from jextant_specializer.plan import MethodPlan, Plan
from jextant_specializer.planning import Context, Planner, Restriction, Restrictions
from jextant_specializer.remarks import RemovedLoad, TypeDecision
from jextant_specializer.rewrites import MethodRewriter, RewriteError, RewrittenClass, rewrite_class
from jextant_specializer.verify import class_faults, unsafe_calls

# About what a rewritten method adds to its class besides code: constants, frames and helpers.
_FIXED_BYTES = 100


@dataclass(frozen=True)
class Build:
    """The methods that were `thrown_back` failed the verifier or the safety check at first."""

    plan: Plan
    classes: Sequence[RewrittenClass]
    notices: Sequence[str]
    growth: int
    budget: int | None
    restrictions: Restrictions
    thrown_back: Sequence[MethodInfo]

    @property
    def loads(self) -> tuple[RemovedLoad, ...]:
        """In the order of the plan."""
        found = {method.plan.method: method for each in self.classes for method in each.methods}
        return tuple(load for each in self.plan.methods for load in found[each.method].loads)

    @property
    def type_tests(self) -> tuple[TypeDecision, ...]:
        taken = {
            (method.plan.method.id, each.test.op is Op.CHECKCAST, binary_name(each.test.class_name))
            for rewritten in self.classes
            for method in rewritten.methods
            for version in method.versions
            for each in version.shortcuts
        }
        return tuple(
            each.refused("a shortcut would take the method past a size limit of the JIT")
            if each.known and (each.method, each.is_cast, each.interface) not in taken
            else each
            for each in self.plan.type_tests
        )


@rare_collections()
def build(
    context: Context,
    progress: Progress,
    planner: Planner | None = None,
    given: Restrictions | None = None,
) -> Build:
    """`given` are restrictions that hold from the start."""
    classes, planner = context.classes, planner or Planner(context, progress)
    size = sum(classes.size(info.name) for info in classes.input_classes)
    budget = None if context.settings.stress else context.settings.budget.of(size)
    restrictions = dict(given or {})
    notices: dict[str, str] = {}
    thrown_back: dict[MethodInfo, str] = {}
    finished: dict[Hashable, RewrittenClass] = {}
    while True:
        plan = planner.plan(restrictions)
        rewritten, faults = _rewrite(context, context.rewriter, plan, finished, progress)
        faults = faults or {
            each.method: f"the plan fails its safety check: {each.cause}"
            for each in unsafe_calls(context.linker, context.stability, rewritten)
        }
        growth = sum(len(each.content) - classes.size(each.name) for each in rewritten)
        excess: dict[MethodInfo, str] = {}
        if budget is not None and growth > budget:
            excess = dict.fromkeys(_over_budget(classes, plan, rewritten, budget), _spent(budget))
        if not faults and not excess and context.settings.loads.checked:
            # The checks come last, so that they change neither the plan nor its use of the budget.
            checks = Checks(context.settings.loads.counter)
            rewritten, faults = _rewrite(
                context, replace(context.rewriter, checks=checks), plan, {}, progress
            )
        if not faults and not excess:
            return Build(
                plan,
                rewritten,
                list(notices.values()),
                growth,
                budget,
                restrictions,
                list(thrown_back),
            )
        thrown_back |= faults
        for method, reason in (faults or excess).items():
            restrictions[method] = Restriction(reason, is_total=method in restrictions)
            if faults:
                fate = "is left as it was" if restrictions[method].is_total else "gets guards only"
                notices[method.owner] = f"{binary_name(method.owner)} {fate}: {reason}"


def _spent(budget: int) -> str:
    return f"the budget of {budget:,} bytes does not reach this far; --budget raises it"


def _rewrite(
    context: Context,
    rewriter: MethodRewriter,
    plan: Plan,
    finished: dict[Hashable, RewrittenClass],
    progress: Progress,
) -> tuple[list[RewrittenClass], dict[MethodInfo, str]]:
    """`finished` has the classes of earlier plans, most of which the next plan needs again."""
    by_class: defaultdict[str, list[MethodPlan]] = defaultdict(list)
    for each in sorted(plan.methods, key=lambda each: each.method.id):
        by_class[each.method.owner].append(each)
    linked = {link.clone for each in plan.methods for link in each.all_links()}
    rewritten, faults = [], dict[MethodInfo, str]()
    for done, (name, own) in enumerate(by_class.items()):
        progress("Rewriting and verifying", done, len(by_class))
        clones = [c for each in own for c in (*each.clones, *(k.clone for k in each.all_links()))]
        key = (*own, *((clone.number, clone in linked) for clone in clones))
        try:
            if key not in finished:
                finished[key] = _checked(context, rewrite_class(rewriter, name, own, linked))
            rewritten.append(finished[key])
        except RewriteError as error:
            faults |= {each.method: str(error) for each in own}
    return rewritten, faults


def _checked(context: Context, done: RewrittenClass) -> RewrittenClass:
    classes, settings = context.classes, context.settings
    for fault in class_faults(classes, done.content, settings, context.cycles.may_recurse):
        raise RewriteError(f"the rewritten class fails its safety check: {fault}")
    return done


def _over_budget(
    classes: ClassPath, plan: Plan, rewritten: Sequence[RewrittenClass], budget: int
) -> Iterator[MethodInfo]:
    """The methods for which nothing is left once those that help hotter calls have had theirs."""
    costs: dict[MethodInfo, int] = {}
    for each in rewritten:
        code = {
            method.plan.method: _FIXED_BYTES
            + abs(
                sum(size_of(v.body.code.items) for v in method.versions)
                - size_of(method.original.items)
            )
            for method in each.methods
        }
        growth = len(each.content) - classes.size(each.name)
        costs |= {method: -(-growth * size // sum(code.values())) for method, size in code.items()}
    for method in (each.method for each in plan.methods):
        if costs[method] <= budget:
            budget -= costs[method]
        else:
            yield method
