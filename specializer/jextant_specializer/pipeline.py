"""Runs the passes: plans, rewrites and verifies, until all is sound and within the budget.

A method that fails a check, or that the budget does not reach, gets a *bailout*, and every pass
plans again. Nothing is taken out of a finished plan, since other methods may call a method's
clones.
"""

import logging
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.names import binary_name
from jextant_specializer.class_rewriter import RewriteError, Work, rewrite_class
from jextant_specializer.passes import PASSES
from jextant_specializer.passes.interface import Bailout, Bailouts, Pass, Places, Plan, Request
from jextant_specializer.program import Program
from jextant_specializer.remarks import Remark, combined
from jextant_specializer.rewritten import RewrittenClass, RewrittenMethod
from jextant_specializer.settings import Promise
from jextant_specializer.verify.calls import unsafe_calls

# About what a rewritten method adds to its class besides code: constants, frames and helpers.
_FIXED_BYTES = 100

_Plans = Sequence[tuple[Pass[Any], Plan[Any]]]
_Reasons = dict[MethodInfo, str]


@dataclass(frozen=True)
class Build:
    """Of the methods with `bailouts`, the `faulty` ones failed the verifier or a safety check."""

    classes: Sequence[RewrittenClass]
    remarks: Sequence[Remark]
    statistics: Counter[str]
    notices: Sequence[str]
    growth: int
    budget: int | None
    bailouts: Bailouts
    faulty: Sequence[MethodInfo]


class Pipeline:
    """Each pass keeps what it has found out, so a further `build` costs less than the first."""

    def __init__(self, program: Program, passes: Iterable[type[Pass[Any]]] = PASSES):
        self._program, self._passes = program, list[Pass[Any]]()
        for each in (each for each in passes if program.settings.allows(each.promise)):
            with program.timing(each):
                self._passes.append(each(program))

    @rare_collections()
    def build(self, given: Bailouts | None = None, only: Places | None = None) -> Build:
        """`given` bailouts hold from the start. With `only`, no other places are rewritten."""
        program, classes = self._program, self._program.classes
        budget = program.cost_model.budget(sum(classes.size(c.name) for c in classes.input_classes))
        bailouts, faulty, notices = dict(given or {}), _Reasons(), dict[str, str]()
        finished: dict[Hashable, RewrittenClass] = {}
        while True:
            plans = self._plan(bailouts, only)
            work = _work(plans)
            rewritten, faults = self._rewrite(work, finished)
            faults = faults or {
                each.method: f"the plan fails its safety check: {each.cause}"
                for each in unsafe_calls(program.assumptions, rewritten)
            }
            growth = sum(len(each.content) - classes.size(each.name) for each in rewritten)
            excess = _Reasons()
            if budget is not None and growth > budget:
                excess = _over_budget(classes, work, rewritten, budget)
            if not faults and not excess and program.settings.check_loads:
                # The checks come last, so that they change neither the plan nor the budget.
                rewritten, faults = self._rewrite(work, {}, runtime_checks=True)
            if not faults and not excess:
                break
            faulty |= faults
            for method, reason in (faults or excess).items():
                bailouts[method] = Bailout(reason, is_total=method in bailouts)
                if faults:
                    fate = "is left as it was" if bailouts[method].is_total else "gets guards only"
                    notices[method.owner] = f"{binary_name(method.owner)} {fate}: {reason}"

        logging.getLogger(__name__).debug("CPU seconds by pass: %s", dict(program.seconds))
        emitted = {m.method: m.remarks for each in rewritten for m in each.methods}
        planned = [remark for _, plan in plans for remark in plan.remarks]
        return Build(
            classes=rewritten,
            remarks=list(combined(planned, [each for method in work for each in emitted[method]])),
            statistics=sum((Counter(plan.statistics) for _, plan in plans), Counter()),
            notices=list(notices.values()),
            growth=growth,
            budget=budget,
            bailouts=bailouts,
            faulty=list(faulty),
        )

    def _plan(self, bailouts: Bailouts, only: Places | None) -> _Plans:
        """The last pass plans first, so that each can try its ideas on those that follow it."""
        plans: _Plans = []
        for each in reversed(self._passes):
            with self._program.timing(type(each)):
                plans = [(each, each.plan(Request(bailouts, only, partial(_trial, plans)))), *plans]
        return plans

    def _rewrite(
        self, work: Work, finished: dict[Hashable, RewrittenClass], *, runtime_checks: bool = False
    ) -> tuple[list[RewrittenClass], _Reasons]:
        """`finished` has the classes of earlier plans, most of which the next plan needs again."""
        program, by_class = self._program, defaultdict[str, list[MethodInfo]](list)
        for method in sorted(work, key=lambda method: method.id):
            by_class[method.owner].append(method)
        rewritten, faults = [], _Reasons()
        for done, (name, methods) in enumerate(by_class.items()):
            program.progress("Rewriting and verifying", done, len(by_class))
            own = {method: work[method] for method in methods}
            try:
                if (key := tuple(own.items())) not in finished:
                    finished[key] = rewrite_class(program, name, own, runtime_checks=runtime_checks)
                rewritten.append(finished[key])
            except RewriteError as error:
                faults |= dict.fromkeys(methods, str(error))
        return rewritten, faults


def _steps(plans: _Plans, method: MethodInfo) -> Iterator[tuple[Pass[Any], Hashable]]:
    for pass_, plan in plans:
        yield from ((pass_, own[method]) for own in (plan.items, plan.incidental) if method in own)


def _trial(later: _Plans, body: Body) -> Body:
    for pass_, item in _steps(later, body.method):
        body = pass_.trial(body, item)
    return body


def _work(plans: _Plans) -> Work:
    """In the order in which the budget is spent: first on the passes that need no promise."""
    ranked = sorted(plans, key=lambda each: each[0].promise is not Promise.DROP_IN)
    return {method: tuple(_steps(plans, method)) for _, plan in ranked for method in plan.items}


def _over_budget(
    classes: ClassPath, work: Work, rewritten: Sequence[RewrittenClass], budget: int
) -> _Reasons:
    """The methods for which nothing is left once the more valuable ones have had their share."""
    costs: dict[MethodInfo, int] = {}
    for each in rewritten:
        sizes = {m.method: _FIXED_BYTES + _added_code(m) for m in each.methods}
        growth, total = len(each.content) - classes.size(each.name), sum(sizes.values())
        costs |= {method: -(-growth * size // total) for method, size in sizes.items()}
    reason = f"the budget of {budget:,} bytes does not reach this far; --budget raises it"
    excess = {}
    for method in work:
        if costs[method] <= budget:
            budget -= costs[method]
        else:
            excess[method] = reason
    return excess


def _added_code(method: RewrittenMethod) -> int:
    return abs(sum(body.size for body in method.bodies) - size_of(method.original.items))
