"""Writes the code of a method, or of one of its clones, as the plan has it.

A guard is the smallest rewrite. Before:

    area = shape.area(scale);

After:

    if (shape != null && shape.getClass() == Circle.class) area = shape.area(scale);
    else if (shape != null && shape.getClass() == Square.class) area = shape.area(scale);
    else area = shape.area(scale);

HotSpot profiles each copy of the call apart, so each sees one class, and is inlined.
The tests run after the arguments are evaluated, on the same line and under the same handlers.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from jextant_bytecode.ir.body import Body, Origin
from jextant_bytecode.ir.instructions import (
    Call,
    Code,
    Invoke,
    InvokeDynamic,
    Item,
    Jump,
    Label,
    Line,
    Local,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import internal_name
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.passes.devirtualize.plan import Guard, MethodPlan
from jextant_specializer.passes.devirtualize.rewrite.calls import (
    bound_call,
    redirected_call,
    split_call,
)
from jextant_specializer.passes.devirtualize.rewrite.chains import class_tests
from jextant_specializer.passes.devirtualize.rewrite.clones import clone_access, entry_tests
from jextant_specializer.passes.devirtualize.rewrite.layout import lay_out
from jextant_specializer.passes.devirtualize.rewrite.versions import Fork, Versions
from jextant_specializer.remarks import Kind
from jextant_specializer.tags import Arm, Chain, ClassTest, Clone, KnownTarget, Replaceable
from jextant_specializer.transforms.class_tests.members import Members
from jextant_specializer.transforms.scratch import Scratch


def write_bodies(assumptions: Assumptions, plan: MethodPlan, members: Members) -> list[Body]:
    """The method itself, and then its clones."""
    return [_BodyWriter(assumptions, plan, each, members).write() for each in (None, *plan.clones)]


class _BodyWriter:
    def __init__(
        self, assumptions: Assumptions, plan: MethodPlan, clone: Clone | None, members: Members
    ):
        self._assumptions, self._classes = assumptions, assumptions.classes
        self._plan, self._clone, self._members = plan, clone, members
        self._code = self._classes.code(plan.method)
        self._scratch = Scratch(self._code, members.host)
        self._calls = {call.position: call for call in self._code.calls()}
        self._indexes = self._code.call_indexes()
        served = clone.serves if clone else frozenset()
        self._guards = {guard.index: guard for guard in plan.guards if guard.index not in served}
        self._regions = [region for region in plan.regions if served.isdisjoint(region.indexes)]
        self._unguarded = {each.index: each for each in plan.unguarded}
        # In a clone that the method's entry chooses, the calls stand behind the test there.
        chosen = dict(zip(plan.entry.clones, plan.entry.arms, strict=True)) if plan.entry else {}
        self._throughout = [(tuple(clone.serves), chosen.get(clone, clone.arm))] if clone else []
        # What has been written is found again by its identity, once all has its place.
        self._origins: dict[int, Origin] = {}

    def write(self) -> Body:
        plan, clone, method = self._plan, self._clone, self._plan.method
        code = self._with_regions() if self._regions else self._in_place()
        if plan.entry and not clone:
            # The frame that calls a clone shows the method's first line.
            line = [item for item in self._code.items if isinstance(item, Line)][:1]
            tests = entry_tests(plan, plan.entry, self._members, self._scratch)
            served = sorted({index for each in plan.entry.clones for index in each.serves})
            self._tag_chain(tests, Kind.CLONE, plan.entry.arms, served)
            code = replace(code, items=(*line, *tests, *code.items))
        code = replace(code, max_locals=self._scratch.max_locals)
        noted = self._origins
        origins = {at: noted[id(item)] for at, item in enumerate(code.items) if id(item) in noted}
        if clone is None:
            return Body(method.access, method.name, method.descriptor, code, method, origins)
        access = clone_access(clone, is_called_by_others=clone in plan.redirected_to)
        return Body(access, clone.name, clone.descriptor, code, method, origins, tags=(clone,))

    def _in_place(self) -> Code:
        positions = range(len(self._code.items))
        return replace(
            self._code, items=tuple(x for p in positions for x in self.instruction(p, ()))
        )

    def _with_regions(self) -> Code:
        ssa = self._classes.ssa(self._plan.method)
        assert ssa is not None
        return lay_out(self._code, Versions(ssa, self._regions), self, self._scratch)

    def instruction(self, position: int, known: Sequence[int]) -> Sequence[Item]:
        item, call = self._code.items[position], self._calls.get(position)
        if isinstance(item, InvokeDynamic):
            return [self._noted(replace(item), self._indexes[position])]
        if not call and not (isinstance(item, TypeOperation) and item.op is Op.NEW):
            return [item]
        pairs = zip(self._regions, known, strict=True)
        arms = [(region.indexes, region.arms[number]) for region, number in pairs if number >= 0]
        arms += self._throughout
        if call is None:
            calls = tuple(i for served, arm in arms if position in arm.replaced for i in served)
            return [self._noted(replace(item), None, Replaceable(calls)) if calls else item]
        if guard := self._guards.get(call.index):
            return self._guarded(call, guard)
        return self._call(call, next((arm for served, arm in arms if call.index in served), None))

    def tests(self, fork: Fork, targets: Mapping[int, Label]) -> Sequence[Item]:
        region, point = self._regions[fork.region], fork.point
        items: list[Item] = [Simple(Op.DUP)]
        if point.slot is not None:
            items = [Local(Op.ALOAD, point.slot)]
        elif point.operand is not None:
            call = self._calls[point.position].instruction
            items = self._scratch.copy_operand(call, point.operand)
        arms = [region.arms[number] for number in targets]
        bodies = [[Jump(Op.GOTO, label)] for label in targets.values()]
        key, plan, first = (region.value, region.indexes), self._plan, region.learns_first
        tests = class_tests(
            plan, key, arms, bodies, self._members, self._scratch, learns_first=first
        )
        settled = sum(arm.share for arm in region.arms if arm.test is ClassTest.BRANCH)
        self._tag_chain(tests, Kind.REGION, arms, region.indexes, 1 - settled)
        return [*items, *tests]

    def _guarded(self, call: Call, guard: Guard) -> list[Item]:
        done = self._scratch.label()
        subject = self._scratch.copy_operand(call.instruction, guard.operand)
        bodies = [[*self._call(call, arm), Jump(Op.GOTO, done)] for arm in guard.arms]
        tests = class_tests(
            self._plan, guard.index, guard.arms, bodies, self._members, self._scratch
        )
        self._tag_chain(tests, Kind.GUARD, guard.arms, [guard.index])
        return [*subject, *tests, *self._call(call, None), done]

    def _tag_chain(
        self,
        tests: Sequence[Item],
        kind: Kind,
        arms: Sequence[Arm],
        indexes: Iterable[int],
        reaching: float = 1.0,
    ) -> None:
        """Only a part of the executions is `reaching` the tests if branches settle the rest."""
        expected = min(1.0, sum(arm.share for arm in arms) / reaching) if reaching > 0 else 0.0
        first = next(item for item in tests if isinstance(item, Invoke))
        self._noted(first, None, Chain(kind, tuple(arms), tuple(indexes), expected))

    def _call(self, call: Call, arm: Arm | None) -> list[Item]:
        redirects = (*(arm.redirects if arm else ()), *self._plan.redirects)
        clone = next((each.clone for each in redirects if each.index == call.index), None)
        unguarded = self._unguarded.get(call.index)
        target = unguarded and KnownTarget(unguarded.target, inline=unguarded.inlined)
        if clone:
            owner = self._classes[clone.method.owner]
            items = redirected_call(call.instruction, clone, owner, self._scratch)
            target = KnownTarget(clone.method, _class_of_this(clone))
        elif arm and call.index in arm.bound:
            items = bound_call(call.instruction, internal_name(arm.receiver), self._scratch)
            target = self._target(call, arm, is_inlined=bool(target and target.inline)) or target
        elif unguarded and unguarded.through:
            items = bound_call(call.instruction, unguarded.through, self._scratch)
        else:
            items = split_call(call.instruction)
        self._noted(items[-1], call.index, *filter(None, (arm, target)))
        return items

    def _target(self, call: Call, arm: Arm, *, is_inlined: bool) -> KnownTarget | None:
        linker, name = self._assumptions.linker, internal_name(arm.receiver)
        resolved = linker.resolve(call.instruction.ref)
        target = resolved and linker.select(name, resolved)
        if target is None or not self._assumptions.always_selects(name, target):
            return None
        return KnownTarget(target, name, is_inlined or call.index in arm.inlined)

    def _noted(self, item: Item, index: int | None, *tags: Hashable) -> Item:
        self._origins[id(item)] = Origin(self._plan.method, index, tags=tags)
        return item


def _class_of_this(clone: Clone) -> str | None:
    is_known = clone.arm.exact and clone.argument == 0 and not clone.method.is_static
    return internal_name(clone.arm.receiver) if is_known else None
