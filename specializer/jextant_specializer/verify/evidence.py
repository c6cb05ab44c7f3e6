"""Which classes a value can have at a place, going by the code on all the paths that lead there."""

from collections.abc import Iterator, Mapping

from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import Invoke, Item, Jump, LoadConstant, Simple, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Parameter, Phi, Result, Ssa, Value
from jextant_bytecode.ir.structure import Structure
from jextant_bytecode.linking.linker import Linker

_MAX_DEPTH = 4

# Each class that is possible, with None for any. Null is always possible.
Classes = set[str | None]


def only_target(linker: Linker, call: Invoke) -> MethodInfo | None:
    """The method that a call runs if no class can change that."""
    method, named = linker.resolve(call.ref), linker.classes.find(call.owner)
    if method is None or named is None:
        return None
    return None if call.is_virtual and linker.is_overridable(method, named.name) else method


def permitted(linker: Linker, name: str, above: tuple[str, ...] = ()) -> Classes:
    """The classes that the JVM lets a value of this type have."""
    info = linker.classes.find(name)
    if info is None or name in above or not (info.permitted or info.is_final):
        return {None}
    own: Classes = {name} if info.is_concrete else set()
    return own.union(*(permitted(linker, each, (*above, name)) for each in info.permitted))


class Evidence:
    """`named` are the instructions that give a class, and `given` the classes of parameters.
    `cloned` has the method behind each clone, which returns what its clones do."""

    def __init__(
        self,
        linker: Linker,
        ssa: Ssa,
        named: Mapping[Item, str],
        given: Mapping[int, str],
        cloned: Mapping[MethodRef, MethodInfo],
        depth: int = 0,
    ):
        self._linker, self._ssa, self._structure = linker, ssa, Structure(ssa.graph)
        self._named, self._given, self._cloned, self._depth = named, given, cloned, depth

    def of_operand(self, position: int, number: int, *, tested: bool = True) -> Classes:
        """Unless `tested`, only definitions count."""
        ssa, found = self._ssa, Classes()
        if position not in ssa.operands:
            return found
        # The last of each is the class that a later test on the path has shown, if any.
        pending: list[tuple[Value, Block, str | None]] = [
            (ssa.operands[position][number], self._structure.block_at(position), None)
        ]
        seen = set()
        while pending and None not in found:
            value, block, shown = pending.pop()
            if (key := (value := ssa.without_casts(value), block, shown)) in seen:
                continue
            seen.add(key)
            is_here = (
                not block.positions
                if isinstance(value, Parameter)
                else value.position in block.positions
            )
            if is_here and not isinstance(value, Phi):
                found |= {shown} if shown else self._by_definition(value)
                continue
            for before, earlier in self._ways_in(value, block):
                if earlier is None or not (before.positions or isinstance(earlier, Parameter)):
                    found.add(shown)
                    continue
                name = self._tested(before, block, ssa.without_casts(earlier)) if tested else None
                # A path on which two tests disagree is never taken.
                if not name or not shown or name == shown:
                    pending.append((earlier, before, name or shown))
        return found

    def casts_of(self, position: int) -> Iterator[TypeOperation]:
        """The casts that the first operand of an instruction has just been through."""
        ssa = self._ssa
        while ssa.operands.get(position) and isinstance(value := ssa.operands[position][0], Result):
            position, item = value.position, ssa.code.items[value.position]
            if not isinstance(item, TypeOperation) or item.op is not Op.CHECKCAST:
                return
            yield item

    def _ways_in(self, value: Value, block: Block) -> Iterator[tuple[Block, Value | None]]:
        """Each block before this one, and what the value was there."""
        ssa = self._ssa
        for before in self._structure.predecessors[block]:
            if not (isinstance(value, Phi) and value.position == block.positions.start):
                yield before, value
                continue
            if block in before.successors:
                yield before, ssa.exits[before][value.slot]
            if block in before.handlers:
                is_local = value.slot < ssa.code.max_locals
                yield before, ssa.entries[before][value.slot] if is_local else None

    def _tested(self, before: Block, block: Block, value: Value) -> str | None:
        """The class that the branch from one block to the other shows the value to have."""
        jump = self._ssa.code.items[before.positions[-1]] if before.positions else None
        if not isinstance(jump, Jump) or len(before.successors) != 2 or block in before.handlers:
            return None
        is_taken, operands = block is before.successors[0], self._ssa.operands[before.positions[-1]]
        if jump.op is (Op.IFNE if is_taken else Op.IFEQ):
            match self._applied_to(operands[0], value):
                case TypeOperation(Op.INSTANCEOF, name) if permitted(self._linker, name) == {name}:
                    return name
        elif jump.op is (Op.IF_ACMPEQ if is_taken else Op.IF_ACMPNE):
            for asked, expected in (operands, operands[::-1]):
                match self._applied_to(asked, value):
                    case Invoke(op, _, "getClass", "()Ljava/lang/Class;") if (
                        op is not Op.INVOKESTATIC
                    ):
                        return self._class_in(expected)
        return None

    def _applied_to(self, result: Value, value: Value) -> Item | None:
        """The instruction that computes `result`, if it does so from the value."""
        ssa = self._ssa
        if not isinstance(result, Result):
            return None
        is_used = [ssa.without_casts(each) for each in ssa.operands[result.position]] == [value]
        return ssa.code.items[result.position] if is_used else None

    def _class_in(self, value: Value) -> str | None:
        match self._ssa.code.items[value.position] if isinstance(value, Result) else None:
            case None:
                return None
            case LoadConstant(Text(Tag.CLASS, name)):
                return name
            case item:
                return self._named.get(item)

    def _by_definition(self, value: Value) -> Classes:
        if isinstance(value, Parameter):
            return {self._given.get(value.number)}
        match self._ssa.code.items[value.position] if isinstance(value, Result) else None:
            case Simple(Op.ACONST_NULL):
                return set()
            case TypeOperation(Op.NEW, name):
                return {name}
            case Invoke() as call if self._depth < _MAX_DEPTH:
                return self._returned_by(
                    self._cloned.get(call.ref) or only_target(self._linker, call)
                )
        return {None}

    def _returned_by(self, method: MethodInfo | None) -> Classes:
        classes = self._linker.classes
        ssa = classes.ssa(method) if method and classes.is_input(method.owner) else None
        if ssa is None:
            return {None}
        inner = Evidence(self._linker, ssa, {}, {}, {}, self._depth + 1)
        exits = [at for at in ssa.operands if ssa.code.items[at] == Simple(Op.ARETURN)]
        return Classes().union(*(inner.of_operand(at, 0) for at in exits))
