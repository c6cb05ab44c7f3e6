"""What the planner may ask about inlining and scalar replacement, and the rewrite itself."""

from collections.abc import Callable, Collection, Container, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from jextant_bytecode.bridge import MethodBody
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Code, Invoke, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.linking.linker import Linker
from jextant_specializer.inlining.cleanup import clean_up
from jextant_specializer.inlining.flow import pruned
from jextant_specializer.inlining.host import Host
from jextant_specializer.inlining.listing import Mark, Node, RefusedError, Source, edited
from jextant_specializer.inlining.obstacles import Obstacles
from jextant_specializer.inlining.program import Program
from jextant_specializer.inlining.replacing import Replacement, replace_allocation
from jextant_specializer.inlining.slots import with_references_cleared, with_slots_shared
from jextant_specializer.inlining.splicing import splice
from jextant_specializer.inlining.targets import fixed_target
from jextant_specializer.inlining.writing import write

# HotSpot compiles no larger method.
_MOST_BYTES = 8000


@dataclass(frozen=True)
class Allocation:
    """A `new` whose object escapes at most through the calls with the indexes in `conditions`."""

    position: int
    class_name: str
    conditions: tuple[int, ...]


@dataclass(frozen=True)
class Inlined:
    """New code, and what became of the old positions. `calls` has those that are still made.

    A replacement may take more calls and allocations with it than were asked for. A call that is
    neither in `calls` nor in `inlined` could never run. `brought` has the sources of the calls that
    came with inlined code, and `marks` the calls that went, both by positions in the new code.
    """

    code: Code
    calls: Mapping[int, int]
    inlined: frozenset[int]
    replaced: frozenset[int]
    brought: Mapping[int, Source] = field(default_factory=dict)
    marks: Mapping[int, tuple[Mark, ...]] = field(default_factory=dict)


class Inliner:
    """`is_stable` tells by internal name whether a class's code may be relied on and copied.
    That of the `kept` methods may not."""

    def __init__(
        self, linker: Linker, is_stable: Callable[[str], bool], kept: Container[MethodInfo] = ()
    ):
        self.program = Program(linker, is_stable, kept)
        self._obstacles = Obstacles(self.program)
        self._reasons: dict[tuple[MethodInfo, MethodInfo], str | None] = {}
        self._allocations: dict[MethodInfo, tuple[Allocation, ...]] = {}

    def host(self, method: MethodInfo, body: MethodBody, targets: Mapping[int, MethodInfo]) -> Host:
        """Raises `RefusedError` for code that cannot be edited."""
        return Host(self.program, self._obstacles, method, body, targets)

    def fixed_target(self, caller: MethodInfo, call: Invoke) -> MethodInfo | None:
        """The method that the call runs whatever its receiver is."""
        return fixed_target(self.program, self.program.classes[caller.owner], call)

    def obstacle(self, host: MethodInfo, callee: MethodInfo) -> str | None:
        """Why `callee` cannot be inlined into `host`. A single call may still be refused."""
        if (host, callee) not in self._reasons:
            try:
                self._obstacles.check(host, callee)
                self._reasons[host, callee] = None
            except RefusedError as refusal:
                self._reasons[host, callee] = str(refusal)
        return self._reasons[host, callee]

    def allocations(self, method: MethodInfo) -> Sequence[Allocation]:
        """Those in the method's original code that may stay local."""
        if method not in self._allocations:
            self._allocations[method] = self._find_allocations(method) if method.code_size else ()
        return self._allocations[method]

    def stays_local(
        self, method: MethodInfo, allocation: Allocation, targets: Mapping[int, MethodInfo]
    ) -> bool:
        """Whether the allocation can be replaced if the calls with these indexes run `targets`."""
        calls = self.program.classes.code(method).call_indexes().items()
        by_position = {position: targets[index] for position, index in calls if index in targets}
        try:
            host = self._original_host(method, by_position)
        except RefusedError:
            return False
        result = _try_replacing(host, host.original, allocation.position)
        return result is not None and not result.conditions

    def apply(
        self,
        host: MethodInfo,
        body: MethodBody,
        targets: Mapping[int, MethodInfo],
        inline: Collection[int],
        replace: Collection[int],
    ) -> Inlined:
        """Does as much as is safe to `body`, a version or a clone of `host`.

        All numbers are positions in its code. `targets` are what virtual calls are proved to run.
        """
        if inline or replace:
            with suppress(RefusedError):
                if result := self._rewrite(self.host(host, body, targets), inline, replace):
                    return result
        unmoved = {position: position for position in body.code.call_indexes()}
        return Inlined(body.code, unmoved, frozenset(), frozenset())

    def _rewrite(
        self, host: Host, inline: Collection[int], replace: Collection[int]
    ) -> Inlined | None:
        done = _replace_all(host, replace)
        nodes, inlined = self._inline_all(host, done.nodes, inline)
        if not inlined and not done.replaced:
            return None
        nodes = with_references_cleared(clean_up(host, nodes), host.names.first_slot)
        code, placed = write(host, with_slots_shared(nodes, host.names.first_slot))
        if size_of(code.items) > _MOST_BYTES:
            return None
        calls = {at: placed[at] for at in code.call_indexes()}
        return Inlined(
            code,
            {node.position: at for at, node in calls.items() if node.position is not None},
            done.inlined | inlined,
            done.replaced,
            {at: node.source for at, node in calls.items() if node.source},
            {at: node.marks for at, node in placed.items() if node.marks},
        )

    def _inline_all(
        self, host: Host, nodes: list[Node], positions: Collection[int]
    ) -> tuple[list[Node], set[int]]:
        dataflow, size = host.analyse(nodes), _size(nodes)
        edit, inlined = {}, set()
        for index, node in enumerate(nodes):
            position, call = node.position, node.item
            if position is None or position not in positions or not isinstance(call, Invoke):
                continue
            callee = host.target(node, call)
            if callee is None or self.obstacle(host.method, callee):
                continue
            with suppress(RefusedError):
                code = splice(host, dataflow, index, callee)
                if size + _size(code) <= _MOST_BYTES:
                    edit[index], size = code, size + _size(code)
                    inlined.add(position)
        return pruned(edited(nodes, [edit])), inlined

    def _original_host(self, method: MethodInfo, targets: Mapping[int, MethodInfo]) -> Host:
        code = self.program.classes.code(method)
        body = MethodBody(method.access, method.name, method.descriptor, code)
        return self.host(method, body, targets)

    def _find_allocations(self, method: MethodInfo) -> tuple[Allocation, ...]:
        code = self.program.classes.code(method)
        candidates = {
            position: item.class_name
            for position, item in enumerate(code.items)
            if isinstance(item, TypeOperation) and item.op is Op.NEW
        }
        try:
            host = self._original_host(method, {}) if candidates else None
        except RefusedError:
            host = None
        indexes = code.call_indexes()
        return tuple(
            Allocation(position, name, tuple(sorted(indexes[at] for at in result.conditions)))
            for position, name in candidates.items()
            if host and (result := _try_replacing(host, host.original, position))
        )


def _try_replacing(host: Host, nodes: list[Node], position: int) -> Replacement | None:
    for index, node in enumerate(nodes):
        if node.position == position:
            with suppress(RefusedError):
                result = replace_allocation(host, nodes, index)
                return result if _size(result.nodes) <= _MOST_BYTES else None
    return None


def _replace_all(host: Host, positions: Collection[int]) -> Replacement:
    """An object that only another one holds stays local once that one is replaced."""
    done, before = Replacement(host.original), None
    while done is not before:
        before = done
        for position in sorted(set(positions) - done.replaced):
            step = _try_replacing(host, done.nodes, position)
            if step and not step.conditions:
                inlined, replaced = done.inlined | step.inlined, done.replaced | step.replaced
                done = Replacement(step.nodes, inlined, replaced)
    return done


def _size(nodes: Sequence[Node]) -> int:
    return size_of(node.item for node in nodes)
