"""The ways in which one chain of tests could serve all the uses of a value."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.ssa import Parameter, Result, Value
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.inlining import Allocation
from jextant_specializer.plan import Implied, Region
from jextant_specializer.planning import costs, placement
from jextant_specializer.planning.arms import Arms
from jextant_specializer.planning.branches import implied_classes
from jextant_specializer.planning.cloning import can_forward
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.drafts import Tests
from jextant_specializer.planning.fields import is_steady
from jextant_specializer.planning.options import OptionFinder
from jextant_specializer.planning.placement import Stand
from jextant_specializer.planning.uses import Use, by_value
from jextant_specializer.remarks import Kind
from jextant_specializer.rewrites.versioning import can_version, loop_extent

_MAX_CLONED_BYTES = 4000
_MAX_REGION_BYTES = 2000
_MIN_CALLS_PER_TEST = 1.5
# A clone keeps its method small, which is worth a few more tests than a late one would run.
_LATE_MUST_SAVE = 0.75


class Alternatives:
    """For a method that has an SSA form."""

    def __init__(self, context: Context, arms: Arms, method: MethodInfo, uses: Sequence[Use]):
        self._context, self._arms, self._method = context, arms, method
        self._uses, shape = [use for use in uses if use.value is not None], context.shape(method)
        counts = {use.call.position: use.calls for use in self._uses}
        self._shape = replace(shape, frequencies=shape.frequencies.knowing(counts))
        self._finder = OptionFinder(context, arms, method)
        self._can_version = method.name != CONSTRUCTOR and can_version(self._shape.ssa)

    def all(self) -> list[list[Tests]]:
        """For each value its alternatives, the preferred first. The most promising value leads."""
        found = [self._for_value(value, own) for value, own in by_value(self._uses)]
        found += [[chain] for chain in self._for_fields(self._uses)] if self._can_version else []
        found = [[chain for chain in chains if chain.options] for chains in found]
        return sorted(filter(None, found), key=lambda chains: -chains[0].gain)

    def _for_value(self, value: Value, uses: Sequence[Use]) -> list[Tests]:
        regions: list[Tests] = []
        own = [use for use in uses if use.operand is not None]
        if own and self._can_version:
            implied = tuple(implied_classes(self._context, self._method, value))
            for stands in (
                placement.late(self._shape, value, own),
                placement.early(self._shape, value),
            ):
                regions += self._region(value, own, stands, implied) if stands else ()
        cloning = list(self._cloning(value, uses)) if isinstance(value, Parameter) else []
        if len(own) < len(uses) and not cloning and self._can_version:
            # Some calls only follow from the class of `this`, so the whole method is versioned.
            regions += self._region(value, uses, placement.early(self._shape, value) or ())
        regions.sort(key=lambda chain: -chain.gain)
        if cloning and regions and regions[0].options:
            runs_less = regions[0].executions < _LATE_MUST_SAVE * cloning[0].executions
            has_branch = regions[0].region and regions[0].region.implied
            if (runs_less or has_branch) and regions[0].gain > cloning[0].gain:
                return [*regions, *cloning]
        return [*cloning, *regions]

    def _cloning(self, value: Parameter, uses: Sequence[Use]) -> Iterator[Tests]:
        method, entries = self._method, self._context.entries(self._method)
        is_shared = self._is_shared(uses, entries)
        if not (is_shared or self._arms.allocations(method, uses)) or not self._arms.can_clone(
            method
        ):
            return
        overhead = costs.CLONE_CALL + costs.CLONE_BYTE * method.code_size
        options = self._finder.at_entry(value.number, uses, entries, overhead)
        chain = Tests(Kind.CLONE, uses, costs.choose(options), entries, argument=value.number)
        chain = _within(chain, method.code_size, _MAX_CLONED_BYTES)
        if chain.options and can_forward(self._context, method, value, uses):
            yield chain

    def _region(
        self,
        value: Value,
        uses: Sequence[Use],
        stands: Sequence[Stand],
        implied: Sequence[Implied] = (),
        loop: int | None = None,
    ) -> Iterator[Tests]:
        shape, points = self._shape, [stand.point.position for stand in stands]
        executions = placement.executions(shape, value, stands)
        # A branch helps only if it comes before the tests, and is the usual way of its class.
        implied = [
            edge
            for edge in implied
            if all(not shape.structure.always_precedes(at, edge.source) for at in points)
            if 2 * shape.frequencies.at(edge.source) >= executions * _part(uses, edge.receiver) > 0
        ]
        allocations = [
            each
            for each in (self._arms.allocations(self._method, uses) if loop is None else ())
            if any(shape.structure.always_precedes(at, each.position) for at in points)
        ]
        if not (self._is_shared(uses, executions) or implied or allocations or len(stands) > 1):
            return
        further = self._uses_of(allocations)
        goals = [*(use.call.position for use in uses), *further]
        if loop is None:
            starts = [*points, *(edge.target for edge in implied)]
            size = placement.copied_bytes(shape, value, starts, goals)
        else:
            size = size_of(shape.ssa.code.items[at] for at in loop_extent(shape.structure, loop))
        passes = max(executions, *(use.calls for use in uses))
        options = self._finder.in_place(
            uses,
            executions,
            overhead=costs.REGION_BYTE * size * passes / executions,
            implied={edge.receiver for edge in implied},
            allocations=allocations,
            is_certain=loop is None,
        )
        indexes = tuple(use.call.index for use in uses)
        spots = tuple(stand.point for stand in stands)
        region = Region(value, indexes, spots, (), loop, tuple(implied), further)
        chain = Tests(Kind.REGION, uses, costs.choose(options), executions, stands, region)
        yield _within(chain, size, _MAX_REGION_BYTES)

    def _is_shared(self, uses: Sequence[Use], tests: float) -> bool:
        calls = sum(use.calls for use in uses)
        return self._context.settings.stress or calls >= tests * _MIN_CALLS_PER_TEST

    def _uses_of(self, allocations: Sequence[Allocation]) -> tuple[int, ...]:
        """An object can give way to its fields only if the copies last as long as it does."""
        ssa, objects = self._shape.ssa, {Result(each.position) for each in allocations}
        if not objects:
            return ()
        return tuple(
            at for at, used in ssa.operands.items() if objects & set(map(ssa.without_casts, used))
        )

    def _for_fields(self, uses: Sequence[Use]) -> Iterator[Tests]:
        """A loop that reloads its receiver from a field is copied for the class of the first one.
        The copies read the field as before, and their calls stay plain, so nothing rests on it."""
        shape = self._shape
        groups: defaultdict[tuple[Value, FieldAccess, Loop], dict[int, Use]] = defaultdict(dict)
        for value, own in by_value(use for use in uses if use.operand is not None):
            for use in own if (read := placement.field_read(shape, value)) else ():
                if read and (loop := placement.innermost_steady_loop(shape, read[0], use)):
                    groups[*read, loop][use.call.index] = use
        for (base, field, loop), by_index in groups.items():
            own = list(by_index.values())
            if is_steady(self._context, self._method, field, sum(use.calls for use in own)):
                stands = placement.in_first_iteration(shape, loop, field.name, own)
                yield from self._region(base, own, stands, loop=loop.header.positions.start)


def _part(uses: Sequence[Use], name: str) -> float:
    calls = sum(use.shares[name].calls for use in uses if name in use.shares)
    return calls / sum(use.calls for use in uses)


def _within(chain: Tests, size: int, limit: int) -> Tests:
    while len(costs.arms_of(chain.options)) * size > limit:
        chain = chain.shortened()
    return chain
