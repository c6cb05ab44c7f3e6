"""Moves code and reuses values in one body, within the JIT's limits on its size."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from jextant_analysis.loads import Binding, Limits, Load, Oracle, Status, find_loads
from jextant_analysis.loads.steps import LOADS
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.instructions import Label, Local
from jextant_bytecode.ir.nodes import Node, RefusedError
from jextant_bytecode.ir.ssa import build_ssa
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.cost_model import (
    COMPILE_LIMIT,
    INLINE_LIMIT,
    SMALL_INLINE_LIMIT,
    CostModel,
    probed_size,
)
from jextant_specializer.passes.load_elimination.class_loaders import written_by_loaders
from jextant_specializer.passes.load_elimination.code_motion import CopyLimits, with_code_moved
from jextant_specializer.passes.load_elimination.remarks import LoadKind, RemovedLoad
from jextant_specializer.passes.load_elimination.runtime_checks import CheckCode
from jextant_specializer.passes.load_elimination.snapshot import Problem, Snapshot
from jextant_specializer.passes.load_elimination.value_reuse import Substitute, with_values_reused
from jextant_specializer.transforms.simplify.simplifier import tidy

_MODEST = CopyLimits(peeled_bytes=160, duplicated_bytes=16)
_EXHAUSTIVE = CopyLimits(peeled_bytes=1000, duplicated_bytes=64)
_REASONS = {
    LoadKind.HOISTED: "its value is available from the previous iteration",
    LoadKind.PARTIAL: "the paths on which its value was not available now load it themselves",
}


@dataclass(frozen=True)
class Choice:
    """`nodes` are the code once it has been moved, and `body` is that without the loads. `removed`
    has those by the positions of their nodes."""

    problem: Problem
    nodes: Sequence[Node]
    removed: Mapping[int, RemovedLoad]
    body: Body

    @property
    def remarks(self) -> list[RemovedLoad]:
        return [self.removed[position] for position in sorted(self.removed)]

    def with_checks(self, check: Callable[[RemovedLoad, Local, str, Label], CheckCode]) -> Body:
        """The same loads go, whatever the size then is."""
        snapshot = Snapshot(self.problem, self.nodes)

        def checked(load: Load, read: Local, type_: str) -> list[Node]:
            node = snapshot.node(load)
            assert node.position is not None
            test = check(self.removed[node.position], read, type_, snapshot.editor.label())
            return [node, *node.becomes(*test, read)]

        return _finished(snapshot, checked)


class Eliminator:
    """It remembers its choices, since the plan, the edit and the checks each ask for one."""

    def __init__(self, assumptions: Assumptions, cost_model: CostModel, oracle: Oracle):
        self._assumptions, self._oracle = assumptions, oracle
        self._is_exhaustive = cost_model.is_exhaustive
        self._unsteady = written_by_loaders(assumptions.linker)
        self._choices: dict[Hashable, Choice | None] = {}

    def choose(self, body: Body, bindings: Mapping[int, Binding]) -> Choice | None:
        """None if no load can go. `bindings` say what some calls run, by their positions."""
        key = (body, tuple(bindings.items()))
        if key not in self._choices:
            self._choices[key] = None
            with suppress(RefusedError):
                if self._is_promising(body, bindings):
                    self._choices[key] = self._choose(body, bindings)
        return self._choices[key]

    def _is_promising(self, body: Body, bindings: Mapping[int, Binding]) -> bool:
        """Most methods have nothing to gain, and this look costs little."""
        has_loads = any(each.op in LOADS for each in body.code.instructions())
        ssa = build_ssa(body.code, body.argument_types) if has_loads else None
        if ssa is None:
            return False
        linker, limits = self._assumptions.linker, Limits(self._assumptions.is_stable, bindings)
        found = find_loads(linker, body.method, ssa, self._oracle.within(body.method, ssa), limits)
        return any(load.is_redundant or load.loop or load.join for load in found.loads)

    def _choose(self, body: Body, bindings: Mapping[int, Binding]) -> Choice | None:
        assumptions, limit = self._assumptions, self._size_limit(body)
        editor = Editor(assumptions.hierarchy, assumptions.classes[body.method.owner], body)
        problem = Problem(editor, assumptions, self._oracle, bindings, self._unsteady)
        first = Snapshot(problem, editor.nodes)
        moved = with_code_moved(first, _EXHAUSTIVE if self._is_exhaustive else _MODEST, limit)
        for snapshot in dict.fromkeys([moved, first]):
            removed = dict(_removed(first, snapshot))
            if removed and (result := _finished(snapshot)).size <= limit:
                return Choice(problem, snapshot.nodes, removed, result)
        return None

    def _size_limit(self, body: Body) -> int:
        """A method with a loop gains little from being inlined itself."""
        size, may_grow = probed_size(body), self._is_exhaustive or loop_spans(body.code)
        limits = () if may_grow else (SMALL_INLINE_LIMIT, INLINE_LIMIT)
        return next((each for each in limits if size <= each), COMPILE_LIMIT) - (size - body.size)


def _removed(first: Snapshot, last: Snapshot) -> Iterator[tuple[int, RemovedLoad]]:
    """`first` is the code before anything was moved."""
    before, method = {first.node(load).position: load for load in first.loads}, first.editor.method
    for load in (each for each in last.loads if each.is_redundant):
        if (position := last.node(load).position) is not None:
            old = before[position]
            kind = LoadKind.HOISTED if old.loop else LoadKind.PARTIAL
            if old.is_redundant:
                kind = LoadKind.STORED if old.status is Status.FROM_STORE else LoadKind.REPEATED
            why = _REASONS.get(kind) or old.reason
            remark = RemovedLoad(
                method=method.id, line=old.line, reason=why, field=old.field, kind=kind
            )
            yield position, remark


def _finished(snapshot: Snapshot, substitute: Substitute | None = None) -> Body:
    editor = snapshot.editor
    return editor.finish(tidy(editor, with_values_reused(snapshot, substitute)))
