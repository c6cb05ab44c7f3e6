"""Makes plans that put some rewrite on every virtual call, whatever that costs."""

from collections import defaultdict

from jextant_bytecode.classes import STATIC
from jextant_bytecode.code.structure import Structure
from jextant_bytecode.names import binary_name
from jextant_profiler.profile import MethodProfile
from jextant_specializer.inlining import Inliner
from jextant_specializer.plan import Arm, ClassTest, Clone, Cloning, Guard, MethodPlan, Region
from jextant_specializer.planning import placement
from jextant_specializer.planning.binding import can_bind
from jextant_specializer.planning.cloning import CloneDescriptors, linked_once
from jextant_specializer.planning.context import Shape
from jextant_specializer.planning.frequencies import Frequencies
from jextant_specializer.planning.statics import may_read_statics
from jextant_specializer.planning.uses import Use
from jextant_specializer.rewrites import MethodRewriter
from jextant_specializer.rewrites.versioning import can_version

MAX_BYTES, MAX_REGIONS = 1500, 2


class Everywhere:
    """`seen` may name the classes that a call has met, by its method and index."""

    def __init__(self, linker, random, seen=None):
        self.linker, self.random, self.seen = linker, random, seen or {}
        self.rewriter = MethodRewriter(linker, Inliner(linker, linker.classes.is_input))
        self.descriptors = CloneDescriptors(linker.hierarchy)

    def plans(self, info):
        methods = [method for method in info.methods.values() if 0 < method.code_size < MAX_BYTES]
        return [self.plan(method) for method in methods if method.name != "<clinit>"]

    def plan(self, method):
        code = self.linker.classes.code(method)
        regions = () if method.name == "<init>" else tuple(self.regions(method))
        covered = {index for region in regions for index in region.indexes}
        calls = [call for call in code.virtual_calls() if call.index not in covered]
        guards = tuple(Guard(call.index, self.arms(method, [call])) for call in calls)
        if method.access & STATIC or method.name == "<init>" or linked_once(code):
            return MethodPlan(method, guards, regions)
        arm = Arm("some.Class", ClassTest.NAME)
        clone = Clone(method, self.descriptors.reserve(method), 0, arm, frozenset())
        return MethodPlan(method, guards, regions, Cloning(0, (arm,), (clone,)), clones=(clone,))

    def regions(self, method):
        ssa = self.linker.classes.ssa(method)
        if not ssa or not can_version(ssa) or linked_once(ssa.code):
            return
        structure, groups = Structure(ssa.graph), defaultdict(list)
        counts = Frequencies(ssa.code, structure, MethodProfile(method.id, 0, 1, ()))
        shape = Shape(ssa, structure, counts)
        for call in ssa.code.virtual_calls():
            if call.position in ssa.operands:
                groups[ssa.without_casts(ssa.operands[call.position][0])].append(call)
        for value in self.random.sample(list(groups), min(MAX_REGIONS, len(groups))):
            calls = groups[value]
            late = placement.late(shape, value, [Use(call, value, 0, 1, {}) for call in calls])
            if stands := self.random.choice([late, placement.early(shape, value)]):
                indexes, points = tuple(c.index for c in calls), tuple(s.point for s in stands)
                yield Region(value, indexes, points, self.arms(method, calls))

    def arms(self, method, calls):
        linker, first = self.linker, calls[0]
        host, owner = linker.classes[method.owner], first.instruction.owner
        seen = self.seen.get((method.id, first.index), ["some.Other"])
        arms = []
        if first.instruction.op.name == "INVOKEVIRTUAL" and linker.classes.find(owner):
            bound = frozenset(
                c.index for c in calls if can_bind(linker, host, c.instruction, owner)
            )
            if bound and method.name != "<init>" and host.version >= 49:
                arms.append(Arm(binary_name(owner), ClassTest.LITERAL, True, bound))
        if may_read_statics(linker.hierarchy, method) and host.version >= 49:
            arms.append(Arm(seen[0], ClassTest.LEARNED))
        return (*arms, Arm(seen[-1], ClassTest.NAME))
