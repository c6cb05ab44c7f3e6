"""What a known class does for a method's uses, down the chain of clones that they call."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.instructions import Call, Invoke
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import LAMBDA_MARK, Receiver
from jextant_specializer.inlining import Allocation
from jextant_specializer.plan import Arm, ClassTest, Clone, Link
from jextant_specializer.planning import costs
from jextant_specializer.planning.binding import can_bind
from jextant_specializer.planning.class_tests import Certainty
from jextant_specializer.planning.cloning import can_clone, can_share
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.costs import Reach
from jextant_specializer.planning.loaders import classes_to_check, classes_to_link
from jextant_specializer.planning.uses import Share, Use
from jextant_specializer.settings import Target
from jextant_specializer.sizes import INLINE_LIMIT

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
    return Clone(method, argument, arm, frozenset(serves), shared)


def _interfaces(calls: Iterable[Invoke]) -> frozenset[str]:
    """The verifier lets any object reach a call of an interface. A cast would not."""
    return frozenset(call.owner for call in calls if call.is_interface)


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
        if not own or not self._context.settings.may_inline:
            return []
        return [
            a for a in self._allocations(method) if a.conditions and own.issuperset(a.conditions)
        ]

    def outcome(
        self,
        method: MethodInfo,
        uses: Sequence[Use],
        receiver: Receiver,
        certainty: Certainty,
        allocations: Sequence[Allocation] = (),
    ) -> Outcome:
        targets: dict[int, MethodInfo] = {}
        links, reaches, saved, checked = list[Link](), list[Reach](), 0.0, 0
        is_exact, is_c2 = certainty.is_exact, self._context.settings.target is Target.C2
        for use in uses:
            index, share = use.call.index, use.shares.get(receiver.name)
            if share is None:
                continue
            bound, to_link = self._bound_target(method, use, receiver, certainty)
            checked = max(checked, to_link)
            if onward := self._link(method, use, share, certainty):
                links += onward.arm.links
                saved += onward.saved
                reaches += onward.reaches
                checked = max(checked, onward.arm.local)
            elif bound and use.candidate:
                targets[index] = bound
            # C1 keeps no type profile, so a plain copy of a call tells it nothing.
            if onward or (use.candidate and (bound or is_c2)):
                saved += share.calls * share.saving
                reaches.append(Reach(method, index, share.calls, share.seen))
        name = receiver.lambda_creator + LAMBDA_MARK if receiver.lambda_creator else receiver.name
        exact, bound_calls = is_exact and bool(targets or links), frozenset(targets)
        arm = Arm(name, ClassTest.CALLER, exact, bound_calls, links=tuple(links), local=checked)
        bound_as = {use.call.index: use.call.instruction for use in uses}
        arm = replace(arm, implements=_interfaces(bound_as[index] for index in targets))
        open_ = {i: m for i, m in targets.items() if self._context.may_bypass(bound_as[i], m)}
        arm = self._with_inlining(method, arm, open_, certainty, allocations)
        calls = {reach.index: reach.calls for reach in reaches if reach.method is method}
        replaced = (each for each in allocations if each.position in arm.replaced)
        saved += sum(costs.ALLOCATION * calls[each.conditions[0]] for each in replaced)
        return Outcome(arm, saved, tuple(reaches))

    def _with_inlining(
        self,
        method: MethodInfo,
        arm: Arm,
        bound: Mapping[int, MethodInfo],
        certainty: Certainty,
        allocations: Sequence[Allocation],
    ) -> Arm:
        context, name = self._context, internal_name(arm.receiver)
        checks = {
            index: count
            for index, callee in bound.items()
            if context.settings.may_inline and context.stability.leads_to(name, callee)
            if (count := self._to_check(method, name, callee, certainty)) is not None
        }
        targets = {index: bound[index] for index in checks}
        inlined = {
            index
            for index, callee in targets.items()
            if costs.inlining_pays(callee, context.settings, is_bound=True)
            if not context.inliner.obstacle(method, callee)
        }
        replaced = [
            each
            for each in allocations
            if targets.keys() >= set(each.conditions)
            if context.inliner.stays_local(method, each, {i: targets[i] for i in each.conditions})
        ]
        inlined.update(index for each in replaced for index in each.conditions)
        return replace(
            arm,
            inlined=frozenset(inlined),
            replaced=frozenset(each.position for each in replaced),
            local=max([arm.local, *(checks[index] for index in inlined)]),
        )

    def _to_check(
        self, method: MethodInfo, name: str, target: MethodInfo, certainty: Certainty
    ) -> int | None:
        """How many loaders the test must check to know that `target` shares the method's."""
        count = classes_to_check(self._context, method.owner, name, target.owner)
        return count if count == 0 or certainty is Certainty.LOCAL else None

    def _clone(
        self,
        method: MethodInfo,
        argument: int,
        uses: tuple[Use, ...],
        name: str,
        certainty: Certainty,
        shared: bool,
    ) -> tuple[Clone, Outcome]:
        """The clone for an argument of the class with this name in the profile."""
        receiver = next(use.shares[name].receiver for use in uses if name in use.shares)
        outcome = self.outcome(method, uses, receiver, certainty, self.allocations(method, uses))
        serves = [reach.index for reach in outcome.reaches if reach.method is method]
        return new_clone(method, argument, outcome.arm, serves, shared=shared), outcome

    def may_link(self, caller: MethodInfo, call: Call, callee: MethodInfo) -> bool:
        """For a call that runs `callee` whatever its receiver is."""
        named, context = call.instruction.owner, self._context
        if not context.settings.whole_program:
            return self._jit_inlines(callee)
        if named != callee.owner and (
            callee.owner != caller.owner
            or classes_to_check(context, caller.owner, named, caller.owner) != 0
        ):
            return False
        return self._may_call_clone(caller, call, callee)

    def _jit_inlines(self, callee: MethodInfo) -> bool:
        """A constructor does not count, as its object has no class to ask for yet."""
        is_small = callee.code_size <= INLINE_LIMIT and callee.name != CONSTRUCTOR
        return is_small and self._context.settings.target is Target.C2

    def _may_call_clone(self, caller: MethodInfo, call: Call, callee: MethodInfo) -> bool:
        if not self._context.may_bypass(call.instruction, callee):
            return False
        if callee.code_size > _MAX_LINKED_BYTES or not self.can_clone(callee):
            return False
        return callee.owner == caller.owner or self._can_share(caller, callee)

    def can_reach(self, method: MethodInfo, use: Use, share: Share) -> bool:
        """Whether the call could go to a clone for the share's need, behind the best of tests."""
        tests = self._context.tests_in(method)
        certainty = tests.certainty(share.receiver, tests.test_for(share.receiver))
        return self._checks_for_link(method, use, share, certainty) is not None

    def _checks_for_link(
        self, method: MethodInfo, use: Use, share: Share, certainty: Certainty
    ) -> int | None:
        """How many loaders the test must check for the link to be right, if it can be."""
        context, name, call = self._context, internal_name(share.receiver.name), use.call
        if share.need is None:
            return None
        callee = share.need.method
        if not context.settings.whole_program:
            return 0 if certainty is not Certainty.LIKELY and self._jit_inlines(callee) else None
        if context.fixed_target(method, call.instruction) is callee:
            return 0 if self.may_link(method, call, callee) else None
        if self._bound_target(method, use, share.receiver, certainty)[0] is not callee:
            return None
        if not context.stability.leads_to(name, callee) or not self._may_call_clone(
            method, call, callee
        ):
            return None
        if callee.owner in (call.instruction.owner, name):
            return 0 if context.is_stable(name) else None
        # The receiver is cast to the callee's class, which must be the one that it extends.
        is_own = callee.owner == method.owner
        return self._to_check(method, name, callee, certainty) if is_own else None

    def _link(
        self, method: MethodInfo, use: Use, share: Share, certainty: Certainty
    ) -> Outcome | None:
        """With an arm that has just this link. By default there is none: the call stays, and C2
        takes the class into the callee as it inlines that."""
        need, name = share.need, share.receiver.name
        checks = self._checks_for_link(method, use, share, certainty)
        if need is None or checks is None:
            return None
        if self._context.settings.whole_program:
            # Another class may find something else under the same name.
            shared = need.method.owner != method.owner
            passed = Certainty.LIKELY if shared else certainty
            clone, outcome = self.clone(need.method, need.argument, need.uses, name, passed, shared)
            links, checks = (Link(use.call.index, clone),), max(checks, clone.arm.local)
            arm = replace(clone.arm, links=links, local=checks)
        else:
            outcome = self.outcome(need.method, need.uses, share.receiver, Certainty.KNOWN_TO_JIT)
            arm = outcome.arm
        saved = share.calls * need.saving(name, outcome.saved)
        scale = share.calls / (need.entries * need.mix[name])
        reaches = tuple(replace(reach, calls=reach.calls * scale) for reach in outcome.reaches)
        return Outcome(arm, saved, reaches) if reaches and saved > 0 else None

    def _bound_target(
        self, method: MethodInfo, use: Use, receiver: Receiver, certainty: Certainty
    ) -> tuple[MethodInfo | None, int]:
        """With how many loaders the test must check for that."""
        linker, call, name = (
            self._context.linker,
            use.call.instruction,
            internal_name(receiver.name),
        )
        if not certainty.is_exact or use.operand != 0 or not call.is_virtual:
            return None, 0
        resolved = linker.resolve(call.ref)
        if not resolved or not can_bind(linker, linker.classes[method.owner], call, name):
            return None, 0
        count = classes_to_link(self._context, method.owner, call, name)
        if count is None or (count and certainty is not Certainty.LOCAL):
            return None, 0
        return linker.select(name, resolved), count
