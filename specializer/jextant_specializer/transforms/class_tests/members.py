"""The private synthetic members that the class tests of one class need.

    private static int $jextant$state0;       // positive once Circle.class may be evaluated
    private static Class $jextant$slot2;      // a class that the host cannot name
    private static Class $jextant$admit1(Class type), $jextant$learn3(Class type)

The fields begin as zero, so no initializer is added or changed. `helpers` has the methods' code.
"""

import itertools
from collections.abc import Hashable, Sequence

from jextant_bytecode.classes import BRIDGE, PRIVATE, STATIC, SYNTHETIC, ClassInfo, FieldInfo
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.instructions import Code, FieldAccess, Invoke, Item, Local
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import LAMBDA_MARK
from jextant_specializer.names import PREFIX
from jextant_specializer.transforms.class_tests import helpers
from jextant_specializer.transforms.class_tests.helpers import (
    CLASS,
    Expected,
    LazyTest,
    Precondition,
)

_PASSES_CLASS = f"({CLASS}){CLASS}"


class Members:
    def __init__(self, host: ClassInfo):
        self.host = host
        self._numbers = itertools.count()
        self._tests: dict[Hashable, LazyTest] = {}
        self._calls: dict[tuple[Code, bool], Invoke] = {}
        self._shared: dict[str, FieldAccess] = {}
        self.fields: list[FieldInfo] = []
        self.methods: list[MethodBody] = []
        # The calls that give a class just as a literal in the host would, or else null.
        self.named: dict[Item, str] = {}

    def eager_literal(self, name: str, *, is_static: bool) -> list[Item]:
        call = self.method("literal", f"(){CLASS}", helpers.eager_literal(name), is_static)
        self.named[call] = internal_name(name)
        return [call] if is_static else [Local(Op.ALOAD, 0), call]

    def lazy_literal(self, test: LazyTest) -> Invoke:
        call = self.method("class", f"(){CLASS}", helpers.lazy_literal(test))
        self.named[call] = internal_name(test.expected.name)
        return call

    def lazy_tests(
        self,
        expected: Sequence[Expected],
        chain: Hashable,
        precondition: Precondition | None = None,
    ) -> list[LazyTest]:
        """All the host's tests for a class share their field. Lambdas have no names of their own,
        so they take the slots of one `chain` in the order in which they come."""
        tests: list[LazyTest] = []
        for each in expected:
            siblings = [test.field for test in tests if test.expected == each]
            is_lambda = each.name.endswith(LAMBDA_MARK)
            key = (each, precondition, (chain, len(siblings)) if is_lambda else None)
            if key not in self._tests:
                field = self._field("state", "I") if each.by_literal else self._field("slot", CLASS)
                code = helpers.admit(self.host.name, each, field, siblings, precondition)
                self._tests[key] = LazyTest(each, field, self.method("admit", _PASSES_CLASS, code))
            tests.append(self._tests[key])
        return tests

    def learner(self, tests: Sequence[LazyTest]) -> Invoke:
        admits = self.method("admitAny", _PASSES_CLASS, helpers.admit_any(tests))
        return self.method("learn", _PASSES_CLASS, helpers.learn(tests, admits))

    def shared_field(self, role: str, descriptor: str) -> FieldAccess:
        """Reads the class's one field in this role."""
        if role not in self._shared:
            self._shared[role] = self._field(role, descriptor)
        return self._shared[role]

    def _field(self, role: str, descriptor: str) -> FieldAccess:
        name = f"{PREFIX}{role}{next(self._numbers)}"
        self.fields.append(FieldInfo(PRIVATE | STATIC | SYNTHETIC, name, descriptor))
        return FieldAccess(Op.GETSTATIC, self.host.name, name, descriptor)

    def method(self, role: str, descriptor: str, code: Code, is_static: bool = True) -> Invoke:
        if (code, is_static) not in self._calls:
            name = f"{PREFIX}{role}{next(self._numbers)}"
            # AspectJ weaves a synthetic method that a wildcard matches, but never a bridge.
            access = PRIVATE | SYNTHETIC | BRIDGE | STATIC * is_static
            self.methods.append(MethodBody(access, name, descriptor, code))
            op = Op.INVOKESTATIC if is_static else Op.INVOKESPECIAL
            call = Invoke(op, self.host.name, name, descriptor, self.host.is_interface)
            self._calls[code, is_static] = call
        return self._calls[code, is_static]
