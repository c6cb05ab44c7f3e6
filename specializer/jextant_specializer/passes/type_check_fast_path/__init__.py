"""Type-check fast paths: known classes skip the JVM's search for an interface.

Before JDK 23, HotSpot keeps a class's interfaces in a list, and remembers the last one that it
found there. A test that fails walks the whole list each time. So does one that passes, if the
class is tested for another interface in between.

Before:

    if (value instanceof Scriptable) return (Node) value;

After:

    if (!$jextant$knows0(value) && value instanceof Scriptable)     // a Double or a String
        return $jextant$knows1(value) ? (Node) (Branch) value : (Node) value;

This is safe because a cast is always made; a JIT drops the one whose operand it knows to pass. For
`instanceof` the JVM itself says whether a class passes, when its first object comes, and just
before the original instruction would have resolved the interface. So the plan can be wrong about a
class at no cost but speed, and neither the verifier nor a test loads anything.
"""

from collections import defaultdict
from functools import cached_property

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_specializer.cost_model import probed_size
from jextant_specializer.passes.interface import EditContext, Pass, Plan, Request
from jextant_specializer.passes.type_check_fast_path.finder import SlowTest, slow_tests
from jextant_specializer.passes.type_check_fast_path.plan import FastPath, TypeDecision
from jextant_specializer.passes.type_check_fast_path.rewrite import with_fast_paths
from jextant_specializer.settings import Promise
from jextant_specializer.transforms.class_tests.members import Members

_TOO_LARGE = "a fast path would take the method past a size limit of the JIT"

_FastPaths = tuple[FastPath, ...]


class TypeCheckFastPath(Pass[_FastPaths]):
    promise = Promise.DROP_IN
    remark = TypeDecision

    @cached_property
    def _slow_tests(self) -> list[SlowTest]:
        return slow_tests(self.program) if self.program.settings.tuning.shortcuts else []

    def plan(self, request: Request) -> Plan[_FastPaths]:
        items, remarks = defaultdict[MethodInfo, _FastPaths](tuple), []
        for each in (each for each in self._slow_tests if request.includes(each.method)):
            if each.fast_path is None:
                remarks.append(each.remark)
            elif bailout := request.bailouts.get(each.method):
                remarks.append(each.remark.missed(bailout.reason))
            else:
                items[each.method] += (each.fast_path,)
                remarks.append(each.remark.missed(_TOO_LARGE))
        return Plan(dict(items), remarks=remarks)

    def apply(self, body: Body, item: _FastPaths, edit: EditContext) -> Body:
        """With those that fit, the most valuable first."""
        size, taken = probed_size(body), []
        room = self.program.cost_model.size_limit(size, loops=False) - size
        for each in item:
            if 0 < (growth := self.trial(body, (each,)).size - body.size) <= room:
                taken.append(each)
                room -= growth
        edit.remarks += [each.remark for each in taken]
        return with_fast_paths(body, taken, edit.members)

    def trial(self, body: Body, item: _FastPaths) -> Body:
        """Fast paths save more for their size than guards do, so all get their room."""
        return with_fast_paths(body, item, Members(self.program.classes[body.method.owner]))
