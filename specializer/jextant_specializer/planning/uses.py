"""A *use* is a call that gains if the class of some value is known.

The call may dispatch on the value, or pass it to a method that does, or both. It may also dispatch
on something else, whose class the profile has seen to follow from that of `this`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from jextant_bytecode.classes import STATIC, MethodInfo
from jextant_bytecode.ir.instructions import Call
from jextant_bytecode.ir.ssa import Parameter, Value
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind, Receiver
from jextant_specializer.planning import costs
from jextant_specializer.planning.candidates import Candidate
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.sampling import Narrowing


@dataclass(frozen=True, slots=True)
class Share:
    """The calls of a use whose value has the class `receiver`.

    Each saves `saving` at the call itself, which then sees the classes in `seen`, and `onward` more
    if it goes to a clone for `need`.
    """

    receiver: Receiver
    calls: float
    saving: float = 0.0
    seen: tuple[str, ...] = ()
    need: "Need | None" = None
    onward: float = 0.0


@dataclass(frozen=True, eq=False)
class Use:
    """`value` is the call's `operand`, if it is one. `shares` are by the name of the class."""

    call: Call
    value: Value | None
    operand: int | None
    calls: float
    shares: Mapping[str, Share]
    candidate: Candidate | None = None

    @cached_property
    def gross(self) -> float:
        """What it would gain if the class were always known for free."""
        return sum(each.calls * (each.saving + each.onward) for each in self.shares.values())

    @cached_property
    def reaches(self) -> frozenset[MethodInfo]:
        """The methods that the value is passed on to."""
        return frozenset().union(*(s.need.methods for s in self.shares.values() if s.need))


@dataclass(frozen=True, eq=False)
class Need:
    """The uses of one argument of a method. Its own tests leave `left` of their gross gain."""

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
        return more / (self.entries * self.mix[name]) - costs.CLONE_BYTE * self.method.code_size


def direct_use(context: Context, method: MethodInfo, candidate: Candidate) -> Use:
    call, site, ssa = candidate.call, candidate.profile, context.classes.ssa(method)
    operands = ssa.operands.get(call.position) if ssa else None
    stress = context.settings.stress
    callers = () if stress else context.recursion.leading_to(method)
    shares = {}
    for each in site.receivers:
        callee = None
        if each.kind is ClassKind.ORDINARY:
            callee = context.linker.select(internal_name(each.name), candidate.resolved)
        target, calls_back = context.settings.target, callee in callers
        saving = costs.saving(call.instruction, callee, target, calls_back=calls_back)
        saving *= context.settings.tuning.eagerness
        if each.calls:
            shares[each.name] = Share(
                each, each.calls, costs.PRICELESS if stress else saving, (each.name,)
            )
    value = ssa.without_casts(operands[0]) if ssa and operands else None
    return Use(call, value, 0, site.calls, shares, candidate)


def use_of_this(context: Context, method: MethodInfo, use: Use) -> Use | None:
    """The same call as a use of `this`, for the classes of `this` that settle its receiver."""
    this = Parameter(0, 0)
    if method.access & STATIC or use.value in (this, None) or not use.candidate:
        return None
    groups = context.sampling.narrowings(use.candidate.profile, lambda each: each.this_class)
    shares = {
        name: Share(context.receivers[name], use.calls * each.part, saving_in(use, each), each.seen)
        for name, each in groups.items()
        if isinstance(name, str) and name in context.receivers
    }
    return Use(use.call, this, None, use.calls, shares, use.candidate) if shares else None


def saving_in(use: Use, narrowing: Narrowing) -> float:
    """What a call saves in contexts that have a copy of it to themselves."""
    return min(use.shares[name].saving for name in narrowing.seen)


def by_value(uses: Iterable[Use]) -> Iterator[tuple[Value, list[Use]]]:
    """The uses of each value, with one for a call that takes the value twice."""
    groups: defaultdict[Value, dict[int, Use]] = defaultdict(dict)
    for use in sorted(uses, key=lambda use: (use.call.index, use.gross)):
        if use.value is not None:
            groups[use.value][use.call.index] = use
    return ((value, list(group.values())) for value, group in groups.items())
