"""What a known class does for a method's uses, down the chain of clones that they call."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import LAMBDA_MARK, Receiver
from jextant_specializer.inlining import Allocation
from jextant_specializer.plan import Arm, ClassTest, Clone, Link
from jextant_specializer.planning import costs
from jextant_specializer.planning.binding import can_bind
from jextant_specializer.planning.cloning import can_clone, can_share, descriptors
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.costs import Reach
from jextant_specializer.planning.proofs import fixed_target
from jextant_specializer.planning.uses import Share, Use
from jextant_specializer.settings import Target

_MAX_LINKED_BYTES = 500


@dataclass(frozen=True)
class Outcome:
    """An arm, what it saves in the whole profile, and the calls that it `reaches`."""

    arm: Arm
    saved: float
    reaches: tuple[Reach, ...]


def new_clone(
    method: MethodInfo, argument: int | None, arm: Arm, serves: Sequence[int], *, shared: bool
) -> Clone:
    provisional = next(descriptors(method, shared=shared))
    return Clone(method, provisional, argument, arm, frozenset(serves), shared)


class Arms:
    def __init__(self, context: Context):
        self._context = context
        self.clone = cache(self._clone)
        self.can_clone = cache(lambda method: can_clone(context, method))
        self._can_share = cache(lambda caller, callee: can_share(context, caller, callee))
        self._allocations = cache(context.inliner.allocations)

    def allocations(self, method: MethodInfo, uses: Sequence[Use]) -> list[Allocation]:
        """Those that escape only through calls on the uses' value."""
        own = {use.call.index for use in uses if use.candidate and use.operand == 0}
        if not own or not self._context.settings.clones:
            return []
        return [
            a for a in self._allocations(method) if a.conditions and own.issuperset(a.conditions)
        ]

    def outcome(
        self,
        method: MethodInfo,
        uses: Sequence[Use],
        receiver: Receiver,
        *,
        exact: bool,
        allocations: Sequence[Allocation] = (),
    ) -> Outcome:
        """`exact` says that the class is certain, and that the method may name it."""
        context, target = self._context, self._context.settings.target
        targets: dict[int, MethodInfo] = {}
        links, reaches, saved = list[Link](), list[Reach](), 0.0
        for use in uses:
            index, share = use.call.index, use.shares.get(receiver.name)
            if share is None:
                continue
            bound = self._bound_target(method, use, receiver) if exact else None
            onward = self._link(method, use, share, exact=exact, is_bound=bound is not None)
            if onward:
                links += onward.arm.links
                saved += onward.saved
                reaches += onward.reaches
            elif bound and use.candidate:
                targets[index] = bound
            # C1 keeps no type profile, so a plain copy of a call tells it nothing.
            if onward or (use.candidate and (bound or target is Target.C2)):
                saved += share.calls * share.saving
                reaches.append(Reach(method, index, share.calls, share.seen))
        inlined = [
            index
            for index, callee in targets.items()
            if context.settings.clones and costs.inlining_pays(callee, target, is_bound=True)
            if not context.inliner.obstacle(method, callee)
        ]
        replaced = [
            each
            for each in allocations
            if targets.keys() >= set(each.conditions)
            if context.inliner.stays_local(method, each, targets)
        ]
        calls = {reach.index: reach.calls for reach in reaches if reach.method is method}
        saved += sum(costs.ALLOCATION * calls[each.conditions[0]] for each in replaced)
        arm = Arm(
            receiver=receiver.lambda_creator + LAMBDA_MARK
            if receiver.lambda_creator
            else receiver.name,
            test=ClassTest.CALLER,
            exact=exact and bool(targets or links),
            bound=frozenset(targets),
            inlined=frozenset(inlined),
            replaced=frozenset(each.position for each in replaced),
            links=tuple(links),
        )
        return Outcome(arm, saved, tuple(reaches))

    def _clone(
        self,
        method: MethodInfo,
        argument: int,
        uses: tuple[Use, ...],
        name: str,
        exact: bool,
        shared: bool,
    ) -> tuple[Clone, Outcome]:
        """The clone for an argument of the class with this name in the profile."""
        receiver = next(use.shares[name].receiver for use in uses if name in use.shares)
        allocations = self.allocations(method, uses)
        outcome = self.outcome(method, uses, receiver, exact=exact, allocations=allocations)
        serves = [reach.index for reach in outcome.reaches if reach.method is method]
        return new_clone(method, argument, outcome.arm, serves, shared=shared), outcome

    def may_link(self, caller: MethodInfo, callee: MethodInfo, named: Sequence[str]) -> bool:
        """`named` are the classes of which the caller knows that it may name them."""
        if callee.code_size > _MAX_LINKED_BYTES or not self.can_clone(callee):
            return False
        if callee.owner == caller.owner:
            return True
        return callee.owner in named and self._can_share(caller, callee)

    def can_reach(self, method: MethodInfo, use: Use, share: Share) -> bool:
        """Whether the call could go to a clone for the share's need, behind the best of tests."""
        exact = self._context.tests_in(method).can_name(share.receiver)
        is_bound = exact and self._bound_target(method, use, share.receiver) is not None
        return self._is_linkable(method, use, share, is_bound=is_bound)

    def _is_linkable(self, method: MethodInfo, use: Use, share: Share, *, is_bound: bool) -> bool:
        need, name, call = share.need, internal_name(share.receiver.name), use.call.instruction
        if need is None:
            return False
        is_fixed = fixed_target(self._context.linker, method, call) is need.method
        # A class that a dispatch depends on must not be one that the program patches.
        is_selected = is_bound and self._context.is_stable(name)
        named = [call.owner, name] if is_bound else [call.owner]
        return (is_fixed or is_selected) and self.may_link(method, need.method, named)

    def _link(
        self, method: MethodInfo, use: Use, share: Share, *, exact: bool, is_bound: bool
    ) -> Outcome | None:
        """With an arm that has just this link."""
        need, name = share.need, share.receiver.name
        if need is None or not self._is_linkable(method, use, share, is_bound=is_bound):
            return None
        # Another class may find something else under the same name.
        shared = need.method.owner != method.owner
        clone, outcome = self.clone(
            need.method, need.argument, need.uses, name, exact and not shared, shared
        )
        saved = share.calls * need.saving(name, outcome.saved)
        scale = share.calls / (need.entries * need.mix[name])
        reaches = tuple(replace(reach, calls=reach.calls * scale) for reach in outcome.reaches)
        arm = replace(clone.arm, links=(Link(use.call.index, clone),))
        return Outcome(arm, saved, reaches) if reaches and saved > 0 else None

    def _bound_target(self, method: MethodInfo, use: Use, receiver: Receiver) -> MethodInfo | None:
        linker, call, name = (
            self._context.linker,
            use.call.instruction,
            internal_name(receiver.name),
        )
        if use.operand != 0 or not call.is_virtual:
            return None
        resolved = linker.resolve(call.ref)
        is_safe = resolved and can_bind(linker, linker.classes[method.owner], call, name)
        return linker.select(name, resolved) if resolved and is_safe else None
