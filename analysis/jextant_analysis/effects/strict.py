"""The side effects that a rewrite may rely on without a guard.

Reflection, deserialization and `Unsafe` reach private members, so here unknown code may call every
method and write every field of whatever it can reach. Two facts remain: a call whose targets are
certain has their `Summaries`, and nothing can reach a new object until it escapes.
"""

from dataclasses import replace
from functools import cached_property

from jextant_analysis.effects.escape import EscapeAnalysis
from jextant_analysis.effects.instructions import NO_EFFECT, Effect, Instructions
from jextant_analysis.effects.summaries import CallContext, merged
from jextant_analysis.effects.type_based import ByTypes, Read, TypeBasedOracle
from jextant_analysis.loads.interference import Interference, Step
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.ssa import Parameter, Result, Ssa, Value


class StrictOracle(TypeBasedOracle):
    def within(self, method: MethodInfo, ssa: Ssa) -> Interference:
        return BySummaries(Instructions(self.linkage, method, ssa), self.summaries)


class BySummaries(ByTypes):
    @cached_property
    def _escapes(self) -> EscapeAnalysis:
        return EscapeAnalysis(self._ssa, self._values, self._whole_effect)

    @cached_property
    def _covered(self) -> frozenset[int]:
        """The positions that an exception handler of the method covers."""
        blocks = self._ssa.graph.blocks
        return frozenset(at for block in blocks if block.handlers for at in block.positions)

    def _whole_effect(self, position: int) -> Effect:
        own = self._code.effect(position)
        return self._of_targets(position, own.targets, None) if own.targets else own

    def _of_call(self, step: Step) -> Effect:
        binding = step.binding
        if binding is None:
            return self._whole_effect(step.position)
        if binding.target is None:
            return NO_EFFECT
        if not self._linkage.has_code(binding.target) and isinstance(step.instruction, Invoke):
            # The instruction may still name a method that the JDK specifies.
            return self._whole_effect(step.position)
        effect = self._of_targets(step.position, (binding.target,), binding.receiver)
        # A clone takes more arguments than its original, after those.
        more = range(len(binding.target.argument_types), len(self._ssa.operands[step.position]))
        return replace(effect, leaks=effect.leaks.union(more))

    def _of_targets(
        self, position: int, targets: tuple[MethodInfo, ...], this: str | None
    ) -> Effect:
        this, caught = this or self._code.receiver(position), position in self._covered
        return merged([self._summaries.of(CallContext(each, this, caught)) for each in targets])

    def _is_exposed(self, read: Read, position: int, effect: Effect) -> bool:
        if read.base is None or not self._is_local(read.base, position):
            return True
        roots, operands = self._values.roots, self._ssa.operands[position]
        return any(roots(read.base) & roots(operands[at]) for at in effect.leaks)

    def _is_local(self, value: Value, position: int) -> bool:
        is_new = all(isinstance(root, Result) for root in self._values.roots(value))
        return is_new and self._escapes.is_local(value, position)

    def _may_alias(self, left: Value, right: Value, position: int) -> bool:
        if not super()._may_alias(left, right, position):
            return False
        ours, theirs = self._values.roots(left), self._values.roots(right)
        if ours & theirs:
            return True
        if None in ours | theirs:
            return not (self._is_local(left, position) or self._is_local(right, position))
        return all(any(isinstance(root, Parameter) for root in each) for each in (ours, theirs))
