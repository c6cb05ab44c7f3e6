"""Holds each call of the rewritten code against the call that it stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import Call, Code, Invoke
from jextant_bytecode.ir.ssa import build_ssa
from jextant_bytecode.names import binary_name, internal_name
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.rewritten import RewrittenClass
from jextant_specializer.tags import Clone, KnownTarget
from jextant_specializer.verify.evidence import Classes, Evidence, only_target, permitted

_UNSTABLE = "relies on a class that may differ at run time"


@dataclass(frozen=True)
class UnsafeCall:
    method: MethodInfo
    cause: str


def unsafe_calls(
    assumptions: Assumptions, rewritten: Sequence[RewrittenClass]
) -> Iterator[UnsafeCall]:
    bodies = [(host, m, body) for host in rewritten for m in host.methods for body in m.guarded]
    clones = {
        MethodRef(host.name, body.name, body.descriptor): clone
        for host, _, body in bodies
        if (clone := body.tag(Clone))
    }
    for host, method, body in bodies:
        for cause in _Check(assumptions, clones, host, method.original, body).faults():
            yield UnsafeCall(method.method, cause)


@dataclass(frozen=True)
class _Check:
    assumptions: Assumptions
    clones: Mapping[MethodRef, Clone]
    host: RewrittenClass
    original: Code
    body: Body

    def faults(self) -> Iterator[str]:
        originals = {call.index: call.instruction for call in self.original.calls()}
        copies = {
            at: originals[o.index] for at, o in self.body.origins.items() if o.index in originals
        }
        for call in self.body.code.calls():
            clone, original = self.clones.get(call.instruction.ref), copies.get(call.position)
            causes = [self._dispatch(call, original, clone)] if original else []
            causes += [self._assumption(call, clone)] if clone else []
            place = f"the call of {call.instruction.name} on line {call.line}"
            yield from (f"{place} {cause}" for cause in causes if cause)

    def _dispatch(self, call: Call, original: Invoke, clone: Clone | None) -> str | None:
        """The new call, and what is inlined for it, must be what the original would run."""
        linker, new = self.assumptions.linker, call.instruction
        known_target = self.body.origins[call.position].tag(KnownTarget)
        assumed = clone.method if clone else known_target.method if known_target else None
        if new != original and not clone:
            return "names another method than before"
        casts = [] if clone else self._added_casts(call)
        if assumed is None and not casts:
            return None
        if assumed and not casts and only_target(linker, original) is assumed:
            return None if self.assumptions.always_selects(original.owner, assumed) else _UNSTABLE
        if not original.is_virtual:
            return "runs another method than before"
        # Each of these is enough. A test on an impossible path may contradict the others.
        known = (
            self._classes(call, 0),
            self._classes(call, 0, tested=False),
            permitted(linker, original.owner),
        )
        causes = [
            self._misfit(each, original, [new.owner, *casts], assumed)
            for each in known
            if None not in each
        ]
        if not causes:
            return "is not behind a test of its receiver"
        return causes[0] if all(causes) else None

    def _added_casts(self, call: Call) -> list[str]:
        """Those of the receiver. What the program itself wrote is still the same object."""
        casts = self._evidence.casts_of(call.position) if self._evidence else ()
        return [each.class_name for each in casts if id(each) not in self._own_items]

    @cached_property
    def _own_items(self) -> set[int]:
        return set(map(id, self.original.items))

    def _misfit(
        self, classes: Classes, call: Invoke, types: Sequence[str], assumed: MethodInfo | None
    ) -> str | None:
        linker, resolved = self.assumptions.linker, self.assumptions.linker.resolve(call.ref)
        for name in sorted(filter(None, classes)):
            target = linker.select(name, resolved) if resolved else None
            fits = target is not None and assumed in (None, target)
            if not fits or not all(linker.hierarchy.is_subtype(name, each) for each in types):
                return f"is wrong for a {binary_name(name)}"
            if assumed and not self.assumptions.always_selects(name, assumed):
                return _UNSTABLE
        return None

    def _assumption(self, call: Call, clone: Clone) -> str | None:
        """A clone's callers must see to what its own check takes for granted."""
        if not clone.arm.exact:
            return None
        if clone.argument is None or clone.method.owner != self.host.name:
            return "goes to a clone whose assumption cannot be tested here"
        wanted = {internal_name(clone.arm.receiver)}
        if any(
            self._classes(call, clone.argument, tested=each) <= wanted for each in (True, False)
        ):
            return None
        return f"is not behind a test for {clone.arm.receiver}"

    def _classes(self, call: Call, operand: int, *, tested: bool = True) -> Classes:
        evidence = self._evidence
        return evidence.of_operand(call.position, operand, tested=tested) if evidence else {None}

    @cached_property
    def _evidence(self) -> Evidence | None:
        body, clone = self.body, self.body.tag(Clone)
        ssa = build_ssa(body.code, body.argument_types)
        given = {}
        if clone and clone.arm.exact and clone.argument is not None:
            given[clone.argument] = internal_name(clone.arm.receiver)
        called = {call.instruction.ref for call in body.code.calls()}
        cloned = {ref: self.clones[ref].method for ref in called if ref in self.clones}
        return (
            Evidence(self.assumptions.linker, ssa, self.host.named, given, cloned) if ssa else None
        )
