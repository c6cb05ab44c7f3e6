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
from dataclasses import dataclass, replace

from jextant_bytecode.bridge import MethodBody
from jextant_bytecode.classpath import ClassPath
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
from jextant_specializer.plan import Arm, Clone, Guard, MethodPlan
from jextant_specializer.rewrites.calls import bound_call, linked_call, plain_call
from jextant_specializer.rewrites.class_tests import class_tests
from jextant_specializer.rewrites.clones import entry_tests
from jextant_specializer.rewrites.layout import lay_out
from jextant_specializer.rewrites.members import Members
from jextant_specializer.rewrites.scratch import Scratch
from jextant_specializer.rewrites.versioning import Fork, Versions


@dataclass(frozen=True, slots=True)
class CallCopy:
    """The original call with this index is at `position` now. A fallback has no `arm`."""

    index: int
    position: int
    arm: Arm | None


@dataclass(frozen=True, slots=True)
class Chain:
    """Class tests, whose `getClass` is at `position`, for the calls with these `indexes`."""

    position: int
    arms: tuple[Arm, ...]
    indexes: tuple[int, ...]


@dataclass(frozen=True)
class Version:
    """The method or one of its clones. `replaceable` has where the copies of the allocations that
    may go are now, with where their originals were. `dynamic` has the original index of each
    `invokedynamic` by its position."""

    body: MethodBody
    clone: Clone | None
    calls: tuple[CallCopy, ...]
    chains: tuple[Chain, ...]
    replaceable: Mapping[int, int]
    dynamic: Mapping[int, int]


class BodyWriter:
    def __init__(self, classes: ClassPath, plan: MethodPlan, clone: Clone | None, members: Members):
        self._classes, self._plan, self._clone, self._members = classes, plan, clone, members
        self._code = classes.code(plan.method)
        self._scratch = Scratch(self._code, members.host)
        self._calls = {call.position: call for call in self._code.calls()}
        self._indexes = self._code.call_indexes()
        served = clone.serves if clone else frozenset()
        self._guards = {guard.index: guard for guard in plan.guards if guard.index not in served}
        self._regions = [region for region in plan.regions if served.isdisjoint(region.indexes)]
        # What has been written is found again by its identity, once all has its place.
        self._copies: list[tuple[Item, int, Arm | None]] = []
        self._chains: list[tuple[Item, Sequence[Arm], Iterable[int]]] = []
        self._replaceable: list[tuple[Item, int]] = []
        self._dynamic: list[tuple[Item, int]] = []

    def write(self, access: int) -> Version:
        method, clone = self._plan.method, self._clone
        code = self._with_regions() if self._regions else self._in_place()
        if self._plan.cloning and not clone:
            # The frame that calls a clone shows the method's first line.
            line = [item for item in self._code.items if isinstance(item, Line)][:1]
            cloning = self._plan.cloning
            tests = entry_tests(self._plan, cloning, self._members, self._scratch)
            served = sorted({index for each in cloning.clones for index in each.serves})
            code = replace(
                code, items=(*line, *self._noted(tests, cloning.arms, served), *code.items)
            )
        code = replace(code, max_locals=self._scratch.max_locals)
        places = {id(item): position for position, item in enumerate(code.items)}
        return Version(
            MethodBody(access, (clone or method).name, (clone or method).descriptor, code),
            clone,
            tuple(CallCopy(index, places[id(item)], arm) for item, index, arm in self._copies),
            tuple(Chain(places[id(x)], tuple(arms), tuple(own)) for x, arms, own in self._chains),
            {places[id(item)]: position for item, position in self._replaceable},
            {places[id(item)]: index for item, index in self._dynamic},
        )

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
            item = replace(item)
            self._dynamic.append((item, self._indexes[position]))
        if not call and not (isinstance(item, TypeOperation) and item.op is Op.NEW):
            return [item]
        pairs = zip(self._regions, known, strict=True)
        arms = [(region.indexes, region.arms[number]) for region, number in pairs if number >= 0]
        arms += [(tuple(self._clone.serves), self._clone.arm)] if self._clone else []
        if call is None:
            item = replace(item)
            if any(position in arm.replaced for _, arm in arms):
                self._replaceable.append((item, position))
            return [item]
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
        key = (region.value, region.indexes)
        return [*items, *self._tests(key, arms, bodies, region.indexes, region.learns_first)]

    def _guarded(self, call: Call, guard: Guard) -> list[Item]:
        done = self._scratch.label()
        subject = self._scratch.copy_operand(call.instruction, guard.operand)
        bodies = [[*self._call(call, arm), Jump(Op.GOTO, done)] for arm in guard.arms]
        tests = self._tests(guard.index, guard.arms, bodies, [guard.index])
        return [*subject, *tests, *self._call(call, None), done]

    def _tests(
        self,
        key: Hashable,
        arms: Sequence[Arm],
        bodies: Sequence[Sequence[Item]],
        indexes: Iterable[int],
        learns_first: bool = False,
    ) -> list[Item]:
        plan, members, scratch = self._plan, self._members, self._scratch
        tests = class_tests(plan, key, arms, bodies, members, scratch, learns_first=learns_first)
        return self._noted(tests, arms, indexes)

    def _noted(self, tests: list[Item], arms: Sequence[Arm], indexes: Iterable[int]) -> list[Item]:
        self._chains.append(
            (next(item for item in tests if isinstance(item, Invoke)), arms, indexes)
        )
        return tests

    def _call(self, call: Call, arm: Arm | None) -> list[Item]:
        links = (*(arm.links if arm else ()), *self._plan.links)
        clone = next((link.clone for link in links if link.index == call.index), None)
        through = next((d.through for d in self._plan.directs if d.index == call.index), None)
        if arm and call.index in arm.bound:
            through = internal_name(arm.receiver)
        if clone:
            owner = self._classes[clone.method.owner]
            items = linked_call(call.instruction, clone, owner, self._scratch)
        elif through:
            items = bound_call(call.instruction, through, self._scratch)
        else:
            items = plain_call(call.instruction)
        self._copies.append((items[-1], call.index, arm))
        return items
