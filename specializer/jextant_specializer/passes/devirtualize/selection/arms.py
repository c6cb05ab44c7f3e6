"""What a known class does for a method's uses, down the chain of clones that they call."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.instructions import Call, Invoke
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import LAMBDA_MARK, Receiver
from jextant_specializer.cost_model import ALLOCATION, INLINE_LIMIT
from jextant_specializer.passes.devirtualize.candidates.uses import ClassShare, Use
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.legality.casts import can_bind
from jextant_specializer.passes.devirtualize.legality.clones import can_clone, can_share
from jextant_specializer.passes.devirtualize.legality.loaders import (
    classes_to_check,
    classes_to_link,
)
from jextant_specializer.passes.devirtualize.selection.gains import ServedCall
from jextant_specializer.tags import Arm, ClassTest, Clone, Redirect
from jextant_specializer.transforms.class_tests.chooser import Certainty
from jextant_specializer.transforms.inliner import Allocation

_MAX_REDIRECTED_BYTES = 500


@dataclass(frozen=True)
class ArmOutcome:
    """An arm, what it saves in the whole profile, and the calls that it `reaches`."""

    arm: Arm
    saved: float
    reaches: tuple[ServedCall, ...]


def _interfaces(calls: Iterable[Invoke]) -> frozenset[str]:
    """The verifier lets any object reach a call of an interface. A cast would not."""
    return frozenset(call.owner for call in calls if call.is_interface)


class Arms:
    def __init__(self, context: PlanningContext):
        self._context = context
        self.clone = cache(self._clone)
        self.can_clone = cache(lambda method: can_clone(context, method))
        self._can_share = cache(lambda caller, callee: can_share(context, caller, callee))

    def allocations(self, method: MethodInfo, uses: Sequence[Use]) -> list[Allocation]:
        """Those that escape only through calls on the uses' value."""
        own = {use.call.index for use in uses if use.candidate and use.operand == 0}
        if not own or not self._context.assumptions.may_inline:
            return []
        found = self._context.program.inliner.allocations(method)
        return [each for each in found if each.conditions and own.issuperset(each.conditions)]

    def outcome(
        self,
        method: MethodInfo,
        uses: Sequence[Use],
        receiver: Receiver,
        certainty: Certainty,
        allocations: Sequence[Allocation] = (),
    ) -> ArmOutcome:
        targets: dict[int, MethodInfo] = {}
        redirects, reaches, saved, checked = list[Redirect](), list[ServedCall](), 0.0, 0
        is_exact, has_profile = certainty.is_exact, self._context.cost_model.jit.has_type_profile
        for use in uses:
            index, share = use.call.index, use.shares.get(receiver.name)
            if share is None:
                continue
            bound, needed = self._bound_target(method, use, receiver, certainty)
            checked = max(checked, needed)
            if onward := self._in_callee(method, use, share, certainty):
                redirects += onward.arm.redirects
                saved += onward.saved
                reaches += onward.reaches
                checked = max(checked, onward.arm.local)
            elif bound and use.candidate:
                targets[index] = bound
            # C1 keeps no type profile, so call-site splitting tells it nothing.
            if onward or (use.candidate and (bound or has_profile)):
                saved += share.calls * share.saving
                reaches.append(ServedCall(method, index, share.calls, share.seen))
        name = receiver.lambda_creator + LAMBDA_MARK if receiver.lambda_creator else receiver.name
        exact, bound_calls = is_exact and bool(targets or redirects), frozenset(targets)
        arm = Arm(
            name, ClassTest.CALLER, exact, bound_calls, redirects=tuple(redirects), local=checked
        )
        bound_as = {use.call.index: use.call.instruction for use in uses}
        arm = replace(arm, implements=_interfaces(bound_as[index] for index in targets))
        open_ = {
            i: m for i, m in targets.items() if self._context.assumptions.may_bypass(bound_as[i], m)
        }
        arm = self._with_inlining(method, arm, open_, certainty, allocations)
        calls = {reach.index: reach.calls for reach in reaches if reach.method is method}
        replaced = (each for each in allocations if each.position in arm.replaced)
        saved += sum(ALLOCATION * calls[each.conditions[0]] for each in replaced)
        return ArmOutcome(arm, saved, tuple(reaches))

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
            if context.assumptions.may_inline and context.assumptions.always_selects(name, callee)
            if (count := self._to_check(method, name, callee, certainty)) is not None
        }
        targets = {index: bound[index] for index in checks}
        inlined = {
            index
            for index, callee in targets.items()
            if context.cost_model.inlining_pays(callee, is_bound=True)
            if not context.program.inliner.obstacle(method, callee)
        }
        replaced = [
            each
            for each in allocations
            if targets.keys() >= set(each.conditions)
            if context.program.inliner.stays_local(
                method, each, {i: targets[i] for i in each.conditions}
            )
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
    ) -> tuple[Clone, ArmOutcome]:
        """The clone for an argument of the class with this name in the profile."""
        receiver = next(use.shares[name].receiver for use in uses if name in use.shares)
        outcome = self.outcome(method, uses, receiver, certainty, self.allocations(method, uses))
        serves = frozenset(reach.index for reach in outcome.reaches if reach.method is method)
        return Clone(method, argument, outcome.arm, serves, shared), outcome

    def may_redirect(self, caller: MethodInfo, call: Call, callee: MethodInfo) -> bool:
        """For a call that runs `callee` whatever its receiver is."""
        named, context = call.instruction.owner, self._context
        if not context.assumptions.is_whole_program:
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
        return is_small and self._context.cost_model.jit.has_type_profile

    def _may_call_clone(self, caller: MethodInfo, call: Call, callee: MethodInfo) -> bool:
        if not self._context.assumptions.may_bypass(call.instruction, callee):
            return False
        if callee.code_size > _MAX_REDIRECTED_BYTES or not self.can_clone(callee):
            return False
        return callee.owner == caller.owner or self._can_share(caller, callee)

    def can_reach(self, method: MethodInfo, use: Use, share: ClassShare) -> bool:
        """Whether the call could go to a clone for the share's demand, behind the best of tests."""
        tests = self._context.tests_in(method)
        certainty = tests.certainty(share.receiver, tests.test_for(share.receiver))
        return self._checks_for_redirect(method, use, share, certainty) is not None

    def _checks_for_redirect(
        self, method: MethodInfo, use: Use, share: ClassShare, certainty: Certainty
    ) -> int | None:
        """How many loaders the test must check for the redirect to be right, if it can be."""
        context, name, call = self._context, internal_name(share.receiver.name), use.call
        if share.demand is None:
            return None
        callee = share.demand.method
        if not context.assumptions.is_whole_program:
            return 0 if certainty is not Certainty.LIKELY and self._jit_inlines(callee) else None
        if context.assumptions.unique_target(method, call.instruction) is callee:
            return 0 if self.may_redirect(method, call, callee) else None
        if self._bound_target(method, use, share.receiver, certainty)[0] is not callee:
            return None
        if not context.assumptions.always_selects(name, callee) or not self._may_call_clone(
            method, call, callee
        ):
            return None
        if callee.owner in (call.instruction.owner, name):
            return 0 if context.assumptions.is_stable(name) else None
        # The receiver is cast to the callee's class, which must be the one that it extends.
        is_own = callee.owner == method.owner
        return self._to_check(method, name, callee, certainty) if is_own else None

    def _in_callee(
        self, method: MethodInfo, use: Use, share: ClassShare, certainty: Certainty
    ) -> ArmOutcome | None:
        """What the class saves in the callee, which demands it.

        In a whole program the call is redirected to a clone. By default the call stays, and C2
        carries the class into the callee as it inlines that.
        """
        demand, name = share.demand, share.receiver.name
        checks = self._checks_for_redirect(method, use, share, certainty)
        if demand is None or checks is None:
            return None
        if self._context.assumptions.is_whole_program:
            # Another class may find something else under the same name.
            shared = demand.method.owner != method.owner
            passed = Certainty.LIKELY if shared else certainty
            clone, outcome = self.clone(
                demand.method, demand.argument, demand.uses, name, passed, shared
            )
            redirects, checks = (Redirect(use.call.index, clone),), max(checks, clone.arm.local)
            arm = replace(clone.arm, redirects=redirects, local=checks)
        else:
            outcome = self.outcome(
                demand.method, demand.uses, share.receiver, Certainty.KNOWN_TO_JIT
            )
            arm = outcome.arm
        saved = share.calls * demand.saving(name, outcome.saved)
        scale = share.calls / (demand.entries * demand.mix[name])
        reaches = tuple(replace(reach, calls=reach.calls * scale) for reach in outcome.reaches)
        return ArmOutcome(arm, saved, reaches) if reaches and saved > 0 else None

    def _bound_target(
        self, method: MethodInfo, use: Use, receiver: Receiver, certainty: Certainty
    ) -> tuple[MethodInfo | None, int]:
        """The method that the call may be bound to, and how many class loaders the guard must
        compare for that."""
        linker, call = self._context.linker, use.call.instruction
        name = internal_name(receiver.name)
        if not certainty.is_exact or use.operand != 0 or not call.is_virtual:
            return None, 0
        resolved = linker.resolve(call.ref)
        if not resolved or not can_bind(linker, linker.classes[method.owner], call, name):
            return None, 0
        count = classes_to_link(self._context, method.owner, call, name)
        if count is None or (count and certainty is not Certainty.LOCAL):
            return None, 0
        return linker.select(name, resolved), count
