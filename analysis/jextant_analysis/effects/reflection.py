"""Which members the reflection of the inputs may reach, private ones too."""

from jextant_analysis.world.lambdas import lambda_at
from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.constants import Dynamic, Handle, Tag, Text
from jextant_bytecode.ir.instructions import Invoke, InvokeDynamic, LoadConstant
from jextant_bytecode.ir.ssa import Result, Ssa, Value
from jextant_bytecode.linking.linker import ResolvedField

_CLASS, _HANDLES = "java/lang/Class", "java/lang/invoke/MethodHandles"
_FIELD, _METHOD = "field", "method"
# The kinds of member that each finds in the class that is its first operand.
_SEARCHES = {
    (_CLASS, "getDeclaredField"): (_FIELD,),
    (_CLASS, "getDeclaredFields"): (_FIELD,),
    (_CLASS, "getDeclaredMethod"): (_METHOD,),
    (_CLASS, "getDeclaredMethods"): (_METHOD,),
    (_CLASS, "getEnclosingMethod"): (_METHOD,),
    (_CLASS, "getDeclaredConstructor"): (CONSTRUCTOR,),
    (_CLASS, "getDeclaredConstructors"): (CONSTRUCTOR,),
    (_CLASS, "getEnclosingConstructor"): (CONSTRUCTOR,),
    (_HANDLES, "privateLookupIn"): (_FIELD, _METHOD, CONSTRUCTOR),
}
# Any other bootstrap method gets the rights of its caller, and may use them as it likes.
_PLAIN_BOOTSTRAPS = (
    "java/lang/invoke/StringConcatFactory",
    "java/lang/runtime/ObjectMethods",
    "java/lang/runtime/SwitchBootstraps",
)


class Reflection:
    """`lookup_holders` are the classes that may pass their access rights on to other code."""

    def __init__(self) -> None:
        self.lookup_holders: set[str] = set()
        # The kind of member, its class and its name. The last two are None unless constant.
        self._searches: set[tuple[str, str | None, str | None]] = set()

    def see(self, method: MethodInfo, ssa: Ssa) -> None:
        for position, item in enumerate(ssa.code.items):
            if type(item) is Invoke:
                if item.owner in (_CLASS, _HANDLES):
                    self._call(method, item, ssa, ssa.operands.get(position, ()))
            elif type(item) is LoadConstant:
                if isinstance(item.constant, Handle | Dynamic):
                    self.lookup_holders.add(method.owner)
            elif type(item) is InvokeDynamic:
                if created := lambda_at(item.site):
                    self._call(method, created.call, ssa, ())
                elif item.site.bootstrap.owner not in _PLAIN_BOOTSTRAPS:
                    self.lookup_holders.add(method.owner)

    def may_find(self, member: MethodInfo | ResolvedField) -> bool:
        kind = CONSTRUCTOR if member.name == CONSTRUCTOR else _METHOD
        kind = _FIELD if isinstance(member, ResolvedField) else kind
        return any(
            (kind, owner, name) in self._searches
            for owner in (None, member.owner)
            for name in (None, member.name)
        )

    def _call(
        self, caller: MethodInfo, call: Invoke, ssa: Ssa, operands: tuple[Value, ...]
    ) -> None:
        if (call.owner, call.name) == (_HANDLES, "lookup"):
            self.lookup_holders.add(caller.owner)
        if kinds := _SEARCHES.get((call.owner, call.name)):
            # The others lead from that class to more: to its nest, or to the one around it.
            is_direct = call.name.startswith("getDeclared")
            owner = _constant(ssa, operands[0], Tag.CLASS) if operands and is_direct else None
            name = _constant(ssa, operands[1], Tag.STRING) if len(operands) > 1 else None
            self._searches.update((kind, owner, name) for kind in kinds)


def _constant(ssa: Ssa, value: Value, tag: Tag) -> str | None:
    item = ssa.code.items[value.position] if isinstance(value, Result) else None
    constant = item.constant if isinstance(item, LoadConstant) else None
    return constant.text if isinstance(constant, Text) and constant.tag is tag else None
