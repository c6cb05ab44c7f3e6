"""A *use* is a call that gains if the class of some value is known.

The call may dispatch on the value, or pass it to a method that does, or both. It may also dispatch
on something else, whose class the profile has seen to follow from that of `this`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Call
from jextant_bytecode.ir.ssa import Parameter, Value
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind, Receiver
from jextant_specializer.cost_model import CLONE_BYTE
from jextant_specializer.passes.devirtualize.candidates.finder import Candidate
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.correlation import Correlation


@dataclass(frozen=True, slots=True)
class ClassShare:
    """The calls of a use whose value has the class `receiver`.

    Each saves `saving` at the call itself, which then sees the classes in `seen`, and `onward` more
    if it goes to a clone for `demand`.
    """

    receiver: Receiver
    calls: float
    saving: float = 0.0
    seen: tuple[str, ...] = ()
    demand: "Demand | None" = None
    onward: float = 0.0


@dataclass(frozen=True, eq=False)
class Use:
    """`value` is the call's `operand`, if it is one. `shares` are by the name of the class."""

    call: Call
    value: Value | None
    operand: int | None
    calls: float
    shares: Mapping[str, ClassShare]
    candidate: Candidate | None = None

    @cached_property
    def gross(self) -> float:
        """What it would gain if the class were always known for free."""
        return sum(each.calls * (each.saving + each.onward) for each in self.shares.values())

    @cached_property
    def reaches(self) -> frozenset[MethodInfo]:
        """The methods that the value is passed on to."""
        return frozenset().union(*(s.demand.methods for s in self.shares.values() if s.demand))


@dataclass(frozen=True, eq=False)
class Demand:
    """What a method would gain if its callers knew the class of one argument.

    The method's own tests leave the part `left` of what the argument's `uses` could gain.
    """

    method: MethodInfo
    argument: int
    uses: tuple[Use, ...]
    entries: int
    left: float

    @cached_property
    def methods(self) -> frozenset[MethodInfo]:
        return frozenset([self.method]).union(*(use.reaches for use in self.uses))

    @cached_property
    def mix(self) -> dict[str, float]:
        """For each class of the argument, its part of the entries."""
        calls = Counter[str]()
        for use in self.uses:
            calls.update({name: round(share.calls) for name, share in use.shares.items()})
        total = sum(use.calls for use in self.uses)
        return {name: count / total for name, count in calls.most_common() if count}

    def saving(self, name: str, saved: float | None = None) -> float:
        """What one entry gains in a clone for this class, over the method's own tests.

        `saved` is what that clone really does for the whole profile, if that is known.
        """
        shares = [use.shares[name] for use in self.uses if name in use.shares]
        gross = sum(each.calls * (each.saving + each.onward) for each in shares)
        more = (gross if saved is None else saved) - gross * (1 - self.left)
        return more / (self.entries * self.mix[name]) - CLONE_BYTE * self.method.code_size


def direct_use(context: PlanningContext, method: MethodInfo, candidate: Candidate) -> Use:
    call, site, ssa = candidate.call, candidate.profile, context.classes.ssa(method)
    operands = ssa.operands.get(call.position) if ssa else None
    callers = () if context.program.is_synthetic else context.megamorphic_calls.leading_to(method)
    shares = {}
    for each in site.receivers:
        callee = None
        if each.kind is ClassKind.ORDINARY:
            callee = context.linker.select(internal_name(each.name), candidate.resolved)
        saving = context.cost_model.call_saving(
            call.instruction, callee, calls_back=callee in callers
        )
        if each.calls:
            shares[each.name] = ClassShare(each, each.calls, saving, (each.name,))
    value = ssa.without_casts(operands[0]) if ssa and operands else None
    return Use(call, value, 0, site.calls, shares, candidate)


def use_of_this(context: PlanningContext, method: MethodInfo, use: Use) -> Use | None:
    """The same call as a use of `this`, for the classes of `this` that settle its receiver."""
    this = Parameter(0, 0)
    if method.is_static or use.value in (this, None) or not use.candidate:
        return None
    groups = context.samples.correlations(use.candidate.profile, lambda each: each.this_class)
    shares = {
        name: ClassShare(
            context.receivers[name], use.calls * each.part, saving_in(use, each), each.seen
        )
        for name, each in groups.items()
        if isinstance(name, str) and name in context.receivers
    }
    return Use(use.call, this, None, use.calls, shares, use.candidate) if shares else None


def saving_in(use: Use, correlation: Correlation) -> float:
    """What a call saves in contexts that have a copy of it to themselves."""
    return min(use.shares[name].saving for name in correlation.seen)


def by_value(uses: Iterable[Use]) -> Iterator[tuple[Value, list[Use]]]:
    """The uses of each value, with one for a call that takes the value twice."""
    groups: defaultdict[Value, dict[int, Use]] = defaultdict(dict)
    for use in sorted(uses, key=lambda use: (use.call.index, use.gross)):
        if use.value is not None:
            groups[use.value][use.call.index] = use
    return ((value, list(group.values())) for value, group in groups.items())
