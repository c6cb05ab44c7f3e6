"""What devirtualization may ask about inlining and scalar replacement, and the edit itself."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import Invoke, TypeOperation
from jextant_bytecode.ir.node_graph import pruned
from jextant_bytecode.ir.nodes import Node, RefusedError, edited, size_of_nodes
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.cost_model import COMPILE_LIMIT
from jextant_specializer.transforms.inline.editor import InliningEditor
from jextant_specializer.transforms.inline.legality import Legality
from jextant_specializer.transforms.inline.splice import splice
from jextant_specializer.transforms.scalar_replace.allocations import (
    Replacement,
    replace_allocation,
)
from jextant_specializer.transforms.simplify.simplifier import simplify


@dataclass(frozen=True)
class Allocation:
    """A `new` whose object escapes at most through the calls with the indexes in `conditions`."""

    position: int
    class_name: str
    conditions: tuple[int, ...]


@dataclass(frozen=True)
class Inlined:
    """The new body, and the old positions of the calls and allocations that are gone.

    Scalar replacement may take more of them with it than were asked for.
    """

    body: Body
    inlined: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()


class Inliner:
    def __init__(self, assumptions: Assumptions):
        self._assumptions, self._classes = assumptions, assumptions.classes
        self._legality = Legality(assumptions)
        self.obstacle = cache(self._obstacle)
        self.allocations = cache(self._allocations)

    def _obstacle(self, caller: MethodInfo, callee: MethodInfo) -> str | None:
        """Why `callee` cannot be inlined into `caller`. A single call may still be refused."""
        try:
            self._legality.check(caller, callee)
        except RefusedError as refusal:
            return str(refusal)
        return None

    def _allocations(self, method: MethodInfo) -> tuple[Allocation, ...]:
        """Those in the method's original code that may not escape."""
        code = self._classes.code(method)
        candidates = {
            position: item.class_name
            for position, item in enumerate(code.items)
            if isinstance(item, TypeOperation) and item.op is Op.NEW
        }
        caller, indexes = self._open(method, {}) if candidates else None, code.call_indexes()
        return tuple(
            Allocation(position, name, tuple(sorted(indexes[at] for at in result.conditions)))
            for position, name in candidates.items()
            if caller and (result := _try_replacing(caller, caller.nodes, position))
        )

    def stays_local(
        self, method: MethodInfo, allocation: Allocation, targets: Mapping[int, MethodInfo]
    ) -> bool:
        """Whether the allocation can be replaced if the calls with these indexes run `targets`."""
        calls = self._classes.code(method).call_indexes().items()
        caller = self._open(method, {at: targets[index] for at, index in calls if index in targets})
        result = _try_replacing(caller, caller.nodes, allocation.position) if caller else None
        return result is not None and not result.conditions

    def _open(self, method: MethodInfo, targets: Mapping[int, MethodInfo]) -> InliningEditor | None:
        with suppress(RefusedError):
            return InliningEditor(
                self._legality, Body.of(method, self._classes.code(method)), targets
            )
        return None

    def apply(
        self, body: Body, targets: Mapping[int, MethodInfo], allocations: Collection[int]
    ) -> Inlined:
        """Inlines and replaces as much as is safe. All numbers are positions in the body, and
        `targets` are what its calls there are proved to run."""
        if not targets and not allocations:
            return Inlined(body)
        with suppress(RefusedError):
            caller = InliningEditor(self._legality, body, targets)
            done = _replace_all(caller, allocations)
            nodes, inlined = self._inline_all(caller, done.nodes)
            if inlined or done.replaced:
                result = caller.finish(simplify(self._assumptions, caller, nodes))
                if result.size <= COMPILE_LIMIT:
                    return Inlined(result, done.inlined | inlined, done.replaced)
        return Inlined(body)

    def _inline_all(self, caller: InliningEditor, nodes: list[Node]) -> tuple[list[Node], set[int]]:
        frames, size = caller.frames(nodes), size_of_nodes(nodes)
        edit, inlined = {}, set()
        for index, node in enumerate(nodes):
            position, call = node.position, node.item
            if position is None or position not in caller.targets or not isinstance(call, Invoke):
                continue
            callee = caller.target(node, call)
            if callee is None or self.obstacle(caller.method, callee):
                continue
            with suppress(RefusedError):
                code = splice(caller, frames, index, callee)
                if size + size_of_nodes(code) <= COMPILE_LIMIT:
                    edit[index], size = code, size + size_of_nodes(code)
                    inlined.add(position)
        return pruned(edited(nodes, [edit])), inlined


def _try_replacing(caller: InliningEditor, nodes: list[Node], position: int) -> Replacement | None:
    for index, node in enumerate(nodes):
        if node.position == position:
            with suppress(RefusedError):
                result = replace_allocation(caller, nodes, index)
                return result if size_of_nodes(result.nodes) <= COMPILE_LIMIT else None
    return None


def _replace_all(caller: InliningEditor, positions: Collection[int]) -> Replacement:
    """An object that only another one holds stays local once that one is replaced."""
    done, before = Replacement(caller.nodes), None
    while done is not before:
        before = done
        for position in sorted(set(positions) - done.replaced):
            step = _try_replacing(caller, done.nodes, position)
            if step and not step.conditions:
                inlined, replaced = done.inlined | step.inlined, done.replaced | step.replaced
                done = Replacement(step.nodes, inlined, replaced)
    return done
