"""Applies one method's plan: writes it and its clones, inlines into each, removes loads,
and adds shortcuts."""

from collections import Counter
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace

from jextant_bytecode.bridge import MethodBody
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Code
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import internal_name
from jextant_specializer.inlining import Inliner
from jextant_specializer.inlining.listing import Mark, Source
from jextant_specializer.loads import Checks, LoadRemover
from jextant_specializer.plan import Clone, MethodPlan, Shortcut
from jextant_specializer.remarks import RemovedLoad
from jextant_specializer.rewrites.bindings import bound_calls, class_test_parts
from jextant_specializer.rewrites.bodies import BodyWriter, Version
from jextant_specializer.rewrites.clones import clone_access
from jextant_specializer.rewrites.members import Members
from jextant_specializer.rewrites.shortcuts import with_shortcuts
from jextant_specializer.settings import Settings
from jextant_specializer.sizes import PROBE_BYTES, size_limit


@dataclass(frozen=True)
class Finished:
    """`body` is `version` after inlining and the removal of `loads`, which took the calls in
    `targets` to run those methods.

    `indexes` has the index in `body` of each call that is left. Both go by positions in `version`.
    A call in a peeled loop also stands in the first turn: `repeats` has its position by that index.
    `inlined` has the indexes, and `replaced` the positions, that the vanished had in the original.
    `brought` and `marks` are the inliner's.
    """

    version: Version
    body: MethodBody
    targets: Mapping[int, MethodInfo]
    indexes: Mapping[int, int]
    inlined: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()
    brought: Mapping[int, Source] = field(default_factory=dict)
    marks: Mapping[int, tuple[Mark, ...]] = field(default_factory=dict)
    loads: tuple[RemovedLoad, ...] = ()
    repeats: Mapping[int, int] = field(default_factory=dict)
    shortcuts: tuple[Shortcut, ...] = ()


@dataclass(frozen=True)
class RewrittenMethod:
    """`versions` has the method itself first."""

    plan: MethodPlan
    original: Code
    versions: tuple[Finished, ...]

    @property
    def loads(self) -> list[RemovedLoad]:
        """One that goes from several versions counts once."""
        found: Counter[RemovedLoad] = Counter()
        for each in self.versions:
            found |= Counter(each.loads)
        return list(found.elements())


@dataclass(frozen=True)
class MethodRewriter:
    linker: Linker
    inliner: Inliner
    settings: Settings
    remover: LoadRemover | None = None
    checks: Checks | None = None

    def rewrite(
        self, plan: MethodPlan, members: Members, linked: Container[Clone] = ()
    ) -> RewrittenMethod:
        """`linked` are the clones that others than their originals call."""
        original = self.linker.classes.code(plan.method)
        versions = self.versions(plan, members, linked)
        edited = (self._without_loads(plan, self._inlined(plan, each)) for each in versions)
        finished = tuple(self._with_shortcuts(plan, each, members) for each in edited)
        return RewrittenMethod(plan, original, finished)

    def versions(
        self, plan: MethodPlan, members: Members, linked: Container[Clone] = ()
    ) -> list[Version]:
        """The method and its clones, before anything is inlined."""
        classes = self.linker.classes
        versions = [BodyWriter(classes, plan, None, members).write(plan.method.access)]
        for clone in plan.clones:
            access = clone_access(clone, is_linked=clone in linked)
            versions.append(BodyWriter(classes, plan, clone, members).write(access))
        return versions

    def _inlined(self, plan: MethodPlan, version: Version) -> Finished:
        targets = self._targets(plan, version)
        if not targets:
            indexes = version.body.code.call_indexes()
            return Finished(version, version.body, {}, indexes)
        done = self.inliner.apply(plan.method, version.body, targets, targets, version.replaceable)
        now = done.code.call_indexes()
        return Finished(
            version,
            replace(version.body, code=done.code),
            targets,
            {old: now[new] for old, new in done.calls.items()},
            frozenset(copy.index for copy in version.calls if copy.position in done.inlined),
            frozenset(version.replaceable[position] for position in done.replaced),
            done.brought,
            done.marks,
        )

    def _without_loads(self, plan: MethodPlan, old: Finished) -> Finished:
        if not plan.loads or self.remover is None:
            return old
        positions = list(old.body.code.call_indexes())
        origins = {positions[index]: at for at, index in old.indexes.items()}
        bound = dict(bound_calls(self.inliner.program, plan, old.version))
        bindings = {now: bound[at] for now, at in origins.items() if at in bound}
        bindings |= class_test_parts(old.body.code)
        probes = PROBE_BYTES * len(old.version.chains)
        done = self.remover.apply(plan.method, old.body, bindings, old.marks, self.checks, probes)
        if done is None:
            return old
        now = done.code.call_indexes()
        calls = {now[at]: origins[before] for at, before in done.calls.items() if before in origins}
        indexes = {at: index for index, at in calls.items()}
        return replace(
            old,
            body=replace(old.body, code=done.code),
            targets={at: each.target for at, each in bound.items() if each.target}
            | {**old.targets},
            indexes=indexes,
            brought={at: old.brought[was] for at, was in done.calls.items() if was in old.brought},
            marks=done.marks,
            loads=done.loads,
            repeats={index: at for index, at in calls.items() if indexes[at] != index},
        )

    def _with_shortcuts(self, plan: MethodPlan, old: Finished, members: Members) -> Finished:
        if not plan.shortcuts:
            return old
        before = old.body.code
        size = size_of(before.items) + PROBE_BYTES * len(old.version.chains)
        room = size_limit(size, self.settings, loops=False) - size
        done = with_shortcuts(before, plan.shortcuts, members, room)
        now = done.code.call_indexes()
        renumbered = [now[done.moved[at]] for at in before.call_indexes()]
        return replace(
            old,
            body=replace(old.body, code=done.code),
            indexes={at: renumbered[index] for at, index in old.indexes.items()},
            brought={done.moved[at]: source for at, source in old.brought.items()},
            marks={done.moved[at]: marks for at, marks in old.marks.items()},
            repeats={renumbered[index]: at for index, at in old.repeats.items()},
            shortcuts=done.taken,
        )

    def _targets(self, plan: MethodPlan, version: Version) -> dict[int, MethodInfo]:
        """The method to inline for a call, by its position."""
        calls = {call.position: call.instruction for call in version.body.code.virtual_calls()}
        directs = {direct.index: direct for direct in plan.directs}
        targets = {}
        for copy in version.calls:
            call, arm, direct = calls.get(copy.position), copy.arm, directs.get(copy.index)
            if call and arm and copy.index in arm.inlined:
                resolved = self.linker.resolve(call.ref)
                if target := resolved and self.linker.select(internal_name(arm.receiver), resolved):
                    targets[copy.position] = target
            elif call and direct and direct.inlined:
                targets[copy.position] = direct.target
        return targets
