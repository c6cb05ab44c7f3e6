"""The ways in which one chain of tests could serve all the uses of a value."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.ssa import Parameter, Result, Value
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.cost_model import CLONE_BYTE, CLONE_CALL, REGION_BYTE
from jextant_specializer.passes.devirtualize.candidates.uses import Use, by_value
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.legality.clones import can_forward
from jextant_specializer.passes.devirtualize.placement import points
from jextant_specializer.passes.devirtualize.placement.implied_classes import implied_classes
from jextant_specializer.passes.devirtualize.placement.points import WeightedPoint
from jextant_specializer.passes.devirtualize.placement.steady_fields import is_steady
from jextant_specializer.passes.devirtualize.plan import ImpliedClass, Region
from jextant_specializer.passes.devirtualize.rewrite.versions import can_version, loop_extent
from jextant_specializer.passes.devirtualize.selection import gains
from jextant_specializer.passes.devirtualize.selection.arms import Arms
from jextant_specializer.passes.devirtualize.selection.drafts import ChainDraft
from jextant_specializer.passes.devirtualize.selection.options import OptionFinder
from jextant_specializer.remarks import Kind
from jextant_specializer.transforms.inliner import Allocation

_MAX_CLONED_BYTES = 4000
_MAX_REGION_BYTES = 2000
_MIN_CALLS_PER_TEST = 1.5
# A clone keeps its method small, which is worth a few more tests than a late one would run.
_LATE_MUST_SAVE = 0.75


class Alternatives:
    """For a method that has an SSA form."""

    def __init__(
        self, context: PlanningContext, arms: Arms, method: MethodInfo, uses: Sequence[Use]
    ):
        self._context, self._arms, self._method = context, arms, method
        self._uses, flow = [use for use in uses if use.value is not None], context.flow(method)
        counts = {use.call.position: use.calls for use in self._uses}
        self._flow = replace(flow, frequencies=flow.frequencies.with_counts(counts))
        self._finder = OptionFinder(context, arms, method)
        self._can_version = method.name != CONSTRUCTOR and can_version(self._flow.ssa)

    def all(self) -> list[list[ChainDraft]]:
        """For each value its alternatives, the preferred first. The most promising value leads."""
        found = [self._for_value(value, own) for value, own in by_value(self._uses)]
        found += [[chain] for chain in self._for_fields(self._uses)] if self._can_version else []
        found = [[chain for chain in chains if chain.options] for chains in found]
        return sorted(filter(None, found), key=lambda chains: -chains[0].gain)

    def _for_value(self, value: Value, uses: Sequence[Use]) -> list[ChainDraft]:
        regions: list[ChainDraft] = []
        own = [use for use in uses if use.operand is not None]
        if own and self._can_version:
            implied = tuple(implied_classes(self._context, self._method, value))
            for placements in (
                points.late(self._flow, value, own),
                points.early(self._flow, value),
            ):
                regions += self._region(value, own, placements, implied) if placements else ()
        cloning = list(self._cloning(value, uses)) if isinstance(value, Parameter) else []
        if len(own) < len(uses) and not cloning and self._can_version:
            # Some calls only follow from the class of `this`, so the whole method is versioned.
            regions += self._region(value, uses, points.early(self._flow, value) or ())
        regions.sort(key=lambda chain: -chain.gain)
        if cloning and regions and regions[0].options:
            runs_less = regions[0].executions < _LATE_MUST_SAVE * cloning[0].executions
            has_branch = regions[0].region and regions[0].region.implied
            if (runs_less or has_branch) and regions[0].gain > cloning[0].gain:
                return [*regions, *cloning]
        return [*cloning, *regions]

    def _cloning(self, value: Parameter, uses: Sequence[Use]) -> Iterator[ChainDraft]:
        method, entries = self._method, self._context.entries(self._method)
        is_shared = self._is_shared(uses, entries)
        if not (is_shared or self._arms.allocations(method, uses)) or not self._arms.can_clone(
            method
        ):
            return
        overhead = CLONE_CALL + CLONE_BYTE * method.code_size
        options = self._finder.at_entry(value.number, uses, entries, overhead)
        chain = ChainDraft(Kind.CLONE, uses, gains.choose(options), entries, argument=value.number)
        chain = _within(chain, method.code_size, _MAX_CLONED_BYTES)
        if chain.options and can_forward(self._context, method, value, uses):
            yield chain

    def _region(
        self,
        value: Value,
        uses: Sequence[Use],
        placements: Sequence[WeightedPoint],
        implied: Sequence[ImpliedClass] = (),
        loop: int | None = None,
    ) -> Iterator[ChainDraft]:
        flow, places = self._flow, [placement.point.position for placement in placements]
        executions = points.executions(flow, value, placements)
        # A branch helps only if it comes before the tests, and is the usual way of its class.
        implied = [
            edge
            for edge in implied
            if all(not flow.structure.always_precedes(at, edge.source) for at in places)
            if 2 * flow.frequencies.at(edge.source) >= executions * _part(uses, edge.receiver) > 0
        ]
        allocations = [
            each
            for each in (self._arms.allocations(self._method, uses) if loop is None else ())
            if any(flow.structure.always_precedes(at, each.position) for at in places)
        ]
        if not (self._is_shared(uses, executions) or implied or allocations or len(placements) > 1):
            return
        further = self._uses_of(allocations)
        goals = [*(use.call.position for use in uses), *further]
        if loop is None:
            starts = [*places, *(edge.target for edge in implied)]
            size = points.copied_bytes(flow, value, starts, goals)
        else:
            size = size_of(flow.ssa.code.items[at] for at in loop_extent(flow.structure, loop))
        passes = max(executions, *(use.calls for use in uses))
        options = self._finder.in_place(
            uses,
            executions,
            overhead=REGION_BYTE * size * passes / executions,
            implied={edge.receiver for edge in implied},
            allocations=allocations,
            is_certain=loop is None,
        )
        indexes = tuple(use.call.index for use in uses)
        spots = tuple(placement.point for placement in placements)
        region = Region(value, indexes, spots, (), loop, tuple(implied), further)
        chain = ChainDraft(Kind.REGION, uses, gains.choose(options), executions, placements, region)
        yield _within(chain, size, _MAX_REGION_BYTES)

    def _is_shared(self, uses: Sequence[Use], tests: float) -> bool:
        calls = sum(use.calls for use in uses)
        return self._context.cost_model.pays(calls, tests * _MIN_CALLS_PER_TEST)

    def _uses_of(self, allocations: Sequence[Allocation]) -> tuple[int, ...]:
        """An object can give way to its fields only if the copies last as long as it does."""
        ssa, objects = self._flow.ssa, {Result(each.position) for each in allocations}
        if not objects:
            return ()
        return tuple(
            at for at, used in ssa.operands.items() if objects & set(map(ssa.without_casts, used))
        )

    def _for_fields(self, uses: Sequence[Use]) -> Iterator[ChainDraft]:
        """A loop that reloads its receiver from a field is copied for the class of the first one.
        The copies read the field as before, and only split their calls: nothing rests on it."""
        flow = self._flow
        groups: defaultdict[tuple[Value, FieldAccess, Loop], dict[int, Use]] = defaultdict(dict)
        for value, own in by_value(use for use in uses if use.operand is not None):
            for use in own if (read := points.field_read(flow, value)) else ():
                if read and (loop := points.innermost_steady_loop(flow, read[0], use)):
                    groups[*read, loop][use.call.index] = use
        for (base, field, loop), by_index in groups.items():
            own = list(by_index.values())
            if is_steady(self._context, self._method, field, sum(use.calls for use in own)):
                placements = points.in_first_iteration(flow, loop, field.name, own)
                yield from self._region(base, own, placements, loop=loop.header.positions.start)


def _part(uses: Sequence[Use], name: str) -> float:
    calls = sum(use.shares[name].calls for use in uses if name in use.shares)
    return calls / sum(use.calls for use in uses)


def _within(chain: ChainDraft, size: int, limit: int) -> ChainDraft:
    while len(gains.arms_of(chain.options)) * size > limit:
        chain = chain.shortened()
    return chain
