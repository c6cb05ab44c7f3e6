"""Which members the reflection of the inputs may reach, private ones too."""

from jextant_analysis.reflection_api import LOOKUP, SEARCHES, STATELESS_BOOTSTRAPS, MemberKind
from jextant_analysis.world.lambdas import lambda_at
from jextant_bytecode.classes import CONSTRUCTOR, MethodInfo
from jextant_bytecode.ir.constants import Dynamic, Handle, Tag, Text
from jextant_bytecode.ir.instructions import Invoke, InvokeDynamic, LoadConstant
from jextant_bytecode.ir.ssa import Result, Ssa, Value
from jextant_bytecode.linking.linker import ResolvedField

_OWNERS = {owner for owner, _ in (*SEARCHES, LOOKUP)}


class Reflection:
    """`lookup_holders` are the classes that may pass their access rights on to other code."""

    def __init__(self) -> None:
        self.lookup_holders: set[str] = set()
        # The kind of member, its class and its name. The last two are None unless constant.
        self._searches: set[tuple[MemberKind, str | None, str | None]] = set()

    def see(self, method: MethodInfo, ssa: Ssa) -> None:
        for position, item in enumerate(ssa.code.items):
            if type(item) is Invoke:
                if item.owner in _OWNERS:
                    self._call(method, item, ssa, ssa.operands.get(position, ()))
            elif type(item) is LoadConstant:
                if isinstance(item.constant, Handle | Dynamic):
                    self.lookup_holders.add(method.owner)
            elif type(item) is InvokeDynamic:
                if created := lambda_at(item.site):
                    self._call(method, created.call, ssa, ())
                elif item.site.bootstrap.owner not in STATELESS_BOOTSTRAPS:
                    self.lookup_holders.add(method.owner)

    def may_find(self, member: MethodInfo | ResolvedField) -> bool:
        kind = MemberKind.CONSTRUCTOR if member.name == CONSTRUCTOR else MemberKind.METHOD
        kind = MemberKind.FIELD if isinstance(member, ResolvedField) else kind
        return any(
            (kind, owner, name) in self._searches
            for owner in (None, member.owner)
            for name in (None, member.name)
        )

    def _call(
        self, caller: MethodInfo, call: Invoke, ssa: Ssa, operands: tuple[Value, ...]
    ) -> None:
        if (call.owner, call.name) == LOOKUP:
            self.lookup_holders.add(caller.owner)
        if search := SEARCHES.get((call.owner, call.name)):
            has_owner, has_name = search.is_direct and operands, search.by_name and operands[1:]
            owner = _constant(ssa, operands[0], Tag.CLASS) if has_owner else None
            name = _constant(ssa, operands[1], Tag.STRING) if has_name else None
            self._searches.update((kind, owner, name) for kind in search.kinds)


def _constant(ssa: Ssa, value: Value, tag: Tag) -> str | None:
    item = ssa.code.items[value.position] if isinstance(value, Result) else None
    constant = item.constant if isinstance(item, LoadConstant) else None
    return constant.text if isinstance(constant, Text) and constant.tag is tag else None
