"""Finds the hot casts and `instanceof` tests that make the JVM search, and plans fast paths."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import binary_name, internal_name
from jextant_profiler.profile import ClassKind, Receiver, TypeTestProfile
from jextant_specializer.cost_model import ARM, MIN_GAIN
from jextant_specializer.passes.type_check_fast_path.plan import FastPath, KnownClass, TypeDecision
from jextant_specializer.program import Program

# HotSpot searches for a class with more superclasses as it does for an interface.
_MOST_SUPERCLASSES = 8
# A search costs about as much as this many dispatches, so fewer of them make a test hot.
_CALLS_A_SEARCH = 4
# What a search of a class's interfaces costs, in class tests.
_SEARCH = 30.0
_MAX_CLASSES = 12
# Each class of a cast has code of its own in the method.
_MAX_CAST_CLASSES = 4


@dataclass(frozen=True)
class SlowTest:
    """A test that the JVM answers by so many `searches`. It has a `fast_path` if one pays."""

    method: MethodInfo
    searches: float
    remark: TypeDecision
    fast_path: FastPath | None = None


@dataclass(frozen=True)
class _Group:
    """The objects that one compare covers."""

    known: KnownClass
    passes: bool
    runs: int
    searches: float


def slow_tests(program: Program) -> list[SlowTest]:
    """Those with the most searches first."""
    finder = _Finder(program)
    found = (finder.slow(method, test) for method, test in finder.tests)
    return sorted(filter(None, found), key=lambda each: (-each.searches, each.method.id))


class _Finder:
    def __init__(self, program: Program):
        self._program, self._hierarchy = program, program.linker.hierarchy
        self.tests = [
            (method, test)
            for method, entry in program.matched.unchanged.items()
            for test in entry.type_tests
            if self._may_search(test)
        ]
        self._passed: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for _, test in self.tests:
            for each in (each for each in test.seen if self._passes(each, test)):
                self._passed[each.name][test.type_name] += each.calls

    def _may_search(self, test: TypeTestProfile) -> bool:
        """C2 compares with the class instead, if it has seen only one and that has passed."""
        if not self._hierarchy.is_interface(_interface(test)):
            return False
        is_bound = len(test.seen) == 1 and self._passes(test.seen[0], test)
        return not is_bound or not self._program.cost_model.relies_on_c2

    def _passes(self, seen: Receiver, test: TypeTestProfile) -> bool:
        return test.is_cast or self._hierarchy.is_subtype(
            internal_name(seen.name), _interface(test)
        )

    def _searches(self, seen: Receiver, test: TypeTestProfile) -> float:
        """A pass is taken to follow each pass of a test for another interface."""
        if self._program.is_synthetic or not self._passes(seen, test):
            return seen.calls
        passed = self._passed[seen.name]
        own = max(1, passed[test.type_name])
        return seen.calls * min(1.0, (passed.total() - passed[test.type_name]) / own)

    def slow(self, method: MethodInfo, test: TypeTestProfile) -> SlowTest | None:
        program = self._program
        searches = {s: self._searches(s, test) for s in test.seen if s.kind is ClassKind.ORDINARY}
        total = sum(searches.values())
        if total * _CALLS_A_SEARCH < program.hot_threshold or not program.classes.is_input(
            method.owner
        ):
            return None
        code, op = program.classes.code(method), Op.CHECKCAST if test.is_cast else Op.INSTANCEOF
        instruction = TypeOperation(op, _interface(test))
        if instruction not in code.items:
            return None  # It came with inlined code, in a profile of specialized jars.
        line = code.line_at(code.items.index(instruction))
        remark = TypeDecision(
            method=method.id,
            line=line,
            reason="",
            is_cast=test.is_cast,
            interface=test.type_name,
            runs=self._recorded_runs(method, test),
        )
        if problem := self._obstacle(method):
            return SlowTest(method, total, remark.missed(problem))
        chosen = self._choose(self._groups(method, test, searches), test)
        if not chosen:
            why = "a fast path would cost more than it saves, on the classes that it can recognise"
            return SlowTest(method, total, remark.missed(why))
        saved = sum(each.searches for each in chosen) / test.runs
        part = "some" if program.is_synthetic else f"about {saved:.0%}"
        reason = f"{part} of its runs are spared a search of the class's interfaces"
        remark = replace(remark, reason=reason, known=tuple(g.known.name for g in chosen))
        passing, failing = (tuple(g.known for g in chosen if g.passes is p) for p in (True, False))
        return SlowTest(method, total, remark, FastPath(instruction, passing, failing, remark))

    def _recorded_runs(self, method: MethodInfo, test: TypeTestProfile) -> int:
        entry, key = self._program.recorded.unchanged.get(method), (test.is_cast, test.type_name)
        return sum(
            t.runs for t in (entry.type_tests if entry else ()) if (t.is_cast, t.type_name) == key
        )

    def _obstacle(self, method: MethodInfo) -> str | None:
        program = self._program
        if problem := program.why_untouchable(method):
            return problem
        has_statics = program.tests_in(method).has_statics
        return None if has_statics else "the method cannot keep classes in static fields"

    def _groups(
        self, method: MethodInfo, test: TypeTestProfile, searches: Mapping[Receiver, float]
    ) -> list[_Group]:
        members: defaultdict[tuple[KnownClass, bool], list[Receiver]] = defaultdict(list)
        tests = self._program.tests_in(method)
        for each in (each for each in searches if each.visible):
            passes = self._passes(each, test)
            family = self._family(method, each, test) if passes else None
            by_literal = tests.may_resolve(internal_name(each.name))
            members[family or KnownClass(each.name, by_literal), passes].append(each)
        return [
            _Group(*key, sum(each.calls for each in own), sum(map(searches.__getitem__, own)))
            for key, own in members.items()
        ]

    def _family(
        self, method: MethodInfo, seen: Receiver, test: TypeTestProfile
    ) -> KnownClass | None:
        """The highest superclass that passes too. No such class could stand for those that fail."""
        tests = self._program.tests_in(method)
        chain = self._hierarchy.superclasses(internal_name(seen.name))
        for info in reversed(chain[-_MOST_SUPERCLASSES:]):
            passes = self._hierarchy.is_subtype(info.name, _interface(test))
            if passes and tests.may_resolve(info.name):
                return KnownClass(binary_name(info.name), by_literal=True, subclasses=True)
        return None

    def _choose(self, groups: Sequence[_Group], test: TypeTestProfile) -> list[_Group]:
        """Those whose compare costs less than the searches that it saves."""
        cost_model = self._program.cost_model
        ranked = sorted(groups, key=lambda each: (-each.searches, each.known.name))
        ranked = ranked[: _MAX_CAST_CLASSES if test.is_cast else _MAX_CLASSES]
        if cost_model.is_exhaustive:
            return ranked
        gains, left = [-cost_model.jit.helper_call], 1.0
        for each in ranked:
            gains.append(gains[-1] + each.searches / test.runs * _SEARCH - left - ARM)
            left -= each.runs / test.runs
        return ranked[: gains.index(max(gains))] if max(gains) >= MIN_GAIN else []


def _interface(test: TypeTestProfile) -> str:
    return internal_name(test.type_name)
