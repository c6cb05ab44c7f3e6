"""Every path through a rewritten method must have the effects of a path through the original.

An *effect* is an instruction that another class, a weaver or a tracer can notice: a call, a field
access, an allocation and the like. Both methods are read as nondeterministic automata over those,
and the new one's language must be within the old one's. So no call is inlined or redirected, and no
field access is added or left out: the method knows no more of other classes than it did.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.cfg import falls_through, jump_targets
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import RETURNS
from jextant_bytecode.names import binary_name
from jextant_specializer.names import is_helper, original_name

_SIMPLE_EFFECTS = {
    *range(Op.IALOAD, Op.SALOAD + 1),
    *range(Op.IASTORE, Op.SASTORE + 1),
    *RETURNS,
    Op.ATHROW,
    Op.MONITORENTER,
    Op.MONITOREXIT,
}
_MAY_THROW = {Op.CHECKCAST, Op.ARRAYLENGTH, Op.NEWARRAY, Op.IDIV, Op.IREM, Op.LDIV, Op.LREM}
_CLASS_QUERIES = {("java/lang/Object", "getClass"), ("java/lang/Class", "getName")}
_FOR_HELPERS = {f"java/lang/{n}" for n in ("Class", "ClassLoader", "Object", "String", "System")}

# An instruction, or the class that a handler catches.
_Effect = ir.Item | str | None
_Moves = dict[_Effect, set[int]]


def effect_faults(
    method: MethodInfo, old: ir.Code, new: ir.Code, *, is_clone: bool
) -> Iterator[str]:
    """Before any effect, the method itself may go on in one of its clones."""
    before, after = _Automaton(method.owner, old), _Automaton(method.owner, new)
    pending = [(0, frozenset([0]), not is_clone)]
    seen = set(pending)
    for position, counterparts, is_at_entry in pending:
        for effect, following in after.moves(position).items():
            if is_at_entry and all(_hands_over(method, new, at - 1) for at in following):
                continue
            matches = frozenset(
                to for at in counterparts for to in before.moves(at).get(effect, ())
            )
            if not matches:
                yield f"a path comes to {_describe(effect)} where none of the original does"
                return
            states = {(to, matches, False) for to in following} - seen
            seen |= states
            pending += states
    yield from _literal_faults(old, new)


def _describe(effect: _Effect) -> str:
    if isinstance(effect, ir.Invoke | ir.FieldAccess):
        return f"{binary_name(effect.owner)}.{effect.name}"
    return effect.op.name.lower() if isinstance(effect, ir.Instruction) else "a handler"


def _hands_over(method: MethodInfo, code: ir.Code, position: int) -> bool:
    match code.items[position : position + 2]:
        case ir.Invoke(_, owner, name, descriptor), ir.Simple(op) if op in RETURNS:
            cloned = (owner, original_name(name), descriptor)
            return cloned == (method.owner, method.name, method.descriptor)
    return False


def _literal_faults(old: ir.Code, new: ir.Code) -> Iterator[str]:
    """A class may be absent, so a literal must wait for the state of its lazy test."""
    own, instructions = set(old.instructions()), list(new.instructions())
    for at, each in enumerate(instructions):
        match each, instructions[max(0, at - 4) : at]:
            case _, [ir.FieldAccess(name=name), ir.Jump(Op.IFLE), _, _] if is_helper(name):
                pass
            case ir.LoadConstant(Text(Tag.CLASS, name)), _ if each not in own:
                yield f"it names {name} before an object of that class has come"


def helper_faults(helper: MethodInfo, code: ir.Code) -> Iterator[str]:
    for each in code.instructions():
        is_member = isinstance(each, ir.Invoke | ir.FieldAccess)
        is_query = isinstance(each, ir.Invoke) and each.owner in _FOR_HELPERS
        if is_member and not is_query and not _serves_tests(helper.owner, each):
            yield f"{helper.name} uses a member of the program"


def _serves_tests(host: str, item: ir.Item) -> bool:
    if not isinstance(item, ir.Invoke | ir.FieldAccess):
        return False
    is_query = (item.owner, item.name) in _CLASS_QUERIES
    return is_query or (item.owner == host and is_helper(item.name))


class _Automaton:
    """Its states are positions."""

    def __init__(self, host: str, code: ir.Code):
        self._host, self._code = host, code
        self._places = code.label_positions()
        self.moves = cache(self._find_moves)

    def _find_moves(self, start: int) -> _Moves:
        """The effects that can come next, and the positions after each."""
        items, moves = self._code.items, defaultdict[_Effect, set[int]](set)
        pending, seen = [start], {start}
        for at in (at for at in pending if at < len(items)):
            item, following = items[at], set[int]()
            is_effect = self._is_effect(item)
            if is_effect or (not isinstance(item, ir.Marker) and item.op in _MAY_THROW):
                for handler in self._handlers(at):
                    moves[handler.caught].add(self._places[handler.handler])
            if is_effect:
                moves[item].add(at + 1 if falls_through(item) else len(items))
            else:
                following = {self._places[label] for label in jump_targets(item)}
                following |= {at + 1} if falls_through(item) else set()
            pending += following - seen
            seen |= following
        return moves

    def _handlers(self, at: int) -> Iterable[ir.Handler]:
        places = self._places
        return (each for each in self._code.handlers if places[each.start] <= at < places[each.end])

    def _is_effect(self, item: ir.Item) -> bool:
        match item:
            case ir.Invoke() | ir.FieldAccess():
                return not _serves_tests(self._host, item)
            case ir.InvokeDynamic() | ir.NewMatrix() | ir.TypeOperation(Op.NEW | Op.ANEWARRAY):
                return True
        return isinstance(item, ir.Simple) and item.op in _SIMPLE_EFFECTS
