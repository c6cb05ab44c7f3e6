"""Load elimination: removes the loads of fields and array elements whose value is available.

Before:

    p.x = n;  for (int j = 0; j < m; j++) sum += p.x * a[i][j];

After, with the first iteration peeled off:

    int x = p.x = n;
    if (0 < m) {
        int[] row = a[i];  sum += x * row[0];
        for (int j = 1; j < m; j++) sum += x * row[j];
    }

`loop_peeling` and `tail_duplication` are safe by their construction: they only copy code, and so
make more loads redundant. `value_reuse` then removes those, which is safe where internal analysis
shows that nothing in between can write the place, whatever loads later. The pass needs `--loads`:
a weaver may have given a load an effect.

It runs after devirtualization and inlining, which tell it what more calls can modify.
"""

from functools import cached_property

from jextant_analysis.effects.strict import StrictOracle
from jextant_analysis.loads.interference import Binding, Oracle
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, Label, Local
from jextant_specializer.names import is_helper
from jextant_specializer.passes.interface import EditContext, Pass, Plan, Request
from jextant_specializer.passes.load_elimination.eliminator import Eliminator
from jextant_specializer.passes.load_elimination.heat import hot_methods
from jextant_specializer.passes.load_elimination.remarks import RemovedLoad
from jextant_specializer.passes.load_elimination.runtime_checks import CheckCode, comparison
from jextant_specializer.program import Program
from jextant_specializer.settings import Promise
from jextant_specializer.tags import KnownTarget
from jextant_specializer.transforms.class_tests.helpers import GET_NAME


class LoadElimination(Pass[None]):
    promise = Promise.LOADS
    remark = RemovedLoad

    def __init__(self, program: Program):
        super().__init__(program)
        self._eliminator = Eliminator(program.assumptions, program.cost_model, self.oracle())

    def oracle(self) -> Oracle:
        assumptions = self.program.assumptions
        unread = assumptions.kept if assumptions.may_clone else _EveryMethod()
        return StrictOracle(assumptions.linker, assumptions.is_stable, unread)

    @cached_property
    def _hot_methods(self) -> dict[MethodInfo, bool]:
        """The hottest first, and whether each has a load to lose as it is."""
        hot, found = hot_methods(self.program), {}
        for done, method in enumerate(hot):
            self.program.progress("Looking for redundant loads", done, len(hot))
            body = Body.of(method, self.program.classes.code(method))
            found[method] = self._eliminator.choose(body, {}) is not None
        return found

    def plan(self, request: Request) -> Plan[None]:
        """A method that has nothing to lose yet may have once its calls are devirtualized."""
        gains = self._hot_methods
        open_ = [each for each in gains if request.includes(each) and each not in request.bailouts]
        return Plan(
            items=dict.fromkeys(each for each in open_ if gains[each]),
            incidental=dict.fromkeys(each for each in open_ if not gains[each]),
        )

    def apply(self, body: Body, item: None, edit: EditContext) -> Body:
        choice = self._eliminator.choose(body, _bindings(body))
        if choice is None:
            return body
        edit.remarks += choice.remarks
        return choice.with_checks(self.check) if edit.runtime_checks else choice.body

    def check(self, load: RemovedLoad, read: Local, type_: str, same: Label) -> CheckCode:
        return comparison(load, read, type_, same)


class _EveryMethod:
    """With `--no-clones`, the code of no method is relied on."""

    def __contains__(self, method: object) -> bool:
        return True


def _bindings(body: Body) -> dict[int, Binding]:
    """The class path knows nothing of the helpers. They touch none of the program's fields."""
    targets = body.tagged(KnownTarget)
    return {at: Binding(each.method, each.receiver) for at, each in targets.items()} | {
        position: Binding(None)
        for position, item in enumerate(body.code.items)
        if isinstance(item, FieldAccess | Invoke) and (is_helper(item.name) or item == GET_NAME)
    }
