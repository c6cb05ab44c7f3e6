"""Takes one method's code through both rewrites, within the JIT's limits on its size."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from jextant_analysis.loads import Binding, Limits, Load, Oracle, Status, find_loads
from jextant_analysis.loads.steps import LOADS
from jextant_bytecode.bridge import MethodBody
from jextant_bytecode.classes import STATIC, MethodInfo
from jextant_bytecode.descriptors import parameter_types, type_of
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.instructions import Code, Local
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.ssa import build_ssa
from jextant_specializer.inlining import Inliner
from jextant_specializer.inlining.cleanup import tidy
from jextant_specializer.inlining.listing import Mark, Node, RefusedError
from jextant_specializer.inlining.slots import with_references_cleared, with_slots_shared
from jextant_specializer.inlining.writing import write
from jextant_specializer.loads.checks import Checks, comparison
from jextant_specializer.loads.class_loaders import written_by_loaders
from jextant_specializer.loads.moving import Appetite, with_code_moved
from jextant_specializer.loads.reusing import Replacement, with_values_reused
from jextant_specializer.loads.subject import Setting, Subject
from jextant_specializer.remarks import LoadKind, RemovedLoad
from jextant_specializer.settings import Settings
from jextant_specializer.sizes import COMPILE_LIMIT, INLINE_LIMIT, SMALL_INLINE_LIMIT

_MODEST = Appetite(peeled_bytes=160, split_bytes=16)
_GREEDY = Appetite(peeled_bytes=1000, split_bytes=64)
_REASONS = {
    LoadKind.HOISTED: "its value is at hand from the turn before",
    LoadKind.PARTIAL: "the paths on which its value was not at hand now load it themselves",
}


@dataclass(frozen=True)
class Removal:
    """`calls` has the old position of each call, and `marks` the inliner's, by new positions."""

    code: Code
    loads: tuple[RemovedLoad, ...]
    calls: Mapping[int, int]
    marks: Mapping[int, tuple[Mark, ...]]


@dataclass(frozen=True)
class _Choice:
    """`nodes` are the code once it has been moved, and `plain` is that without the loads."""

    setting: Setting
    nodes: Sequence[Node]
    removed: Mapping[int, RemovedLoad]
    plain: Removal


class LoadRemover:
    """It remembers its choices, since the planner, the rewriter and the checks each ask for one."""

    def __init__(self, inliner: Inliner, oracle: Oracle, settings: Settings):
        self._inliner, self._oracle, self._is_greedy = inliner, oracle, settings.stress
        self._unsteady = written_by_loaders(inliner.program.linker)
        self._choices: dict[Hashable, _Choice | None] = {}

    def apply(
        self,
        method: MethodInfo,
        body: MethodBody,
        bindings: Mapping[int, Binding],
        marks: Mapping[int, tuple[Mark, ...]],
        checks: Checks | None = None,
        probe_bytes: int = 0,
    ) -> Removal | None:
        """`body` is a version or a clone of `method`, and the numbers are positions in it.

        None if no load can go. With `checks` the same loads go, whatever the size then is.
        Room is left for the agent to add `probe_bytes`.
        """
        key = (method, body, tuple(bindings.items()), tuple(marks.items()), probe_bytes)
        if key not in self._choices:
            self._choices[key] = None
            with suppress(RefusedError):
                self._choices[key] = self._choose(method, body, bindings, marks, probe_bytes)
        choice = self._choices[key]
        if choice and checks:
            return _checked(Subject(choice.setting, choice.nodes), choice.removed, checks)
        return choice.plain if choice else None

    def _choose(
        self,
        method: MethodInfo,
        body: MethodBody,
        bindings: Mapping[int, Binding],
        marks: Mapping[int, tuple[Mark, ...]],
        probe_bytes: int,
    ) -> _Choice | None:
        receiver = () if body.access & STATIC else (type_of(method.owner),)
        types = receiver + parameter_types(body.descriptor)
        if not self._is_promising(method, body.code, types, bindings):
            return None
        host = self._inliner.host(method, body, {})
        nodes = [
            node if node.position is None else replace(node, marks=marks.get(node.position, ()))
            for node in host.original
        ]
        first = Subject(Setting(host, types, self._oracle, bindings, self._unsteady), nodes)
        limit = self._size_limit(body.code, probe_bytes) - probe_bytes
        moved = with_code_moved(first, _GREEDY if self._is_greedy else _MODEST, limit)
        for subject in dict.fromkeys([moved, first]):
            if removed := dict(_removed(first, subject)):
                plain = _finished(subject, with_values_reused(subject), removed)
                if size_of(plain.code.items) <= limit:
                    return _Choice(subject.setting, subject.nodes, removed, plain)
        return None

    def _is_promising(
        self, method: MethodInfo, code: Code, types: Sequence[str], bindings: Mapping[int, Binding]
    ) -> bool:
        """Most methods have nothing to gain, and this look costs little."""
        has_loads = any(each.op in LOADS for each in code.instructions())
        ssa, program = build_ssa(code, types) if has_loads else None, self._inliner.program
        if ssa is None:
            return False
        interference, limits = self._oracle.within(method, ssa), Limits(program.is_stable, bindings)
        loads = find_loads(program.linker, method, ssa, interference, limits).loads
        return any(load.is_redundant or load.loop or load.join for load in loads)

    def _size_limit(self, code: Code, probe_bytes: int) -> int:
        """A method with a loop gains little from being inlined itself."""
        size, may_grow = size_of(code.items) + probe_bytes, self._is_greedy or loop_spans(code)
        limits = () if may_grow else (SMALL_INLINE_LIMIT, INLINE_LIMIT)
        return next((limit for limit in limits if size <= limit), COMPILE_LIMIT)


def _removed(first: Subject, last: Subject) -> Iterator[tuple[int, RemovedLoad]]:
    """By the positions of their nodes. `first` is the code before anything was moved."""
    before = {first.node(load).position: load for load in first.loads}
    for load in (each for each in last.loads if each.is_redundant):
        if (position := last.node(load).position) is not None:
            old = before[position]
            kind = LoadKind.HOISTED if old.loop else LoadKind.PARTIAL
            if old.is_redundant:
                kind = LoadKind.STORED if old.status is Status.FROM_STORE else LoadKind.REPEATED
            reason = _REASONS.get(kind) or old.reason
            yield position, RemovedLoad(first.host.method.id, old.line, old.field, kind, reason)


def _finished(subject: Subject, nodes: list[Node], removed: Mapping[int, RemovedLoad]) -> Removal:
    host, first_slot = subject.host, subject.host.names.first_slot
    nodes = with_references_cleared(tidy(host, nodes), first_slot)
    code, placed = write(host, with_slots_shared(nodes, first_slot))
    return Removal(
        code,
        tuple(removed[position] for position in sorted(removed)),
        {at: old for at in code.call_indexes() if (old := placed[at].position) is not None},
        {at: node.marks for at, node in placed.items() if node.marks},
    )


def _checked(subject: Subject, removed: Mapping[int, RemovedLoad], checks: Checks) -> Removal:
    replacement: Replacement = partial(_check, subject, removed, checks)
    return _finished(subject, with_values_reused(subject, replacement), removed)


def _check(
    subject: Subject,
    removed: Mapping[int, RemovedLoad],
    checks: Checks,
    load: Load,
    read: Local,
    type_: str,
) -> list[Node]:
    node, method = subject.node(load), subject.host.method.id
    place = f"{load.field} in {method}" + ("" if load.line is None else f":{load.line}")
    test = comparison(read, type_, place, subject.host.names.label())
    count = [] if node.position is None else checks.counting(removed[node.position].kind)
    return [node, *node.becomes(*test, *count, read)]
