"""Finds the hot casts and `instanceof` tests that make the JVM search, and plans shortcuts.

Before JDK 23, HotSpot keeps a class's interfaces in a list, and remembers the last one that it
found there. A test that fails walks the whole list each time. So does one that passes, if the
class is tested for another interface in between.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import binary_name, internal_name
from jextant_profiler.profile import ClassKind, Receiver, TypeTestProfile
from jextant_specializer.plan import Answer, MethodPlan, Shortcut
from jextant_specializer.planning import costs
from jextant_specializer.planning.context import Context, Restrictions
from jextant_specializer.planning.obstacles import obstacle
from jextant_specializer.remarks import TypeDecision
from jextant_specializer.settings import Target

# HotSpot searches for a class with more superclasses as it does for an interface.
_MOST_SUPERCLASSES = 8
# A search costs about as much as this many dispatches, so fewer of them make a test hot.
_CALLS_A_SEARCH = 4


@dataclass(frozen=True)
class Slow:
    """A test that the JVM answers by so many `searches`. It has a `shortcut` if one pays."""

    method: MethodInfo
    searches: float
    decision: TypeDecision
    shortcut: Shortcut | None = None


@dataclass(frozen=True)
class _Group:
    """The objects that one answer covers."""

    answer: Answer
    passes: bool
    runs: int
    searches: float


def slow_tests(context: Context) -> list[Slow]:
    """Those with the most searches first."""
    if not context.settings.tuning.shortcuts:
        return []
    finder = _Finder(context)
    found = (finder.slow(method, test) for method, test in finder.tests)
    return sorted(filter(None, found), key=lambda each: (-each.searches, each.method.id))


def shortcuts_by_method(slow: Sequence[Slow]) -> dict[MethodInfo, tuple[Shortcut, ...]]:
    found: dict[MethodInfo, tuple[Shortcut, ...]] = {}
    for each in slow:
        if each.shortcut:
            found[each.method] = (*found.get(each.method, ()), each.shortcut)
    return found


def with_shortcuts(
    plans: Sequence[MethodPlan],
    shortcuts: Mapping[MethodInfo, tuple[Shortcut, ...]],
    restrictions: Restrictions,
) -> list[MethodPlan]:
    """The methods that only get shortcuts come last."""
    planned = {plan.method: plan for plan in plans}
    for method, own in shortcuts.items():
        if method not in restrictions:
            planned[method] = replace(planned.get(method, MethodPlan(method)), shortcuts=own)
    return list(planned.values())


def type_decisions(slow: Sequence[Slow], restrictions: Restrictions) -> Iterator[TypeDecision]:
    for each in slow:
        restriction = restrictions.get(each.method) if each.shortcut else None
        yield each.decision.refused(restriction.reason) if restriction else each.decision


class _Finder:
    def __init__(self, context: Context):
        self._context, self._hierarchy = context, context.linker.hierarchy
        self.tests = [
            (method, test)
            for method, entry in context.matched.unchanged.items()
            for test in entry.type_tests
            if self._may_search(test)
        ]
        self._passed: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for _, test in self.tests:
            for each in (each for each in test.seen if self._passes(each, test)):
                self._passed[each.name][test.type_name] += each.calls

    def _may_search(self, test: TypeTestProfile) -> bool:
        """C2 compares with the class instead, if it has seen only one and that has passed."""
        info, settings = self._context.classes.find(_interface(test)), self._context.settings
        if info is None or not info.is_interface:
            return False
        is_bound = len(test.seen) == 1 and self._passes(test.seen[0], test)
        return not is_bound or settings.target is Target.C1 or settings.stress

    def _passes(self, seen: Receiver, test: TypeTestProfile) -> bool:
        return test.is_cast or self._hierarchy.is_subtype(
            internal_name(seen.name), _interface(test)
        )

    def _searches(self, seen: Receiver, test: TypeTestProfile) -> float:
        """A pass is taken to follow each pass of a test for another interface."""
        if self._context.settings.stress or not self._passes(seen, test):
            return seen.calls
        passed = self._passed[seen.name]
        own = max(1, passed[test.type_name])
        return seen.calls * min(1.0, (passed.total() - passed[test.type_name]) / own)

    def slow(self, method: MethodInfo, test: TypeTestProfile) -> Slow | None:
        context = self._context
        searches = {s: self._searches(s, test) for s in test.seen if s.kind is ClassKind.ORDINARY}
        total = sum(searches.values())
        if total * _CALLS_A_SEARCH < context.threshold or not context.classes.is_input(
            method.owner
        ):
            return None
        code, op = context.classes.code(method), Op.CHECKCAST if test.is_cast else Op.INSTANCEOF
        instruction = TypeOperation(op, _interface(test))
        if instruction not in code.items:
            return None  # It came with inlined code, in a profile of specialized jars.
        line = code.line_at(code.items.index(instruction))
        decision = TypeDecision(method.id, line, test.is_cast, test.type_name, test.runs, "")
        if problem := self._obstacle(method):
            return Slow(method, total, decision.refused(problem))
        chosen = self._choose(self._groups(method, test, searches), test)
        if not chosen:
            why = "a shortcut would cost more than it saves, on the classes that it can recognise"
            return Slow(method, total, decision.refused(why))
        saved = sum(each.searches for each in chosen) / test.runs
        part = "some" if context.settings.stress else f"about {saved:.0%}"
        reason = f"{part} of its runs are spared a search of the class's interfaces"
        decision = replace(decision, reason=reason, known=tuple(g.answer.name for g in chosen))
        passing, failing = (tuple(g.answer for g in chosen if g.passes is p) for p in (True, False))
        return Slow(method, total, decision, Shortcut(instruction, passing, failing))

    def _obstacle(self, method: MethodInfo) -> str | None:
        context = self._context
        if problem := obstacle(context, context.matched.unchanged[method], method):
            return problem
        has_statics = context.tests_in(method).has_statics
        return None if has_statics else "the method cannot keep classes in static fields"

    def _groups(
        self, method: MethodInfo, test: TypeTestProfile, searches: Mapping[Receiver, float]
    ) -> list[_Group]:
        members: defaultdict[tuple[Answer, bool], list[Receiver]] = defaultdict(list)
        tests = self._context.tests_in(method)
        for each in (each for each in searches if each.visible):
            passes = self._passes(each, test)
            family = self._family(method, each, test) if passes else None
            by_literal = tests.may_resolve(internal_name(each.name))
            members[family or Answer(each.name, by_literal), passes].append(each)
        return [
            _Group(*key, sum(each.calls for each in own), sum(map(searches.__getitem__, own)))
            for key, own in members.items()
        ]

    def _family(self, method: MethodInfo, seen: Receiver, test: TypeTestProfile) -> Answer | None:
        """The highest superclass that passes too. No such class could stand for those that fail."""
        tests = self._context.tests_in(method)
        chain = self._hierarchy.superclasses(internal_name(seen.name))
        for info in reversed(chain[-_MOST_SUPERCLASSES:]):
            passes = self._hierarchy.is_subtype(info.name, _interface(test))
            if passes and tests.may_resolve(info.name):
                return Answer(binary_name(info.name), by_literal=True, heirs=True)
        return None

    def _choose(self, groups: Sequence[_Group], test: TypeTestProfile) -> list[_Group]:
        settings, runs = self._context.settings, test.runs
        ranked = sorted(groups, key=lambda each: (-each.searches, each.answer.name))
        ranked = ranked[: costs.MAX_CASTS if test.is_cast else costs.MAX_ANSWERS]
        if settings.stress:
            return ranked
        shares = [(each.runs / runs, each.searches / runs) for each in ranked]
        return ranked[: costs.answers_that_pay(shares, settings.target)]


def _interface(test: TypeTestProfile) -> str:
    return internal_name(test.type_name)
